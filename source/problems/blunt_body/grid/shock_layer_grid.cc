#include <mdgice/mesh/polyline.h>
#include <mdgice/meshing/grids/structured_grid.h>
#include <mdgice/meshing/shock_layer_grid.h>

#include <algorithm>

namespace mdgice
{
  namespace
  {
    using internal::cross;
    using Side = internal::StructuredGrid::Side;

    /// A point of the outline, with its normal into the gas.
    struct Station
    {
      Point<2> point;
      Point<2> normal;
    };

    /// The station of a piece near `point`, where the outline runs along `forwards`.
    Station station(const Body::Piece &piece, const Point<2> &point, const Point<2> &forwards)
    {
      const auto foot = piece.shape->project(point);
      return {foot.point, cross(forwards, foot.normal) > 0 ? foot.normal : Point<2>(-foot.normal)};
    }

    std::vector<Station> trace(const Body::Piece &piece)
    {
      std::vector<Station> stations;
      const std::vector<Point<2>> &points = piece.points;
      for (std::size_t index = 0; index < points.size(); ++index)
        stations.push_back(station(piece, points[index],
                                   points[std::min(index + 1, points.size() - 1)] -
                                       points[index > 0 ? index - 1 : 0]));
      return stations;
    }

    /// A generous estimate of the bow shock: the envelope of the shocks of the circles inscribed
    /// in the body, each by Billig's correlation (J. Spacecraft and Rockets 4, 1967). It only
    /// sizes the domain.
    class BowShock
    {
    public:
      BowShock(const Body &body, const ShockLayerGrid &grid)
          : downstream(std::cos(grid.angle_of_attack), std::sin(grid.angle_of_attack))
          , axisymmetric(body.axisymmetric)
      {
        // The correlation diverges towards Mach 1, and a continuation may begin at Mach 5. It is
        // for air; a stiffer gas is compressed less.
        constexpr double lowest_mach = 1.3;
        constexpr double highest_mach = 5;
        constexpr double gamma_of_air = 1.4;
        constexpr std::size_t circles_per_piece = 200;

        const double mach = std::clamp(grid.mach, lowest_mach, highest_mach);
        const auto expansion = [&](const double gamma)
        { return (gamma - 1 + 2 / (mach * mach)) / (gamma + 1); };
        stand_off = expansion(grid.gamma) / expansion(gamma_of_air) *
                    (axisymmetric ? 0.143 * std::exp(3.24 / (mach * mach))
                                  : 0.386 * std::exp(4.67 / (mach * mach)));
        curvature_radius = axisymmetric ? 1.143 * std::exp(0.54 / std::pow(mach - 1, 1.2))
                                        : 1.386 * std::exp(1.8 / std::pow(mach - 1, 0.75));
        slope_squared = 1 / (mach * mach - 1);

        for (const Body::Piece &piece : body.pieces)
          for (const Point<2> &point : piece.points)
          {
            outline.push_back(point);
            if (axisymmetric)
              outline.emplace_back(point[0], -point[1]);
          }
        for (const Body::Piece &piece : body.pieces)
        {
          const std::vector<Station> stations = trace(piece);
          const std::size_t stride = 1 + stations.size() / circles_per_piece;
          for (std::size_t index = 0; index < stations.size(); index += stride)
          {
            const double radius = inscribed_radius(stations[index]);
            circles.emplace_back(stations[index].point - radius * stations[index].normal, radius);
          }
        }
      }

      /// That of the largest circle within the body that touches it at a station.
      double inscribed_radius(const Station &at) const
      {
        // A flat face holds its shock off like a circle with a radius of this many heights.
        constexpr double flat_face_radius = 1.5;
        // Points that are less far behind the tangent lie on it.
        constexpr double least_depth = 1e-6;
        double radius = std::numeric_limits<double>::max();
        double height = 0;
        for (const Point<2> &other : outline)
        {
          const Point<2> chord = other - at.point;
          height = std::max(height, std::abs(cross(downstream, other - outline.back())));
          if (chord.dot(at.normal) < -least_depth)
            radius = std::min(radius, -chord.squaredNorm() / (2 * chord.dot(at.normal)));
        }
        return std::min(radius, flat_face_radius * height);
      }

      /// From the wall along its normal.
      double distance(const Station &from) const
      {
        // In nose radii. The domain is twice as deep, so two digits are plenty.
        constexpr double nearest = 1e-3;
        constexpr double farthest = 1e4;
        constexpr double step_ratio = 1.02;
        double distance = nearest;
        while (distance < farthest && is_behind(from.point + distance * from.normal))
          distance *= step_ratio;
        return distance;
      }

    private:
      bool is_behind(const Point<2> &point) const
      {
        return std::any_of(circles.begin(), circles.end(),
                           [&](const std::pair<Point<2>, double> &circle)
                           {
                             const Point<2> offset = (point - circle.first) / circle.second;
                             const double side = cross(downstream, offset) / curvature_radius;
                             return downstream.dot(offset) + 1 + stand_off >
                                    curvature_radius / slope_squared *
                                        (std::sqrt(1 + side * side * slope_squared) - 1);
                           });
      }

      Point<2> downstream;
      bool axisymmetric;
      double stand_off;
      double curvature_radius;
      double slope_squared;
      std::vector<Point<2>> outline;
      std::vector<std::pair<Point<2>, double>> circles;
    };

    /// The stations of a piece's vertices, closer together where it turns.
    std::vector<Station> divide(const Body::Piece &piece, const BowShock &shock,
                                const double density)
    {
      // A straight stretch counts as this turn, in radians, per local radius of the body. The
      // bounds on that radius keep thin ends from taking all faces, and give flat ones some.
      constexpr double turn_per_radius = 0.6;
      constexpr double least_radius = 0.3;
      constexpr double largest_radius = 1e3;
      const std::vector<Station> traced = trace(piece);
      std::vector<double> measure = {0};
      for (std::size_t index = 1; index < traced.size(); ++index)
      {
        const Station &from = traced[index - 1];
        const Station &to = traced[index];
        const double size = std::clamp(shock.inscribed_radius(to), least_radius, largest_radius);
        measure.push_back(measure.back() +
                          std::max((to.normal - from.normal).norm(),
                                   turn_per_radius * (to.point - from.point).norm() / size));
      }

      const auto n_faces = std::max(1L, std::lround(density * measure.back()));
      std::vector<Station> stations;
      for (int vertex = 0; vertex <= n_faces; ++vertex)
      {
        const double wanted = measure.back() * vertex / double(n_faces);
        const auto index =
            std::lower_bound(measure.begin() + 1, measure.end() - 1, wanted) - measure.begin();
        const Point<2> chord = traced[index].point - traced[index - 1].point;
        const double fraction =
            (wanted - measure[index - 1]) / (measure[index] - measure[index - 1]);
        stations.push_back(station(piece, traced[index - 1].point + fraction * chord, chord));
      }
      return stations;
    }

    /// Evens out the normals on either side of corners and hollows, where rays would cross or fan.
    void smooth_normals(std::vector<Station> &stations, const std::vector<double> &depths)
    {
      // The fraction of their distance at the wall by which two rays may close in.
      constexpr double most_closing = 0.3;
      constexpr int most_sweeps = 1000;
      for (int sweep = 0; sweep < most_sweeps; ++sweep)
      {
        bool is_crossed = false;
        for (std::size_t index = 0; index + 1 < stations.size(); ++index)
        {
          Station &first = stations[index];
          Station &second = stations[index + 1];
          const double closing = cross(first.normal, second.normal) * depths[index];
          if (closing < most_closing * (second.point - first.point).norm())
            continue;
          is_crossed = true;
          const Point<2> mean = (first.normal + second.normal).normalized();
          first.normal = index > 0 ? mean : first.normal;
          second.normal = mean;
        }
        if (!is_crossed)
          return;
      }
    }

    /// The region between the wall and the inflow, in grid coordinates: i along the wall from one
    /// station to the next, and j from layer to layer.
    class ShockLayer
    {
    public:
      ShockLayer(const Body &body, const ShockLayerGrid &grid)
          : n_layers(count_layers(grid))
          , body(body)
      {
        const BowShock shock(body, grid);
        // No body has fewer faces than a cylinder, or than the meridian of a sphere.
        const double round_faces = grid.refinement * (body.axisymmetric ? 6 : 10);
        const std::size_t fewest_faces = std::lround(round_faces);
        double faces_per_radian = round_faces / (body.axisymmetric ? pi / 2 : pi);
        constexpr double density_step = 1.1;
        for (; stations.size() <= fewest_faces; faces_per_radian *= density_step)
          place_stations(shock, faces_per_radian);

        // The margin holds the thick shock of the first stages, or of a low Reynolds number.
        constexpr double least_margin = 0.8;
        constexpr double thick_shock_reynolds = 200;
        const double margin =
            least_margin * std::max(1., std::sqrt(thick_shock_reynolds / grid.reynolds));
        for (const Station &at : stations)
          depths.push_back(2 * shock.distance(at) + margin);
        smooth_normals(stations, depths);
      }

      /// Layers follow the wall's curve, less and less towards the straight faces of the inflow.
      Point<2> operator()(const double i, const double j) const
      {
        const int left = std::min(static_cast<int>(i), curvature_jumps.back() - 1);
        const auto between_rays = [&](const double height) -> Point<2>
        { return (left + 1 - i) * on_ray(left, height) + (i - left) * on_ray(left + 1, height); };
        const auto piece = std::upper_bound(curvature_jumps.begin(), curvature_jumps.end(), left) -
                           curvature_jumps.begin() - 1;
        const Point<2> bulge =
            body.pieces[piece].shape->project(between_rays(0)).point - between_rays(0);
        const double below = std::floor(j);
        const double height = level(below) + (j - below) * (level(below + 1) - level(below));
        return between_rays(height) + (1 - height) * bulge;
      }

      /// The station that faces a flow along `downstream`.
      int nose(const Point<2> &downstream) const
      {
        const auto faces_more = [&](const Station &a, const Station &b)
        { return a.normal.dot(downstream) < b.normal.dot(downstream); };
        return static_cast<int>(std::min_element(stations.begin(), stations.end(), faces_more) -
                                stations.begin());
      }

      int n_layers;

      /// The stations at which the body's pieces begin and end.
      Indices curvature_jumps;

    private:
      /// Hotter and thinner layers span more e-folds of temperature and thickness.
      static int count_layers(const ShockLayerGrid &grid)
      {
        constexpr double fewest = 10;
        constexpr double offset = 4.8;
        constexpr double per_fold_of_heating = 1.1;
        constexpr double per_fold_of_reynolds = 0.5;
        constexpr double thin_layer_reynolds = 1e4;
        const double heating = 1 + (grid.gamma - 1) / 2 * grid.mach * grid.mach;
        const double count =
            offset + per_fold_of_heating * std::log(heating) +
            per_fold_of_reynolds * std::log(std::max(1., grid.reynolds / thin_layer_reynolds));
        return static_cast<int>(
            std::max(2L, std::lround(std::max(fewest, count) * grid.refinement)));
      }

      void place_stations(const BowShock &shock, const double faces_per_radian)
      {
        stations.clear();
        curvature_jumps = {0};
        for (const Body::Piece &piece : body.pieces)
        {
          std::vector<Station> part = divide(piece, shock, faces_per_radian);
          if (!stations.empty())
          {
            part.front().normal = (part.front().normal + stations.back().normal).normalized();
            stations.pop_back();
          }
          stations.insert(stations.end(), part.begin(), part.end());
          curvature_jumps.push_back(static_cast<int>(stations.size()) - 1);
        }
      }

      /// The fraction of the depth below a layer. Few cells are spent on the freestream.
      double level(const double layer) const
      {
        constexpr double growth = 8;
        return (std::pow(growth, layer / n_layers) - 1) / (growth - 1);
      }

      Point<2> on_ray(const int index, const double height) const
      {
        return stations[index].point + height * depths[index] * stations[index].normal;
      }

      const Body &body;
      std::vector<Station> stations;
      std::vector<double> depths;
    };
  } // namespace

  Domain<2> make_shock_layer_grid(const Body &body, const ShockLayerGrid &grid)
  {
    const ShockLayer layer(body, grid);
    const Indices &curvature_jumps = layer.curvature_jumps;
    // The diagonals on either side of the nose mirror each other.
    internal::StructuredGrid block(
        curvature_jumps.back(), layer.n_layers, layer,
        layer.nose({std::cos(grid.angle_of_attack), std::sin(grid.angle_of_attack)}));
    block.curve(layer);

    for (std::size_t piece = 0; piece < body.pieces.size(); ++piece)
      block.add_patch(Side::first_j, "wall", BoundaryKind::wall, body.pieces[piece].shape,
                      curvature_jumps[piece], curvature_jumps[piece + 1]);
    for (int face = 0; face < curvature_jumps.back(); ++face)
      block.add_patch(Side::last_j, "inflow", BoundaryKind::inflow, nullptr, face, face + 1);
    block.add_patch(Side::first_i, body.axisymmetric ? "symmetry" : "outflow",
                    body.axisymmetric ? BoundaryKind::symmetry : BoundaryKind::outflow);
    block.add_patch(Side::last_i, "outflow", BoundaryKind::outflow);
    return block.domain;
  }
} // namespace mdgice
