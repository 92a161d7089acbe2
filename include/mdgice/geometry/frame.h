#pragma once

#include <mdgice/base/types.h>

namespace mdgice::internal
{
  /// Where a plane lies in the coordinates of a user's file.
  struct Frame
  {
    /// Orthonormal.
    Eigen::Matrix<double, 3, 2> axes = Eigen::Matrix<double, 3, 2>::Identity();
    Point<3> offset = Point<3>::Zero();

    Point<3> in_file(const Point<2> &point) const { return offset + axes * point; }
    Point<2> in_plane(const Point<3> &point) const { return axes.transpose() * (point - offset); }

    /// The two axes and their normal, as columns.
    Tensor<3> rotation() const;

    bool is_turned() const { return axes != Frame().axes; }

    /// Whether z varies within the plane.
    bool is_tilted() const { return !axes.row(2).isZero(0); }
  };

  /// A point of the frame in the file's coordinates. It has a third one only if it had one before,
  /// or if the frame is tilted.
  std::vector<double> placed_position(const Vector &point, const Frame &frame);

  /// A node of the wall of a mesh file.
  struct WallNode
  {
    /// In the file's coordinates.
    Point<3> position;

    /// Its foot on the Body's outline, and the outline's direction there.
    Point<2> place;
    Point<2> tangent;
  };
} // namespace mdgice::internal
