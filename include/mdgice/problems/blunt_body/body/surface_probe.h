#pragma once

#include <mdgice/problems/blunt_body/body/wall_surface.h>

namespace mdgice::internal
{
  /// Finds points of the smooth surface that a wall's nodes lie on. Its faces only say where to
  /// look: around there, a quartic is fitted to the nodes of the same block.
  class SurfaceProbe
  {
  public:
    /// All points and directions are in the coordinates of `frame`.
    SurfaceProbe(const RawMesh &mesh, const WallSurface &wall, const Frame &frame);

    struct Hit
    {
      Point<3> point;

      /// The longest edge of the face there.
      double face_size;

      /// The root mean square of the fit's residual.
      double error;
    };

    /// Where a ray from within the body leaves it. Throws InputError if there is no wall there.
    Hit along(const Point<3> &start, const Point<3> &direction) const;

    /// The point of least x, or the middle of a flat face.
    Point<3> foremost_point() const;

    struct Triangle
    {
      std::array<Point<3>, 3> corners;
      std::array<int, 3> vertices;
      int block;
    };

    const std::vector<Triangle> &triangles() const { return facets; }

  private:
    Frame frame;
    std::vector<Triangle> facets;

    /// Of each block, with those within its faces.
    std::vector<std::vector<Point<3>>> nodes;
  };
} // namespace mdgice::internal
