#include <mdgice/base/errors.h>
#include <mdgice/meshing/import_steps.h>
#include <mdgice/meshing/nose.h>
#include <mdgice/meshing/outline.h>
#include <mdgice/meshing/point_table.h>
#include <mdgice/meshing/profile.h>

#include <algorithm>

namespace mdgice
{
  namespace
  {
    using namespace internal;
    using Pieces = std::vector<Body::Piece>;

    /// The place of the point with the least product with `direction`.
    int extreme(const Polyline &points, const Point<2> &direction)
    {
      const auto is_less = [&](const Point<2> &a, const Point<2> &b)
      { return direction.dot(a) < direction.dot(b); };
      return static_cast<int>(std::min_element(points.begin(), points.end(), is_less) -
                              points.begin());
    }

    Outline outline_of(const PointTable &table)
    {
      Outline outline;
      Rounding rounding;
      Polyline &points = outline.points;
      const double size = extent(table.points);
      for (std::size_t row = 0; row < table.points.size(); ++row)
      {
        const Point<2> &point = table.points[row];
        rounding.observe(point[0]);
        rounding.observe(point[1]);
        if (points.empty() || (point - points.back()).norm() > 1e-9 * size)
          points.push_back(point);
        if (points.size() > 2 && std::abs(turning(points, int(points.size()) - 2)) > 0.97 * pi)
          throw InputError("the outline doubles back at " + position_text(point) + ", line " +
                           std::to_string(table.lines[row]) + ". List the points in their order " +
                           "along the body.");
      }
      if (points.size() < 3)
        throw InputError("the table has fewer than 3 different points. Give more.");
      outline.tolerance = rounding.step(points);
      return outline;
    }

    /// Adds the mirror image to a half outline, which starts upstream on y = 0.
    void complete_half(Polyline &points, const double tolerance)
    {
      if (points.front()[0] > points.back()[0] ||
          (points.front()[0] == points.back()[0] && std::abs(points.front()[1]) > tolerance))
        std::reverse(points.begin(), points.end());
      const bool is_one_sided = points[extreme(points, {0, 1})][1] >= -tolerance ||
                                points[extreme(points, {0, -1})][1] <= tolerance;
      if (!is_one_sided || std::abs(points[0][1]) > tolerance ||
          (points.front() - points.back()).norm() <= tolerance ||
          points[extreme(points, {1, 0})][0] < points[0][0] - tolerance)
        return;
      points[0][1] = 0;
      Polyline whole;
      for (auto point = points.rbegin(); point + 1 != points.rend(); ++point)
        whole.emplace_back((*point)[0], -(*point)[1]);
      whole.insert(whole.end(), points.begin(), points.end());
      points = whole;
    }

    /// Orders the points from the lower rear end round the nose. The solver has no wake, so a
    /// closed outline ends where it is widest.
    void arrange(Outline &outline, std::vector<std::string> &warnings)
    {
      Polyline &points = outline.points;
      complete_half(points, outline.tolerance);
      const double gap = (points.front() - points.back()).norm();
      const int last = static_cast<int>(points.size()) - 1;
      const bool is_closed =
          gap < 1.5 * std::min(step_length(points, 0), step_length(points, last - 1)) &&
          gap < 0.5 * (points[extreme(points, {0, -1})][1] - points[extreme(points, {0, 1})][1]);
      if (is_closed && gap <= 2 * outline.tolerance)
        points.pop_back();
      if (is_closed)
        std::rotate(points.begin(), points.begin() + extreme(points, {-1, 0}), points.end());
      if (is_closed)
        points.push_back(points.front());

      double area = cross(points.back(), points.front());
      for (std::size_t i = 1; i < points.size(); ++i)
        area += cross(points[i - 1], points[i]);
      if (area > 0)
        std::reverse(points.begin(), points.end());
      if (is_closed)
      {
        // Of points that are equally far out, the rearmost counts.
        const double bias = 1e-3 * outline.tolerance / extent(points);
        const int lower = extreme({points.begin(), points.end() - 1}, {-bias, 1});
        const int upper = 1 + extreme({points.begin() + 1, points.end()}, {-bias, -1});
        points = Polyline(points.begin() + lower, points.begin() + std::max(lower, upper) + 1);
        warnings.push_back("The outline is closed; it is used up to its widest points, " +
                           position_text(points.front()) + " and " + position_text(points.back()) +
                           ".");
      }

      const Point<2> &nose = points[extreme(points, {1, 0})];
      const bool is_plate = points.front()[0] == nose[0] && points.back()[0] == nose[0];
      if (points.front()[1] >= points.back()[1] || is_plate ||
          std::min(points.front()[0], points.back()[0]) <= nose[0])
        throw InputError("the outline's most upstream point, " + position_text(nose) +
                         ", is not a nose that faces a flow along +x. A half outline must start " +
                         "on y = 0, and a whole one must run back from the nose on both sides.");
    }

    /// If two shapes touch between two points of the table, the piece between gives way to them.
    bool join_across(Body::Piece &before, Body::Piece &after, const double tolerance)
    {
      const auto sine = [&](const Point<2> &point)
      { return cross(before.shape->project(point).normal, after.shape->project(point).normal); };
      Point<2> from = before.points.back();
      Point<2> to = after.points.front();
      if (sine(from) * sine(to) > 0)
        return false;
      for (int step = 0; step < 40; ++step)
      {
        const Point<2> middle = (from + to) / 2;
        (sine(from) * sine(middle) > 0 ? from : to) = middle;
      }
      const Point<2> joint = before.shape->project(from).point;
      if (distance(*after.shape, joint) > 3 * tolerance)
        return false;
      before.points.push_back(joint);
      after.points.insert(after.points.begin(), joint);
      return true;
    }

    Pieces trace(const Outline &outline)
    {
      Pieces pieces;
      for (const Arc &arc : recover_arcs(outline))
      {
        Body::Piece piece = {arc.shape, outline.part(arc.first, arc.last)};
        if (pieces.size() > 1 && pieces.back().points.size() == 2 &&
            pieces.back().shape->type() == "spline" &&
            join_across(pieces.end()[-2], piece, outline.tolerance))
          pieces.pop_back();
        else if (!pieces.empty())
          pieces.back().points.back() = piece.points[0] =
              meeting_point(*pieces.back().shape, *piece.shape, piece.points[0]);
        pieces.push_back(piece);
      }
      return pieces;
    }

    /// The part of a symmetric outline from the axis on.
    Pieces upper_half(Pieces pieces, const double tolerance)
    {
      const Point<2> lower = pieces.front().points.front();
      const Point<2> upper = pieces.back().points.back();
      if (lower[1] >= 0 ||
          (upper - Point<2>(lower[0], -lower[1])).norm() > 0.01 * (upper - lower).norm())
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

    /// The piece in nose radii, with its points on its shape and at most a degree apart.
    Body::Piece finished(const Body::Piece &piece, const Point<2> &origin, const double radius)
    {
      Body::Piece result = {rescale_shape(piece.shape, origin, radius), {}};
      const auto scaled = [&](const std::size_t i) -> Point<2>
      { return (piece.points[i] - origin) / radius; };
      const Shape<2> &shape = *result.shape;
      result.points = {scaled(0)};
      for (std::size_t i = 1; i < piece.points.size(); ++i)
      {
        const Point<2> from = scaled(i - 1);
        const Point<2> to = scaled(i);
        const double angle = angle_between(shape.project(from).normal, shape.project(to).normal);
        const int n = 1 + static_cast<int>(std::abs(angle) * 180 / pi);
        for (int step = 1; step <= n; ++step)
          result.points.push_back(shape.project(from + (to - from) * step / n).point);
      }
      result.points.back() = scaled(piece.points.size() - 1);
      return result;
    }

    Profile make_profile(const PointTable &table, const bool axisymmetric,
                         const std::optional<double> nose_radius)
    {
      Profile profile;
      Outline outline = outline_of(table);
      arrange(outline, profile.warnings);
      Pieces pieces = trace(outline);
      const Nose<2> nose = nose_of(pieces);
      const Scale scale = choose_scale(nose, nose_radius, profile.warnings);
      Point<2> origin = nose.position + Point<2>(scale.radius, 0);
      if (axisymmetric)
        pieces = upper_half(pieces, outline.tolerance);
      if (axisymmetric || std::abs(origin[1]) < 1e-9 * scale.radius)
        origin[1] = 0;
      for (const Body::Piece &piece : pieces)
        profile.body.pieces.push_back(finished(piece, origin, scale.radius));
      profile.body.axisymmetric = axisymmetric;
      profile.nose_radius = scale.radius * scale.file_unit;
      profile.origin = origin * scale.file_unit;
      return profile;
    }
  } // namespace

  Profile read_profile(const std::filesystem::path &path, const bool axisymmetric,
                       const std::optional<double> nose_radius)
  {
    const PointTable table = read_point_table(path);
    try
    {
      return make_profile(table, axisymmetric, nose_radius);
    }
    catch (const InputError &error)
    {
      throw InputError(path.string() + ": " + error.what());
    }
  }
} // namespace mdgice
