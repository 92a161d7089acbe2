// The region around a body. Its chart has the wall's arc length for x, and for y the distance along
// a ray from the wall.

#include <mdgice/base/roots.h>
#include <mdgice/mesh/polyline.h>
#include <mdgice/problems/general/region.h>

namespace mdgice::internal
{
  namespace
  {
    /// In radians. A wall that turns by less at a point is smooth there.
    constexpr double least_corner = 0.02;

    /// Over the wall's length: the outflow buffer, and the slip boundary ahead of a sharp edge.
    constexpr double buffer_fraction = 0.08;
    constexpr double lead_fraction = 0.05;

    /// The most that the wall or the rays may turn along an edge, in radians.
    constexpr double edge_turn = 0.25;

    class Strip
    {
    public:
      explicit Strip(std::shared_ptr<const WallCurve> curve)
          : wall(std::move(curve))
          , is_sharp(wall->is_pointed())
      {
        // From a round nose the rays follow the wall's normal, but never turn back towards each
        // other.
        for (int piece = 0; piece < wall->n_pieces(); ++piece)
          for (const double arc_length : wall->places(piece))
            angles.emplace(arc_length, is_sharp ? pi / 2 : wall->at(piece, arc_length).angle);
        const auto front = angles.lower_bound(nose());
        for (auto entry = front; std::next(entry) != angles.end(); ++entry)
          std::next(entry)->second = std::max(std::next(entry)->second, entry->second);
        for (auto entry = front; entry != angles.begin(); --entry)
          std::prev(entry)->second = std::min(std::prev(entry)->second, entry->second);
        if (is_half() && !is_sharp)
          angles[0] = 0;
      }

      bool is_half() const { return wall->body().starts_at_nose(); }
      double nose() const { return wall->nose(0); }

      /// Beyond its ends the wall goes on straight, and ahead of a sharp edge along x.
      WallCurve::Station foot(const double arc_length) const
      {
        const double within = std::clamp(arc_length, 0., wall->length());
        WallCurve::Station station = wall->at(within);
        if (is_sharp && arc_length < 0)
          station.angle = pi / 2;
        station.point += (arc_length - within) * normal_at(station.angle + pi / 2);
        return station;
      }

      Point<2> operator()(const Point<2> &point) const
      {
        return foot(point[0]).point + point[1] * normal_at(angle_at(point[0]));
      }

      /// The larger turn per length of the wall and of the rays.
      double turning_rate(const double arc_length) const
      {
        if (arc_length < 0 || arc_length > wall->length())
          return 0;
        const double step = 1e-6 * wall->length();
        return std::max(std::abs(wall->curvature(wall->piece_at(arc_length), arc_length)),
                        (angle_at(arc_length + step) - angle_at(arc_length - step)) / (2 * step));
      }

      std::shared_ptr<const WallCurve> wall;
      bool is_sharp;

    private:
      double angle_at(const double arc_length) const
      {
        const auto next = angles.upper_bound(arc_length);
        if (next == angles.begin() || next == angles.end())
          return next == angles.begin() ? next->second : angles.rbegin()->second;
        const auto last = std::prev(next);
        return last->second + (arc_length - last->first) / (next->first - last->first) *
                                  (next->second - last->second);
      }

      /// Of the rays, as for normal_at(), by the arc length.
      std::map<double, double> angles;
    };

    /// The strip's height. It is generous, since undisturbed gas takes few cells.
    std::function<double(double)> height_of(const Strip &strip, const Flow &flow, const double size)
    {
      const double length = strip.wall->length();
      const double mach = flow.conditions.mach;
      const double slope = 0.4 + std::tan(std::min(std::asin(1 / mach), pi / 3));
      if (strip.is_sharp)
        return [=](const double arc_length)
        { return size * (2 * lead_fraction * length + slope * std::max(0., arc_length)); };

      // About twice Billig's stand-off, on the radius of the nose or of a wide body's face.
      double radius =
          1 / std::max(strip.wall->curvature(strip.wall->piece_at(strip.nose()), strip.nose()),
                       1 / length);
      for (const double arc_length : Vector(Vector::LinSpaced(50, 0, length)))
        if (const WallCurve::Station station = strip.foot(arc_length);
            std::abs(station.angle) < pi / 4)
          radius = std::max(radius, (station.point - strip.foot(strip.nose()).point).norm());
      const double stand_off = radius * (flow.axisymmetric ? 0.3 : 0.8) *
                               std::exp((flow.axisymmetric ? 3.24 : 4.67) / (mach * mach));
      return [=, nose = strip.nose()](const double arc_length) {
        return size *
               (stand_off + (flow.axisymmetric ? 1 : 2) * slope * std::abs(arc_length - nose));
      };
    }

    /// Lays the outline's cells, column by column.
    class StripBuilder
    {
    public:
      StripBuilder(const Strip &strip, std::function<double(double)> height,
                   const std::optional<IncidentShock> &incident)
          : strip(strip)
          , height(std::move(height))
          , incident(incident)
      {
        const ShapePointer<2> unknown = make_unknown_shape<2>();
        region.patches = {{"inflow", BoundaryKind::inflow, unknown, {}},
                          {IncidentShock::patch, BoundaryKind::inflow, unknown, {}},
                          {"outflow", BoundaryKind::outflow, unknown, {}},
                          {"symmetry",
                           BoundaryKind::symmetry,
                           make_plane<2>(strip.foot(0).point, Point<2>::UnitY()),
                           {}}};
        for (const Body::Piece &piece : strip.wall->body().pieces)
          region.patches.push_back({"wall", BoundaryKind::wall, piece.shape, {}});
        region.patches.push_back({"wall", BoundaryKind::wall, unknown, {}});
      }

      /// The chart has a kink along the ray at each of these arc lengths, which no cell may cross.
      Region build(const std::vector<double> &kinks)
      {
        const int front = strip.is_sharp    ? inflow_at({kinks[0], 0})
                          : strip.is_half() ? symmetry
                                            : outflow;
        add_ray(kinks[0], front);
        for (std::size_t index = 1; index < kinks.size(); ++index)
          add_column(kinks[index - 1], kinks[index]);
        return region;
      }

    private:
      enum Patch
      {
        inflow,
        behind_shock,
        outflow,
        symmetry,
        first_wall
      };

      Point<2> top(const double arc_length) const { return {arc_length, height(arc_length)}; }

      int inflow_at(const Point<2> &point) const
      {
        return incident && incident->distance(strip(point)) > 0 ? behind_shock : inflow;
      }

      int add_vertex(const Point<2> &point)
      {
        region.outline.vertices.push_back(point);
        return static_cast<int>(region.outline.vertices.size()) - 1;
      }

      void add_side(const int first, const int second, const int patch)
      {
        region.outline.sides[std::minmax(first, second)] =
            static_cast<int>(region.side_patches.size());
        region.side_patches.push_back(patch);
      }

      void add_ray(const double arc_length, const int patch)
      {
        ray = {{add_vertex({arc_length, 0}), add_vertex(top(arc_length))}};
        add_side(ray[0], ray[1], patch);
      }

      /// The fractions of the way along an edge at which the incident shock crosses it, and then 1.
      std::vector<double> crossings(const Point<2> &from, const Point<2> &to) const
      {
        constexpr int n_steps = 32;
        std::vector<double> fractions;
        for (int step = 0; incident && step < n_steps; ++step)
        {
          const auto distance = [&](const double fraction)
          { return incident->distance(strip(from + fraction * (to - from))); };
          const double low = double(step) / n_steps;
          const double high = double(step + 1) / n_steps;
          const double sign = std::copysign(1., distance(high));
          if (sign * distance(low) < 0)
            fractions.push_back(rising_root(
                [&](const double fraction) { return sign * distance(fraction); }, low, high));
        }
        fractions.push_back(1);
        return fractions;
      }

      void add_column(const double from, const double to)
      {
        const std::array<int, 2> left = ray;
        add_ray(to, outflow);
        const double middle = (from + to) / 2;
        const bool is_reported = middle > 0 && middle < strip.wall->length();
        add_side(left[0], ray[0],
                 is_reported                    ? first_wall + strip.wall->piece_at(middle)
                 : strip.is_sharp && middle < 0 ? symmetry
                                                : first_wall + strip.wall->n_pieces());
        region.outline.cells.push_back({{left[0], ray[0], ray[1]}});

        int last = left[1];
        for (const double fraction : crossings(top(from), top(to)))
        {
          const int next =
              fraction == 1 ? ray[1] : add_vertex(top(from) + fraction * (top(to) - top(from)));
          add_side(last, next,
                   inflow_at((region.outline.vertices[last] + region.outline.vertices[next]) / 2));
          region.outline.cells.push_back({{left[0], next, last}});
          last = next;
        }
      }

      const Strip &strip;
      std::function<double(double)> height;
      const std::optional<IncidentShock> &incident;
      Region region;

      /// The vertices of the last ray, on the wall and on the inflow.
      std::array<int, 2> ray = {};
    };
  } // namespace

  Region region_around(std::shared_ptr<const WallCurve> wall, const Flow &flow,
                       const std::optional<IncidentShock> &incident, const double size)
  {
    // The fewest cells along the region's longer side.
    constexpr double least_divisions = 15;
    const Strip strip(std::move(wall));
    const WallCurve &curve = *strip.wall;
    const double length = curve.length();
    std::vector<double> kinks = {0};
    for (int piece = 0; piece < curve.n_pieces(); ++piece)
      kinks.push_back(curve.end(piece));
    kinks.push_back((1 + buffer_fraction) * length);
    if (strip.is_sharp || !strip.is_half())
      kinks.insert(kinks.begin(),
                   -length * (strip.is_sharp ? size * lead_fraction : buffer_fraction));
    if (const auto next = std::lower_bound(kinks.begin(), kinks.end(), strip.nose());
        !strip.is_half() &&
        std::min(*next - strip.nose(), strip.nose() - next[-1]) > lead_fraction * length)
      kinks.insert(next, strip.nose());

    const auto height = height_of(strip, flow, size);
    Region region = StripBuilder(strip, height, incident).build(kinks);
    region.image = strip;
    region.wall.has_nose = !strip.is_sharp;
    region.wall.length = length;
    region.reported = {{strip.is_half() ? -INFINITY : 0, length}};
    region.longest = std::max(length, height(kinks.back())) / least_divisions;
    region.least_metric = [strip, least = 1 / region.longest](const Point<2> &point) -> Tensor<2>
    {
      return Point<2>(std::max(least, strip.turning_rate(point[0]) / edge_turn), least)
          .cwiseAbs2()
          .asDiagonal();
    };

    if (strip.is_sharp)
      region.wall.sharp_edges.push_back(curve.at(0).point);
    for (int piece = 1; piece < curve.n_pieces(); ++piece)
      if (const WallCurve::Station after = curve.at(piece, curve.start(piece));
          after.angle > curve.at(piece - 1, curve.start(piece)).angle + least_corner)
        region.wall.sharp_edges.push_back(after.point);
    return region;
  }
} // namespace mdgice::internal
