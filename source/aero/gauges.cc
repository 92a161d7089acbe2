#include <mdgice/aero/gauges.h>
#include <mdgice/aero/wall_fit.h>
#include <mdgice/base/column_table.h>
#include <mdgice/base/errors.h>

namespace mdgice::internal
{
  namespace
  {
    /// The first place, from the nose over the upper side and then over the lower, at which a
    /// `coordinate` of a plane wall has this `value`. The points stop short of the wall's ends, so
    /// the value may lie beyond them by the `slack`.
    template <typename Coordinate>
    std::optional<Point<2>> place_of(const Surface<2> &surface, const Coordinate &coordinate,
                                     const double value, const double slack)
    {
      const std::vector<SurfacePoint<2>> &points = surface.points;
      std::map<std::tuple<double, bool, double>, Point<2>> places;
      for (std::size_t index = 1; index < points.size(); ++index)
      {
        const SurfacePoint<2> &from = points[index - 1];
        const SurfacePoint<2> &to = points[index];
        const double change = coordinate(to) - coordinate(from);
        const double fraction = change != 0 ? (value - coordinate(from)) / change : 0;
        const double within = std::clamp(fraction, 0., 1.);
        const double miss = within == fraction && change != 0
                                ? 0
                                : std::abs(coordinate(from) + within * change - value);
        const bool is_at_end = index == 1 || index + 1 == points.size();
        if (miss <= slack)
          places[{miss, to.arc_length < 0, std::abs(to.arc_length)}] =
              from.position +
              (is_at_end ? std::clamp(fraction, -1., 2.) : within) * (to.position - from.position);
      }
      return places.empty() ? std::nullopt : std::optional(places.begin()->second);
    }

    std::optional<Point<2>> place_of(const Gauge &gauge, const bool is_axisymmetric,
                                     const Frame &frame, const Surface<2> &surface,
                                     const double slack)
    {
      using Values = const SurfacePoint<2> &;
      const auto given = gauge.position.array().isFinite();
      if (given[0] && std::isfinite(gauge.radius))
        return Point<2>(frame.in_plane({gauge.position[0], 0, 0})[0], gauge.radius);
      if (given.count() >= 2)
      {
        const Point<3> own = frame.rotation().transpose() *
                             (given.select(gauge.position, frame.offset) - frame.offset);
        return Point<2>(own[0], is_axisymmetric ? own.tail<2>().norm() : own[1]);
      }
      if (std::isfinite(gauge.arc_length))
        return place_of(
            surface, [](Values point) { return point.arc_length; },
            is_axisymmetric ? std::abs(gauge.arc_length) : gauge.arc_length, slack);
      for (int axis = 0; axis < 3; ++axis)
        if (given[axis])
          return place_of(
              surface, [&](Values point) { return frame.in_file(point.position)[axis]; },
              gauge.position[axis], slack);
      if (std::isfinite(gauge.radius))
        return place_of(
            surface, [](Values point) { return point.position[1]; }, std::abs(gauge.radius), slack);
      return place_of(
          surface, [](Values point) { return point.angle; },
          is_axisymmetric ? std::abs(gauge.angle) : gauge.angle, 1);
    }

    /// Half of a symmetric flow is solved, so the gauge may lie on the other.
    std::optional<Point<3>> place_of(const Gauge &gauge, const bool /*is_axisymmetric*/,
                                     const Frame &frame, const Surface<3> &surface,
                                     const double slack)
    {
      Point<3> place = frame.rotation().transpose() * (gauge.position - frame.offset);
      for (const int axis : {1, 2})
        for (const double side : {-1., 1.})
          if (std::all_of(surface.points.begin(), surface.points.end(),
                          [&](const auto &point) { return side * point.position[axis] > -slack; }))
            place[axis] = side * std::abs(place[axis]);
      return place;
    }

    /// It has the errors of the nearest point, and lies on the tangent there.
    template <int dim>
    SurfacePoint<dim> point_at(const Point<dim> &place, const Vector &values,
                               const Surface<dim> &surface)
    {
      const auto nearest =
          std::min_element(surface.points.begin(), surface.points.end(),
                           [&](const auto &a, const auto &b)
                           { return (a.position - place).norm() < (b.position - place).norm(); });
      SurfacePoint<dim> point = *nearest;
      const Point<dim> offset = place - point.position;
      point.position = place - offset.dot(point.normal) * point.normal;
      const auto &other = nearest + 1 == surface.points.end() ? nearest[-1] : nearest[1];
      if (const Point<dim> chord = other.position - nearest->position; dim == 2)
        point.arc_length +=
            (other.arc_length - point.arc_length) * offset.dot(chord) / chord.squaredNorm();
      point.angle = values[angle_column];
      point.pressure = values[pressure_column];
      point.heat_flux = values[heat_flux_column];
      point.temperature = values[temperature_column];
      return point;
    }
  } // namespace

  std::vector<Gauge> read_gauges(const std::string_view text, const std::string &file,
                                 const int dim)
  {
    constexpr const char *doubts = "error err uncertainty sigma std deviation low high min max";
    const std::string remedy =
        "Name the columns on a line above the numbers, with one column for each quantity, as in "
        "\"x [mm], q [W/cm2], p [kPa]\".";
    const ColumnTable table(
        text, file,
        {{"heat flux", Measure::heat_flux, "q qw qdot heat heating flux", "*", doubts, "", true},
         {"pressure", Measure::pressure, "p pw pressure", "*", doubts, "", true},
         {"temperature", Measure::temperature, "T Tw temperature temp", "*", doubts, "", true},
         {"arc length", Measure::length, "s arc wetted running"},
         {"x", Measure::length, "x axial station"},
         {"y", Measure::length, "y"},
         {"z", Measure::length, "z"},
         {"radius", Measure::length, "r radius radial"},
         {"angle", Measure::angle, "angle theta", "*", "azimuth azimuthal roll ray"}},
        remedy);
    std::vector<Gauge> gauges(table.n_rows());
    const auto read = [&](const char *name, const auto &member)
    {
      const std::optional<Column> column = table.find(name);
      if (column && !column->ratio.empty())
        throw InputError(file + ": the column " + column->heading + " is a ratio. Give lengths.");
      for (std::size_t row = 0; column && row < gauges.size(); ++row)
        std::invoke(member, gauges[row]) = column->standard(row);
      return column ? 1 : 0;
    };
    int n_coordinates = 0;
    for (int axis = 0; axis < 3; ++axis)
      n_coordinates += read(std::array{"x", "y", "z"}[axis],
                            [&](Gauge &gauge) -> double & { return gauge.position[axis]; });
    const int n_others = read("radius", &Gauge::radius) + read("arc length", &Gauge::arc_length) +
                         read("angle", &Gauge::angle);
    if (dim == 3 ? n_coordinates < 3 : n_coordinates + n_others == 0)
      throw InputError(file +
                       (dim == 3 ? ": a gauge in three dimensions needs x, y and z. "
                                 : ": no column is x, y, r, s or an angle. ") +
                       remedy);
    read("heat flux", &Gauge::heat_flux);
    read("pressure", &Gauge::pressure);
    read("temperature", &Gauge::temperature);
    return gauges;
  }

  template <int dim>
  std::vector<std::optional<SurfacePoint<dim>>>
  find_gauges(const std::vector<Gauge> &gauges, const Solution<dim> &solution, const Flow &flow,
              const Units<dim> &units, const Frame &frame, const Surface<dim> &surface)
  {
    if (gauges.empty())
      return {};
    // A gauge's place is typed to about three digits of the body's size.
    double size = 0;
    for (const SurfacePoint<dim> &point : surface.points)
      size = std::max(size, (point.position - surface.points[0].position).norm());
    const double reach = 0.005 * size;
    const std::vector<WallFace> wall = fit_wall(solution, surface.points, units);
    std::vector<std::optional<SurfacePoint<dim>>> result(gauges.size());
    for (std::size_t index = 0; index < gauges.size(); ++index)
      if (const auto place = place_of(gauges[index], flow.axisymmetric, frame, surface, reach))
        if (const std::optional<Vector> values = values_near(wall, *place, reach))
          result[index] = point_at(*place, *values, surface);
    return result;
  }

  template std::vector<std::optional<SurfacePoint<2>>>
  find_gauges(const std::vector<Gauge> &, const Solution<2> &, const Flow &, const Units<2> &,
              const Frame &, const Surface<2> &);
  template std::vector<std::optional<SurfacePoint<3>>>
  find_gauges(const std::vector<Gauge> &, const Solution<3> &, const Flow &, const Units<3> &,
              const Frame &, const Surface<3> &);
} // namespace mdgice::internal
