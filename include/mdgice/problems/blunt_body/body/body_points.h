#pragma once

#include <mdgice/meshing/readers/point_table.h>

#include <array>

/// Puts the points of an outline in order, and finds those that the flow meets.
namespace mdgice::internal
{
  /// An outline that faces +x.
  struct BodyPoints
  {
    /// From the lower rear end round the nose; or, of a half, from the nose on with y > 0.
    Polyline points;
    bool is_half = false;

    /// The indices of the first and the last point of the wall to solve. Those of a half both count
    /// from its nose.
    std::array<int, 2> ends = {};
    bool has_afterbody = false;
  };

  /// Takes a whole outline or the half on one side of y = 0, open or closed, in either order or
  /// side by side. Throws an InputError that does not yet name the file.
  BodyPoints arrange_points(const PointTable &table, double angle_of_attack, double scatter = 0);

  /// Turns the table's frame so that its body faces +x.
  void face_the_flow(PointTable &table, const Point<3> &direction,
                     std::vector<std::string> &warnings);

  /// Throws InputError where the points double back by more than their `scatter` explains.
  void check_order(const PointTable &table, const Polyline &points, double scatter);
} // namespace mdgice::internal
