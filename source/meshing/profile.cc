#include <mdgice/meshing/digitised.h>
#include <mdgice/meshing/file_body.h>
#include <mdgice/meshing/import_steps.h>
#include <mdgice/meshing/nose.h>
#include <mdgice/meshing/outline_pieces.h>

#include <algorithm>
#include <sstream>

namespace mdgice
{
  namespace
  {
    using namespace internal;
    using Pieces = std::vector<Body::Piece>;

    /// Nearly all scattered points lie within this many deviations of their curve.
    constexpr double scatter_reach = 3.5;

    /// The mean radius of an ellipsoid that is three times as wide as long differs by less.
    constexpr double doubtful_nose = 0.08;

    /// Over the size of the body or of its nose. Points that are nearer together are the same.
    constexpr double round_off = 1e-9;

    /// The place of the point with the least product with `direction`.
    int extreme(const Polyline &points, const Point<2> &direction)
    {
      const auto is_less = [&](const Point<2> &a, const Point<2> &b)
      { return direction.dot(a) < direction.dot(b); };
      return static_cast<int>(std::min_element(points.begin(), points.end(), is_less) -
                              points.begin());
    }

    double width_of(const Polyline &points)
    {
      return points[extreme(points, {0, -1})][1] - points[extreme(points, {0, 1})][1];
    }

    /// Returns the position that each remaining point had.
    Indices remove_repeats(Polyline &points)
    {
      const double size = extent(points);
      Polyline kept;
      Indices positions;
      for (std::size_t i = 0; i < points.size(); ++i)
        if (kept.empty() || (points[i] - kept.back()).norm() > round_off * size)
        {
          kept.push_back(points[i]);
          positions.push_back(static_cast<int>(i));
        }
      if (kept.size() < 3)
        throw InputError("the outline has fewer than 3 different points. Give more.");
      points = kept;
      return positions;
    }

    void check_order(const Polyline &points, const Indices &positions, const Indices &lines)
    {
      // No trailing edge is sharper than 5 degrees.
      constexpr double sharpest_turn = 0.97 * pi;
      for (int i = 2; i < static_cast<int>(points.size()); ++i)
        if (std::abs(turning(points, i - 1)) > sharpest_turn)
          throw InputError("the outline doubles back at " + position_text(points[i]) +
                           (lines.empty() ? "" : ", line " + std::to_string(lines[positions[i]])) +
                           ". List the points in their order along the body.");
    }

    bool is_one_sided(const Polyline &points, const double tolerance)
    {
      return points[extreme(points, {0, 1})][1] >= -tolerance ||
             points[extreme(points, {0, -1})][1] <= tolerance;
    }

    /// Takes from a closed half section the side that lies on y = 0, so that it starts at its nose.
    void open_half_section(Polyline &points, const double tolerance)
    {
      const auto is_on_axis = [&](const Point<2> &point)
      { return std::abs(point[1]) <= tolerance; };
      if ((points.front() - points.back()).norm() > tolerance || !is_one_sided(points, tolerance))
        return;
      Polyline loop(points.begin(), points.end() - 1);
      const double front = loop[extreme(loop, {1, 0})][0] + tolerance;
      const auto nose = std::find_if(loop.begin(), loop.end(),
                                     [&](const Point<2> &point)
                                     { return is_on_axis(point) && point[0] <= front; });
      if (nose == loop.end())
        return;
      std::rotate(loop.begin(), nose, loop.end());
      if (is_on_axis(loop[1]))
        std::reverse(loop.begin() + 1, loop.end());
      if (is_on_axis(loop[1]) || !is_on_axis(loop.back()))
        return;
      while (is_on_axis(loop.end()[-2]))
        loop.pop_back();
      points = loop;
    }

    /// Adds the mirror image to a half outline, which starts upstream on y = 0. Returns whether it
    /// was one.
    bool complete_half(Polyline &points, const double tolerance)
    {
      if (points.front()[0] > points.back()[0] ||
          (points.front()[0] == points.back()[0] && std::abs(points.front()[1]) > tolerance))
        std::reverse(points.begin(), points.end());
      if (!is_one_sided(points, tolerance) || std::abs(points[0][1]) > tolerance ||
          (points.front() - points.back()).norm() <= tolerance ||
          points[extreme(points, {1, 0})][0] < points[0][0] - tolerance)
        return false;
      points[0][1] = 0;
      Polyline whole;
      for (auto point = points.rbegin(); point + 1 != points.rend(); ++point)
        whole.emplace_back((*point)[0], -(*point)[1]);
      whole.insert(whole.end(), points.begin(), points.end());
      points = whole;
      return true;
    }

    /// Whether the outline closes in behind its `widest` point so steeply that the flow separates.
    /// `sign` is 1 on the upper side.
    bool has_afterbody(const Polyline &points, const int widest, const int sign)
    {
      constexpr double steepest_taper = 15 * pi / 180;
      constexpr double least_inset = 0.02;
      const double width = width_of(points);
      for (int i = widest + sign; i >= 0 && i < static_cast<int>(points.size()); i += sign)
        if (const Point<2> step = points[i] - points[i - sign];
            sign * (points[widest][1] - points[i][1]) > least_inset * width &&
            std::atan2(-sign * step[1], step[0]) > steepest_taper)
          return true;
      return false;
    }

    /// The solver has no wake, so an outline that closes ends where it is widest.
    void cut_afterbody(Outline &outline, const bool is_closed, std::vector<std::string> &warnings)
    {
      Polyline &points = outline.points;
      const int last = static_cast<int>(points.size()) - 1;
      // Of points that are equally far out, the rearmost counts. The tilt that decides this is far
      // below the tolerance.
      constexpr double tilt = 1e-3;

      const double bias = tilt * outline.tolerance / extent(points);
      int lower = extreme({points.begin(), points.end() - 1}, {-bias, 1});
      int upper = 1 + extreme({points.begin() + 1, points.end()}, {-bias, -1});
      if (!is_closed)
      {
        const int nose = extreme(points, {1, 0});
        lower = lower < nose && has_afterbody(points, lower, -1) ? lower : 0;
        upper = upper > nose && has_afterbody(points, upper, 1) ? upper : last;
        if (lower == 0 && upper == last)
          return;
      }
      points = Polyline(points.begin() + lower, points.begin() + std::max(lower, upper) + 1);
      warnings.push_back(std::string("The outline ") + (is_closed ? "is closed" : "closes in") +
                         "; it is used up to its widest points, " + position_text(points.front()) +
                         " and " + position_text(points.back()) + ".");
    }

    /// Makes an outline whose ends meet, or nearly, start and end at its rearmost point. Returns
    /// whether it is such a one.
    bool close_at_rear(Outline &outline)
    {
      // A list that does not repeat its first point leaves a gap of about one step. An open base
      // leaves one of about the body's width.
      constexpr double most_steps = 1.5;
      constexpr double most_widths = 0.5;
      Polyline &points = outline.points;
      const double gap = (points.front() - points.back()).norm();
      const int last = static_cast<int>(points.size()) - 1;
      if (gap >= most_steps * std::min(step_length(points, 0), step_length(points, last - 1)) ||
          gap >= most_widths * width_of(points))
        return false;
      if (gap <= 2 * outline.tolerance)
        points.pop_back();
      std::rotate(points.begin(), points.begin() + extreme(points, {-1, 0}), points.end());
      points.push_back(points.front());
      return true;
    }

    /// Orders the points from the lower rear end round the nose. Returns whether half of the
    /// outline was given.
    bool arrange(Outline &outline, std::vector<std::string> &warnings)
    {
      Polyline &points = outline.points;
      open_half_section(points, outline.tolerance);
      const bool was_half = complete_half(points, outline.tolerance);
      const bool is_closed = close_at_rear(outline);

      double area = cross(points.back(), points.front());
      for (std::size_t i = 1; i < points.size(); ++i)
        area += cross(points[i - 1], points[i]);
      if (area > 0)
        std::reverse(points.begin(), points.end());
      cut_afterbody(outline, is_closed, warnings);

      const Point<2> &nose = points[extreme(points, {1, 0})];
      const bool is_plate = points.front()[0] == nose[0] && points.back()[0] == nose[0];
      if (points.front()[1] >= points.back()[1] || is_plate ||
          std::min(points.front()[0], points.back()[0]) <= nose[0])
        throw InputError("the outline's most upstream point, " + position_text(nose) +
                         ", is not a nose that faces a flow along +x. A half outline must start " +
                         "on y = 0, and a whole one must run back from the nose on both sides. " +
                         "If it does, look for a mistyped row.");
      return was_half;
    }

    /// The part of a symmetric outline from the axis on.
    Pieces upper_half(Pieces pieces, const double tolerance)
    {
      // Over the width: how far the two rear ends may be from mirroring each other.
      constexpr double most_asymmetry = 0.01;
      const Point<2> lower = pieces.front().points.front();
      const Point<2> upper = pieces.back().points.back();
      if (lower[1] >= 0 ||
          (upper - Point<2>(lower[0], -lower[1])).norm() > most_asymmetry * (upper - lower).norm())
        throw InputError("the outline runs from " + position_text(lower) + " to " +
                         position_text(upper) + ", so it is not symmetric about the axis y = 0. " +
                         "For a body of revolution, give one half, starting on the axis.");
      const auto is_above = [&](const Point<2> &point) { return point[1] > tolerance / 2; };
      while (pieces.size() > 1 && !is_above(pieces.front().points.back()))
        pieces.erase(pieces.begin());
      Polyline &points = pieces.front().points;
      const auto first = std::find_if(points.begin() + 1, points.end() - 1, is_above);
      const Point<2> middle = (first[-1] + first[0]) / 2;
      const Point<2> nose =
          meeting_point(*make_plane<2>({0, 0}, {0, 1}), *pieces.front().shape, middle);
      *points.erase(points.begin(), first - 1) = {nose[0], 0};
      return pieces;
    }

    Nose<2> nose_of(const Pieces &pieces)
    {
      Domain<2> wall;
      for (const Body::Piece &piece : pieces)
      {
        BoundaryPatch<2> patch = {"", BoundaryKind::wall, piece.shape, {}};
        const int start = static_cast<int>(wall.vertices.size());
        wall.vertices.insert(wall.vertices.end(), piece.points.begin(), piece.points.end());
        for (int v = start + 1; v < static_cast<int>(wall.vertices.size()); ++v)
          patch.faces.push_back({{v - 1, v}});
        wall.patches.push_back(patch);
      }
      return find_nose<2>(wall, {1, 0}).value_or(Nose<2>());
    }

    std::string two_digits(const double value)
    {
      std::ostringstream text;
      text.precision(2);
      text << value;
      return text.str();
    }

    /// The points from the nose on. Those of both sides of a body of revolution tell of one curve.
    Polyline folded(const Polyline &points, const bool was_half)
    {
      const auto nose = was_half
                            ? points.begin() + std::ptrdiff_t(points.size() / 2)
                            : std::find_if(points.begin(), points.end() - 1,
                                           [](const Point<2> &point) { return point[1] >= 0; });
      Polyline half(nose, points.end());
      if (was_half)
        return half;
      const Point<2> start((*nose)[0], 0);
      for (auto point = points.begin(); point != nose; ++point)
        half.emplace_back((*point)[0], -(*point)[1]);
      std::sort(half.begin(), half.end(),
                [&](const Point<2> &a, const Point<2> &b)
                { return (a - start).norm() < (b - start).norm(); });
      return half;
    }

    /// The pieces of an outline that scatters, or none if no simple curve explains its points.
    Pieces smoothed(Outline outline, const double scatter, const bool axisymmetric,
                    std::vector<std::string> &warnings)
    {
      std::vector<std::string> own_warnings;
      outline.tolerance = std::max(outline.tolerance, scatter_reach * scatter);
      const bool was_half = arrange(outline, own_warnings);
      const Polyline &points = outline.points;
      const bool is_half = was_half || (axisymmetric && points.front()[1] * points.back()[1] < 0);
      const std::optional<SmoothedOutline> result =
          smooth_outline(is_half ? folded(points, was_half) : points, scatter, is_half);
      if (!result)
      {
        warnings.push_back("The outline's points seem to scatter by " + two_digits(scatter) +
                           ", but no simple curve fits them, so they are taken as they are. The " +
                           "nose radius and the heating are doubtful unless they are exact.");
        return {};
      }
      warnings.insert(warnings.end(), own_warnings.begin(), own_warnings.end());
      warnings.push_back("The outline's points scatter, so they were smoothed to " +
                         result->description + ". That moved them by " +
                         two_digits(result->mean_shift) + " on average and " +
                         two_digits(result->largest_shift) + " at most, in the file's unit.");
      return result->pieces;
    }

    /// The whole body's pieces, in the outline's coordinates.
    Pieces pieces_of(Outline outline, const Indices &lines, const bool axisymmetric,
                     std::vector<std::string> &warnings)
    {
      // Over the body's width. A spline smooths less noise away by itself, and more is a design.
      constexpr double least_scatter = 2e-4;
      constexpr double most_scatter = 0.025;
      const Indices positions = remove_repeats(outline.points);
      const Polyline &points = outline.points;
      const double width = width_of(points);
      const double scatter = find_scatter(points);
      if (scatter > least_scatter * width && scatter < most_scatter * width)
        if (Pieces pieces = smoothed(outline, scatter, axisymmetric, warnings); !pieces.empty())
          return pieces;
      if (scatter <= least_scatter * width && scatter > outline.tolerance)
        outline.tolerance = scatter_reach * scatter;
      check_order(points, positions, lines);
      arrange(outline, warnings);
      return simplest_trace(outline, width);
    }

    Scale scale_of(const Nose<2> &nose, const BodySettings &settings,
                   std::vector<std::string> &warnings)
    {
      if (!settings.is_ratio)
        return choose_scale(nose, settings.nose_radius, warnings);
      if (!settings.nose_radius)
        throw InputError(
            "the columns are ratios, which give the body no size. Set Geometry/Nose radius.");
      const double radius = nose.radius.value_or(1);
      return {radius, *settings.nose_radius / radius};
    }

    /// Whether a half outline reaches the axis only at its downstream end, as r = R sin(a),
    /// z = R cos(a) does.
    bool faces_backwards(const PointTable &table)
    {
      const Polyline &points = table.points;
      // Over the body's size, for points that were measured rather than computed.
      constexpr double least_tolerance = 1e-3;
      const double tolerance = std::max(table.tolerance, least_tolerance * extent(points));
      const bool ends_downstream = points.back()[0] > points.front()[0];
      const Point<2> &rear = ends_downstream ? points.back() : points.front();
      const Point<2> &front = ends_downstream ? points.front() : points.back();
      return std::abs(rear[1]) <= tolerance &&
             rear[0] >= points[extreme(points, {-1, 0})][0] - tolerance &&
             front[0] <= points[extreme(points, {1, 0})][0] + tolerance &&
             std::abs(front[1]) > std::abs(points[extreme(points, {0, -front[1]})][1]) / 2 &&
             std::abs(front[1]) > tolerance;
    }

    void turn_round(PointTable &table)
    {
      table.frame.axes.col(0) *= -1;
      for (Point<2> &point : table.points)
        point[0] = -point[0];
    }
  } // namespace

  FileBody internal::body_of_outline(const Outline &outline, const BodySettings &settings,
                                     const Indices &lines)
  {
    FileBody result;
    Profile &profile = result.profile;
    Pieces pieces = pieces_of(outline, lines, settings.axisymmetric, profile.warnings);
    const Nose<2> nose = nose_of(pieces);
    const Scale scale = scale_of(nose, settings, profile.warnings);
    Point<2> origin = nose.position + Point<2>(scale.radius, 0);
    if (settings.axisymmetric)
      pieces = upper_half(pieces, outline.tolerance);
    if (settings.axisymmetric || std::abs(origin[1]) < round_off * scale.radius)
      origin[1] = 0;
    for (const Body::Piece &piece : pieces)
      profile.body.pieces.push_back(scaled_piece(piece, origin, scale.radius));
    profile.body.axisymmetric = settings.axisymmetric;
    profile.nose_radius = scale.radius * scale.file_unit;
    profile.origin = origin * scale.file_unit;
    result.file_unit = scale.file_unit;
    if (const double ratio =
            nose.radius ? mean_nose_radius(profile.body) * scale.radius / *nose.radius : 1;
        std::abs(ratio - 1) > doubtful_nose)
      profile.warnings.push_back("The radius of curvature at the nose is " +
                                 two_digits(*nose.radius) + ", but " +
                                 two_digits(ratio * *nose.radius) +
                                 " on average close by. If the outline is meant to be " +
                                 "smooth there, the heating is doubtful: give exact points of it.");
    return result;
  }

  FileBody internal::body_of_table(PointTable table, BodySettings settings,
                                   const Point<3> &direction)
  {
    if (table.frame.axes.col(0).dot(direction) < 0)
      turn_round(table);
    const bool is_turned = faces_backwards(table);
    if (is_turned)
      turn_round(table);
    settings.is_ratio = table.is_ratio;
    FileBody result =
        body_of_outline({table.points, false, 1, table.tolerance, {}}, settings, table.lines);
    result.frame = {table.frame.axes, result.file_unit * table.frame.offset};
    if (is_turned)
      result.profile.warnings.push_back("The outline has its nose at the downstream end, so the "
                                        "flow is turned round, to run along " +
                                        position_text(table.frame.axes.col(0)) + ".");
    return result;
  }

  Profile read_profile(const std::filesystem::path &path, const bool axisymmetric,
                       const std::optional<double> nose_radius)
  {
    const PointTable table = read_point_table(path);
    try
    {
      return body_of_outline({table.points, false, 1, table.tolerance, {}},
                             {axisymmetric, nose_radius, table.is_ratio && nose_radius},
                             table.lines)
          .profile;
    }
    catch (const InputError &error)
    {
      throw InputError(path.string() + ": " + error.what());
    }
  }
} // namespace mdgice
