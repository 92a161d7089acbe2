#include <mdgice/base/roots.h>
#include <mdgice/geometry/curve_fit.h>
#include <mdgice/geometry/point_sets.h>
#include <mdgice/geometry/wall_3d.h>
#include <mdgice/mesh/spline.h>
#include <mdgice/meshing/import/mesh_plane.h>
#include <mdgice/problems/blunt_body/body/meridians.h>
#include <mdgice/problems/blunt_body/body/surface_probe.h>

#include <map>

namespace mdgice::internal
{
  namespace
  {
    using Pieces = std::vector<Body::Piece>;

    constexpr int n_all_round = 32;

    /// Over the wall's size: how far its nodes may miss a local fit before its curvature is in
    /// doubt, and how far they may miss the wall that the meridians make.
    constexpr double largest_fit_error = 2e-5;
    constexpr double largest_miss = 3e-4;

    /// Samples the wall by rays from the point of the axis at which the forebody ends.
    class Cutter
    {
    public:
      Cutter(const RawMesh &mesh, const WallSurface &wall, const Frame &frame)
          : probe(mesh, wall, frame)
          , frame(frame)
          , size(extent(wall.points))
          , tolerance(wall.tolerance)
          , rounding(wall.rounding)
      {
        for (const SurfaceProbe::Triangle &facet : probe.triangles())
          for (const Point<3> &corner : facet.corners)
            box.extend(corner);
        nose = probe.foremost_point();
        // A nose at the wall's edge lies on a plane of symmetry, which its fit just misses.
        constexpr double edge_fraction = 2e-3;
        for (const int d : {1, 2})
          for (const int side : {-1, 1})
            if (const double edge = side > 0 ? box.min()[d] : box.max()[d];
                side * (nose[d] - edge) < edge_fraction * size)
            {
              nose[d] = edge;
              sides[d] = side;
            }
        centre = {std::min(widest_station(), rim_station()), nose[1], nose[2]};
        if (!(centre[0] - nose[0] > tolerance))
          throw InputError("the wall has no blunt nose at " + in_file(nose) +
                           ". Check Flow/Direction, and that its faces are joined.");
      }

      /// The points (x, r) of a meridian, about as far apart as the nodes are.
      Outline outline(const double azimuth) const
      {
        constexpr double fraction_of_face = 0.5;
        constexpr double finest = 1e-3;
        constexpr double coarsest = 0.025;
        // A fit is good to six digits of the wall's size, or to this many times its residual.
        constexpr double least_tolerance = 1e-6;
        constexpr double residuals = 3;
        // In steps. The last is stretched rather than followed by a sliver.
        constexpr double longest_last_step = 1.5;

        Outline result = {{{nose[0], 0}}, std::max(rounding, least_tolerance * size), 0, true, {}};
        SurfaceProbe::Hit hit = ray(0, azimuth);
        double spread = centre[0] - nose[0];
        for (double angle = 0; angle < pi / 2;)
        {
          const double step =
              std::clamp(fraction_of_face * hit.face_size, finest * size, coarsest * size) / spread;
          const double turn = angle + longest_last_step * step < pi / 2 ? step : pi / 2 - angle;
          angle = turn == step ? angle + step : pi / 2;
          hit = ray(angle, azimuth);
          const Point<2> point(hit.point[0], (hit.point - centre).tail<2>().norm());
          spread = (point - result.points.back()).norm() / turn;
          result.points.push_back(point);
          result.rounding = std::max(result.rounding, residuals * hit.error);
          if (!(hit.error <= largest_fit_error * size + rounding) || !(turn > finest * finest))
            throw InputError("the nodes near " + in_file(hit.point) +
                             " do not tell the wall's curvature. Give its Gmsh script or STEP " +
                             "file, or mesh it more finely or at order 4.");
        }
        return result;
      }

      /// Whether the wall is the same at each azimuth as at `twice_plane` less that azimuth.
      bool is_mirrored(const double twice_plane) const
      {
        constexpr int n_angles = 3;
        const auto reach = [&](const int angle, const double azimuth)
        { return (ray(pi / 2 * angle / n_angles, azimuth).point - centre).norm(); };
        for (int step = 1; step < n_all_round / 2; ++step)
          for (int angle = 1; angle <= n_angles; ++angle)
            if (const double azimuth = twice_plane / 2 + 2 * pi * step / n_all_round;
                std::abs(reach(angle, azimuth) - reach(angle, twice_plane - azimuth)) > tolerance)
              return false;
        return true;
      }

      /// Throws unless the vertices ahead of the end lie on a wall that is in units of `radius`.
      void check(const Wall3d &wall, const double radius) const
      {
        constexpr std::size_t most_points = 1000;
        const std::vector<SurfaceProbe::Triangle> &facets = probe.triangles();
        const Point<3> origin = nose + radius * Point<3>::UnitX();
        for (std::size_t facet = 0; facet < facets.size(); facet += 1 + facets.size() / most_points)
          if (const Point<3> &point = facets[facet].corners[0];
              point[0] < centre[0] - tolerance &&
              !(radius * miss(wall, (point - origin) / radius, (centre - origin) / radius) <=
                largest_miss * size) &&
              !is_inner(point))
            throw InputError(
                "the wall at " + in_file(point) + " has a feature that smooth " +
                "meridians about its nose do not follow, such as a fin or an edge " +
                "along the flow. Remove it, or end the body ahead of it. A far field must go too.");
      }

      Point<3> nose;

    private:
      std::string in_file(const Point<3> &point) const
      {
        return position_text(frame.offset + frame.rotation() * point);
      }

      /// Whether the point lies on the inner wall of a shell.
      bool is_inner(const Point<3> &point) const
      {
        const Point<3> ray = point - centre;
        const SurfaceProbe::Hit hit = probe.along(centre, ray.normalized());
        return (hit.point - centre).norm() > ray.norm() + largest_miss * size &&
               hit.error <= largest_fit_error * size;
      }

      /// The `angle` is from upstream. Where the file has half of the wall, the ray is reflected.
      SurfaceProbe::Hit ray(const double angle, const double azimuth) const
      {
        Point<3> direction(-std::cos(angle), std::sin(angle) * std::cos(azimuth),
                           std::sin(angle) * std::sin(azimuth));
        for (const int d : {1, 2})
          direction[d] = sides[d] == 0 ? direction[d] : std::copysign(direction[d], sides[d]);
        return probe.along(centre, direction);
      }

      static double miss(const Wall3d &wall, const Point<3> &point, const Point<3> &end)
      {
        const auto angle = [&](const Point<3> &own)
        { return std::atan2(own.tail<2>().norm(), end[0] - own[0]); };
        const double azimuth = std::atan2(point[2], point[1]);
        const auto lead = [&](const double arc_length)
        { return angle(wall.at(arc_length, azimuth).point) - angle(point); };
        const Wall3d::Station station =
            wall.at(rising_root(lead, 0, wall.typical().length()), azimuth);
        return std::abs(station.normal.dot(point - station.point));
      }

      /// The least x of the faces that look backwards.
      double widest_station() const
      {
        constexpr double least_sine = 0.03;
        const Point<3> inside(box.center()[0], nose[1], nose[2]);
        double station = box.max()[0];
        for (const SurfaceProbe::Triangle &facet : probe.triangles())
        {
          const auto &[a, b, c] = facet.corners;
          const Point<3> middle = (a + b + c) / 3;
          const Point<3> normal = (b - a).cross(c - a).normalized();
          if (normal[0] * std::copysign(1., normal.dot(middle - inside)) > least_sine)
            station = std::min(station, middle[0]);
        }
        return station;
      }

      /// The least x of the wall's free edges, but for those in a plane of symmetry.
      double rim_station() const
      {
        std::map<std::pair<int, int>, double> free_edges;
        for (const SurfaceProbe::Triangle &facet : probe.triangles())
          for (int corner = 0; corner < 3; ++corner)
          {
            const int next = (corner + 1) % 3;
            const Point<3> a = facet.corners[corner] - nose;
            const Point<3> b = facet.corners[next] - nose;
            const std::pair<int, int> edge =
                std::minmax(facet.vertices[corner], facet.vertices[next]);
            if (a.cwiseAbs().cwiseMax(b.cwiseAbs()).tail<2>().minCoeff() > tolerance &&
                free_edges.erase(edge) == 0)
              free_edges[edge] = nose[0] + std::min(a[0], b[0]);
          }
        double station = box.max()[0];
        for (const auto &entry : free_edges)
          station = std::min(station, entry.second);
        return station;
      }

      SurfaceProbe probe;
      Frame frame;
      double size;
      double tolerance;
      double rounding;
      Eigen::AlignedBox3d box;
      Point<3> centre;

      /// For y and z: the side of the nose on which the file has the wall, or 0 for both.
      std::array<int, 3> sides{};
    };

    /// Interpolation pairs the pieces of all meridians. If their numbers differ, each becomes one
    /// spline.
    std::vector<Pieces> trace_alike(const std::vector<Outline> &outlines)
    {
      std::vector<Pieces> meridians;
      meridians.reserve(outlines.size());
      for (const Outline &outline : outlines)
        meridians.push_back(fit_curve(outline).pieces);
      const auto differs = [&](const Pieces &own) { return own.size() != meridians[0].size(); };
      if (std::any_of(meridians.begin(), meridians.end(), differs))
        for (std::size_t index = 0; index < outlines.size(); ++index)
        {
          const Outline &own = outlines[index];
          meridians[index] = {
              {fit_spline({own.points, false, own.rounding, {{Point<2>(0, 1), {}}}}), own.points}};
        }
      return meridians;
    }

    WallCurve scaled_curve(const Pieces &pieces, const double nose, const double radius)
    {
      Body body = {{}, true};
      for (const Body::Piece &piece : pieces)
        body.pieces.push_back(scaled_piece(piece, {nose + radius, 0}, radius));
      return WallCurve(body);
    }

    /// The least radius of curvature at the nose, unless it is flat.
    std::optional<double> nose_radius_of(const std::vector<Pieces> &meridians, const double size)
    {
      constexpr double flat = 1e-3;
      double largest = 0;
      for (const Pieces &pieces : meridians)
        largest = std::max(largest, scaled_curve(pieces, 0, size).curvature(0, 0));
      return largest > flat ? std::optional(size / largest) : std::nullopt;
    }
  } // namespace

  Meridians cut_meridians(const RawMesh &mesh, const ImportSettings &settings)
  {
    const WallSurface wall = find_wall_surface(mesh, settings);
    const Point<3> direction = settings.direction.normalized();
    const int nearest = nearest_axis(direction);
    const Point<3> axis = std::copysign(1., direction[nearest]) * Point<3>::Unit(nearest);
    const Frame frame = frame_about(axis, Point<3>::Zero(), direction);
    const Cutter cutter(mesh, wall, frame);

    Meridians result;
    const int n_parts = !cutter.is_mirrored(0)                        ? 1
                        : direction == axis && cutter.is_mirrored(pi) ? 4
                                                                      : 2;
    result.sector = 2 * pi / n_parts;
    std::vector<Outline> outlines(n_parts == 1 ? n_all_round : n_all_round / n_parts + 1);
    for (std::size_t step = 0; step < outlines.size(); ++step)
      outlines[step] = cutter.outline(2 * pi * double(step) / n_all_round);
    const std::vector<Pieces> meridians = trace_alike(outlines);

    result.warnings = wall.warnings;
    const Point<3> nose = frame.rotation() * cutter.nose;
    const Scale scale = choose_scale(nose, nose_radius_of(meridians, extent(wall.points)),
                                     settings.nose_radius, result.warnings);
    for (const Pieces &pieces : meridians)
      result.curves.push_back(scaled_curve(pieces, cutter.nose[0], scale.radius));
    cutter.check(Wall3d(result.curves, result.sector), scale.radius);
    result.frame = {frame.axes, scale.file_unit * (nose + scale.radius * axis)};
    result.scale = scale;
    return result;
  }
} // namespace mdgice::internal
