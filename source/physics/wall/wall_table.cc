#include <mdgice/base/column_table.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/mesh/polyline.h>
#include <mdgice/physics/wall/wall_table.h>

#include <algorithm>
#include <map>
#include <utility>

namespace mdgice::internal
{
  namespace
  {
    /// Of the way to the nearer neighbouring row, on each side of a kink.
    constexpr double rounded_fraction = 0.025;

    constexpr double round_off = 1e-9;

    /// Enough for an arc length that is right to 1e-5 on the faces of a coarse grid.
    constexpr int chords_per_face = 16;

    /// Walks along the wall from one end, or round it from its rear if it has none.
    Polyline trace_wall(const Domain<2> &domain, const Point<2> &wind)
    {
      std::multimap<int, std::pair<int, const Shape<2> *>> links;
      for (const BoundaryPatch<2> &patch : domain.patches)
        if (patch.kind == BoundaryKind::wall)
          for (const auto &[from, to] : patch.faces)
            links.insert({{from, {to, patch.shape.get()}}, {to, {from, patch.shape.get()}}});
      if (links.empty())
        return {};
      const auto rank = [&](const int vertex)
      { return std::pair(links.count(vertex) == 1, domain.vertices[vertex].dot(wind)); };
      int here = std::max_element(links.begin(), links.end(),
                                  [&](const auto &a, const auto &b)
                                  { return rank(a.first) < rank(b.first); })
                     ->first;

      Polyline points = {domain.vertices[here]};
      for (auto link = links.find(here); link != links.end(); link = links.find(here))
      {
        const auto [next, shape] = link->second;
        links.erase(link);
        auto back = links.lower_bound(next);
        while (back->second.first != here)
          ++back;
        links.erase(back);
        const Point<2> chord = (domain.vertices[next] - domain.vertices[here]) / chords_per_face;
        for (int step = 1; step <= chords_per_face; ++step)
          points.push_back(shape->project(domain.vertices[here] + step * chord).point);
        here = next;
      }
      return links.empty() ? points : Polyline();
    }
  } // namespace

  WallTable::WallTable(const std::string_view text, const std::string &file, const Kind kind)
  {
    // A colder wall is more likely in degrees Celsius, or a ratio.
    constexpr double least_kelvin = 40;
    const ColumnKind value =
        kind == temperature
            ? ColumnKind{"temperature", Measure::temperature, "temperature temp T Tw Twall", "*",
                         "total recovery gas"}
            : ColumnKind{"blowing rate", Measure::mass_flux, "blowing mdot m mass rate injection"};
    ColumnTable table(text, file,
                      {{"arc length", Measure::length, "arc s wetted running", "*"},
                       {"x", Measure::length, "x X axial station", "*"},
                       {"distance", Measure::length, "distance", "*", "radial"},
                       value},
                      std::string("Name the columns on a line above the numbers, as in ") +
                          (kind == temperature
                               ? R"("arc_length [mm], temperature [K]" or "x [m], T [C]".)"
                               : R"("arc_length [mm], blowing_rate [kg/m2/s]".)"));
    if (!table.has_header())
      table.assume({"arc length", value.name});
    std::optional<Column> given = table.find("arc length");
    if (!given)
      given = table.find("distance");
    is_against_x = !given && table.find("x");
    const Column places = given ? *given : table.require(is_against_x ? "x" : "arc length");
    const Column column = table.require(value.name);
    is_in_radii = !places.ratio.empty();
    has_unit = places.unit || is_in_radii;
    if (is_in_radii && !is_among(places.ratio, "/r /rn /rnose"))
      throw InputError(file + ": the column " + quote(places.heading) +
                       " is a ratio. Give lengths, or ratios to the nose radius as in \"s/Rn\".");

    for (std::size_t row = 0; row < table.n_rows(); ++row)
    {
      arc_lengths.push_back(places.standard(row));
      values.push_back(column.standard(row));
      if (row > 0 && arc_lengths[row] <= arc_lengths[row - 1])
        throw InputError(table.place(row) + ": the first column does not grow from the row before. "
                                            "Sort the rows, and remove repeated ones.");
      if (kind == blowing && values[row] < 0)
        throw InputError(table.place(row) +
                         ": the rate is negative. A wall may blow, but not suck.");
      if (kind == temperature && values[row] <= (column.unit ? 0 : least_kelvin))
        throw InputError(table.place(row) + ": the temperature is too low to be in K. Give its "
                                            "unit in the header, as in \"temperature [C]\".");
    }
  }

  void WallTable::lay_along(const WallOutline &wall, const double origin_x, const double length)
  {
    for (double &place : arc_lengths)
      place *= is_in_radii ? length : 1;
    if (!std::exchange(is_against_x, false))
      return;

    // x counts from the nose or from the body's own origin, whichever the table starts nearer to.
    const auto &places = wall.arc_lengths;
    const auto nose =
        std::min_element(places.begin(), places.end(),
                         [](const double a, const double b) { return std::abs(a) < std::abs(b); }) -
        places.begin();
    const double nose_x = origin_x + length * wall.points[nose][0];
    const double start = std::abs(arc_lengths[0] - nose_x) < std::abs(arc_lengths[0]) ? nose_x : 0;
    const auto depth = [&](const std::ptrdiff_t point)
    { return length * (wall.points[point][0] - wall.points[nose][0]); };

    std::map<double, double> rows;
    for (const std::ptrdiff_t end : {std::ptrdiff_t(0), std::ptrdiff_t(places.size()) - 1})
      for (std::size_t row = 0; end != nose && row < arc_lengths.size(); ++row)
      {
        const double wanted = arc_lengths[row] - start;
        const int way = end > nose ? 1 : -1;
        std::ptrdiff_t next = nose + way;
        while (next != end && depth(next) < wanted)
          next += way;
        const double fraction = (wanted - depth(next - way)) / (depth(next) - depth(next - way));
        const double place = places[next - way] + fraction * (places[next] - places[next - way]);
        rows[wanted <= round_off * length ? 0 : length * place] = values[row];
      }
    arc_lengths.clear();
    values.clear();
    for (const auto &[place, value] : rows)
    {
      arc_lengths.push_back(place);
      values.push_back(value);
    }
  }

  std::array<double, 2> WallTable::at(const double arc_length) const
  {
    const double side = arc_length < 0 && arc_lengths.front() >= 0 ? -1 : 1;
    const double place = side * arc_length;
    const auto next = static_cast<std::size_t>(
        std::upper_bound(arc_lengths.begin(), arc_lengths.end(), place) - arc_lengths.begin());
    const std::size_t row = next > 0 && (next == arc_lengths.size() ||
                                         place - arc_lengths[next - 1] < arc_lengths[next] - place)
                                ? next - 1
                                : next;
    const double offset = place - arc_lengths[row];
    std::array<double, 2> result = {
        {values[row] + slope_before(next) * offset, slope_before(next)}};

    // The parabola that touches both sides of the nearest row. The nose is no kink.
    const double reach =
        rounded_fraction *
        std::min(row > 0 ? arc_lengths[row] - arc_lengths[row - 1] : INFINITY,
                 row + 1 < arc_lengths.size() ? arc_lengths[row + 1] - arc_lengths[row] : INFINITY);
    if (const double depth = reach - std::abs(offset);
        depth > 0 && arc_lengths[row] != 0 && arc_lengths.size() > 1)
    {
      const double bend = (slope_before(row + 1) - slope_before(row)) / (2 * reach);
      result[0] += bend * depth * depth / 2;
      result[1] -= bend * (offset < 0 ? -depth : depth);
    }
    result[1] *= side;
    return result;
  }

  AlongWall WallTable::scaled(const double length, const double unit) const
  {
    return [*this, length, unit](const double arc_length)
    {
      const auto [value, slope] = at(length * arc_length);
      return std::array{value / unit, slope * length / unit};
    };
  }

  double WallTable::slope_before(const std::size_t row) const
  {
    if (row == 0 || row == arc_lengths.size())
      return 0;
    return (values[row] - values[row - 1]) / (arc_lengths[row] - arc_lengths[row - 1]);
  }

  /// A polynomial misses a kink by a fraction of its jump in slope times the way to the piece's
  /// nearer end: under a tenth, for a cubic. The worst kink is taken first, which often leaves its
  /// neighbours harmless.
  std::vector<double> WallTable::kinks(const double length, const double tolerance) const
  {
    constexpr double missed_fraction = 0.1;
    const std::size_t n = arc_lengths.size();
    Vector jumps(n);
    for (std::size_t row = 0; row < n; ++row)
      jumps[Eigen::Index(row)] =
          missed_fraction * std::abs(slope_before(row + 1) - slope_before(row));

    const auto places = Vector::Map(arc_lengths.data(), jumps.size()).array();
    Vector gaps = places.abs().min(length / 2);
    std::vector<double> result;
    for (Eigen::Index worst = 0; jumps.cwiseProduct(gaps).maxCoeff(&worst) > tolerance;)
    {
      result.push_back(places[worst]);
      if (arc_lengths.front() >= 0)
        result.push_back(-places[worst]);
      gaps = gaps.array().min((places - places[worst]).abs());
    }
    return result;
  }

  WallOutline::WallOutline(const Domain<2> &domain, const Point<2> &wind)
      : points(trace_wall(domain, wind))
  {
    if (points.empty())
      return;
    const auto quarter = points.size() / 4;
    if (cross(wind, points[points.size() - 1 - quarter] - points[quarter]) < 0)
      std::reverse(points.begin(), points.end());
    arc_lengths = {0};
    for (int i = 0; i + 1 < static_cast<int>(points.size()); ++i)
      arc_lengths.push_back(arc_lengths.back() + step_length(points, i));

    // The nose of a flat face is its middle, or on half a body its end.
    constexpr double flatness = 1e-9;
    double foremost = INFINITY;
    for (const Point<2> &point : points)
      foremost = std::min(foremost, point.dot(wind));
    std::vector<double> front;
    for (std::size_t i = 0; i < points.size(); ++i)
      if (points[i].dot(wind) < foremost + flatness)
        front.push_back(arc_lengths[i]);
    const double nose = front.front() == 0                   ? 0
                        : front.back() == arc_lengths.back() ? front.back()
                                                             : (front.front() + front.back()) / 2;
    for (double &arc_length : arc_lengths)
      arc_length -= nose;
  }

  WallOutline::WallOutline(const WallCurve &curve, const Point<2> &wind)
  {
    const double nose = curve.nose(std::atan2(wind[1], wind[0]));
    for (int piece = 0; piece < curve.n_pieces(); ++piece)
      for (std::size_t index = piece == 0 ? 0 : 1; index < curve.places(piece).size(); ++index)
      {
        points.push_back(curve.body().pieces[piece].points[index]);
        arc_lengths.push_back(curve.places(piece)[index] - nose);
      }
  }

  WallVariation vary_along(const WallOutline &outline, const bool is_revolved, AlongWall function)
  {
    return [outline, is_revolved,
            function = std::move(function)](const std::array<double, 3> &position)
    {
      const double radius = std::hypot(position[1], position[2]);
      const Point<2> point(position[0], is_revolved ? radius : position[1]);
      double least_gap = INFINITY;
      double arc_length = 0;
      Point<2> tangent = Point<2>::Zero();
      for (std::size_t i = 0; i + 1 < outline.points.size(); ++i)
      {
        const double size = outline.arc_lengths[i + 1] - outline.arc_lengths[i];
        const Point<2> direction = (outline.points[i + 1] - outline.points[i]) / size;
        const Point<2> offset = point - outline.points[i];
        const double along = offset.dot(direction);
        const double gap = (offset - std::clamp(along, 0., size) * direction).squaredNorm();
        if (gap < least_gap)
        {
          least_gap = gap;
          arc_length = outline.arc_lengths[i] + along;
          tangent = direction;
        }
      }
      const auto [value, slope] = function(arc_length);
      const Point<2> gradient = slope * tangent;
      const Point<2> outwards = is_revolved && radius > 0
                                    ? Point<2>(position[1] / radius, position[2] / radius)
                                    : Point<2>(1, 0);
      return WallValue{value,
                       {{gradient[0], gradient[1] * outwards[0], gradient[1] * outwards[1]}}};
    };
  }
} // namespace mdgice::internal
