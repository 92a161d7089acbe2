#pragma once

#include <mdgice/adaptation/remesh.h>
#include <mdgice/geometry/wall_curve.h>
#include <mdgice/mesh/solution.h>
#include <mdgice/physics/flow.h>
#include <mdgice/problems/general/captured_wall.h>

namespace mdgice::internal
{
  /// A straight oblique shock in the stream.
  struct IncidentShock
  {
    /// The name of the inflow patch that lies behind it.
    static constexpr const char *patch = "behind the incident shock";

    /// The shock's `angle` to the wind, in radians, is positive if it turns the flow towards +y.
    IncidentShock(const Flow &flow, double angle, Point<2> point);

    /// Positive behind the shock.
    double distance(const Point<2> &position) const { return normal.dot(position - point); }

    Point<2> point;
    Point<2> normal;
    Inflow behind;
    double mach_behind;
  };

  /// The gas around a body, as the image of a polygon in a chart. Meshes are made of straight cells
  /// in the chart. Their images follow a curved wall, however thin they are.
  struct Region
  {
    /// A few cells that fill the polygon.
    TriangleMesh outline;

    /// Unset if the chart is the plane itself.
    std::function<Point<2>(const Point<2> &)> image;

    /// The chart's largest cells: the longest edge anywhere, and a metric that also keeps an edge
    /// from turning far.
    double longest = 1;
    MetricField least_metric;

    /// The patches, without their faces, and that of each side of the outline.
    std::vector<BoundaryPatch<2>> patches;
    Indices side_patches;

    /// The outflow spoils the wall next to it. So only the cells between these two x of the chart
    /// are reported, and the rest is a buffer.
    std::array<double, 2> reported = {{-INFINITY, INFINITY}};

    CapturedWall wall;

    const BoundaryPatch<2> &patch_of(const int side) const { return patches[side_patches[side]]; }
    Point<2> position(const Point<2> &point) const { return image ? image(point) : point; }

    /// The images of some `cells` of a mesh, with no fields yet.
    Solution<2> lay_out(const TriangleMesh &mesh, const Indices &cells, int geometry_degree) const;
  };

  /// A strip along a wall, high enough for most shocks. `size` multiplies its height.
  Region region_around(std::shared_ptr<const WallCurve> wall, const Flow &flow,
                       const std::optional<IncidentShock> &incident, double size);

  /// A user's own domain. Its patches must be straight.
  Region region_of(const Domain<2> &domain);
} // namespace mdgice::internal
