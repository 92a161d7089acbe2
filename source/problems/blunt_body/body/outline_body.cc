#include <mdgice/base/number_text.h>
#include <mdgice/geometry/curve_fit.h>
#include <mdgice/geometry/shape_fit.h>
#include <mdgice/problems/blunt_body/body/body_points.h>
#include <mdgice/problems/blunt_body/body/file_body.h>

namespace mdgice::internal
{
  namespace
  {
    using Pieces = std::vector<Body::Piece>;

    Point<2> mirrored(const Point<2> &point)
    {
      return {point[0], -point[1]};
    }

    /// The upper side of a whole outline of a body of revolution. If its points scatter, those of
    /// the lower side join them.
    Polyline upper_side(const Polyline &points, const bool scatters)
    {
      // Over the width: how far the two rear ends may be from mirroring each other.
      constexpr double most_asymmetry = 0.03;
      const Point<2> &lower = points.front();
      const Point<2> &upper = points.back();
      if (lower[1] >= 0 || upper[1] <= 0 ||
          (upper - mirrored(lower)).norm() > most_asymmetry * (upper - lower).norm())
        throw InputError("the outline runs from " + position_text(lower) + " to " +
                         position_text(upper) + ", so it is not symmetric about the axis y = 0. " +
                         "For a body of revolution, give one half, starting on the axis.");
      const auto nose =
          std::find_if(points.begin(), points.end(),
                       [&](const Point<2> &point) { return point[1] >= -1e-9 * upper[1]; });
      Polyline side(nose, points.end());
      if (!scatters)
        return side;
      std::transform(points.begin(), nose, std::back_inserter(side), mirrored);
      const Point<2> start((*nose)[0], 0);
      std::sort(side.begin(), side.end(),
                [&](const Point<2> &a, const Point<2> &b)
                { return (a - start).norm() < (b - start).norm(); });
      side.erase(std::unique(side.begin(), side.end()), side.end());
      return side;
    }

    /// The outline of a plate or of a hollow body, which starts with a sharp edge and runs
    /// downstream.
    std::optional<Polyline> from_sharp_edge(const PointTable &table, const bool is_axisymmetric)
    {
      // Over the body's radius. An outline that starts nearer to the axis has only lost its nose.
      constexpr double least_opening = 0.05;
      Polyline points = table.points;
      points.erase(std::unique(points.begin(), points.end()), points.end());
      if (points.size() < 2)
        return {};
      if (points.back()[0] < points[0][0])
        std::reverse(points.begin(), points.end());
      const auto goes_back = [](const Point<2> &a, const Point<2> &b)
      { return b[0] <= a[0] || b[1] < 0; };
      const Point<2> step = points[1] - points[0];
      const bool is_hollow = is_axisymmetric && std::abs(step[1]) < step[0] &&
                             points[0][1] > least_opening * bounding_box(points).max()[1];
      const bool is_straight =
          points[0][1] == 0 && (is_axisymmetric ? points.size() == 2 && step[1] > 0
                                                : points.size() == 2 || step[1] == 0);
      if ((is_hollow || is_straight) &&
          std::adjacent_find(points.begin(), points.end(), goes_back) == points.end())
        return points;
      return {};
    }

    /// A few points that start with a tip, and that lie on no simple curve, are the corners of a
    /// polygon.
    bool are_corners(const Polyline &points, const Pieces &fitted)
    {
      constexpr std::size_t most_corners = 6;
      constexpr double steepest_tip = pi / 3;
      const Point<2> step = points[1] - points[0];
      return points.size() <= most_corners && std::atan2(step[1], step[0]) <= steepest_tip &&
             std::any_of(fitted.begin(), fitted.end(),
                         [](const Body::Piece &piece) {
                           return piece.shape->type() != "plane" &&
                                  piece.shape->type() != "ellipsoid";
                         });
    }

    FittedCurve polygon_through(const Polyline &points)
    {
      FittedCurve curve = {{}, points};
      for (std::size_t index = 1; index < points.size(); ++index)
        curve.pieces.push_back(straight_piece(points[index - 1], points[index]));
      return curve;
    }

    /// The scatter tells where a noisy outline is widest, so it may be arranged and fitted twice.
    std::pair<BodyPoints, FittedCurve>
    fit_body(const PointTable &table, const BodySettings &settings, const double scatter = 0)
    {
      // Over the half width: sqrt(12) times a standard deviation of 2.5%. More is a design.
      constexpr double most_scatter = 0.09;
      constexpr std::size_t most_pieces = 200;
      const std::optional<Polyline> sharp = from_sharp_edge(table, settings.axisymmetric);
      BodyPoints body =
          sharp ? BodyPoints{*sharp, true, {}, false}
                : arrange_points(table, settings.axisymmetric ? 0 : settings.angle_of_attack,
                                 scatter);
      if (body.points.size() == 2)
        return {body, polygon_through(body.points)};
      const bool is_folded = settings.axisymmetric && !body.is_half;
      const Polyline points = is_folded ? upper_side(body.points, scatter > 0) : body.points;
      const double half_width =
          (points.back()[1] - points[0][1]) / (is_folded || body.is_half ? 1 : 2);
      FittedCurve curve = fit_curve({points,
                                     table.tolerance,
                                     most_scatter * std::abs(half_width),
                                     !sharp && (is_folded || body.is_half),
                                     {}});
      if (body.is_half && are_corners(points, curve.pieces))
        curve = polygon_through(points);
      if (curve.is_noisy && scatter == 0 && (is_folded || body.has_afterbody))
        return fit_body(table, settings, curve.tolerance);

      check_order(table, body.points, curve.is_noisy ? curve.tolerance : 0);
      if (curve.pieces.empty() || curve.pieces.size() > most_pieces)
        throw InputError("the points follow no outline of up to " + std::to_string(most_pieces) +
                         " lines and curves. List them in their order along the body.");
      if (is_folded && scatter == 0)
        std::transform(body.points.begin(), body.points.end() - std::ptrdiff_t(points.size()),
                       std::back_inserter(curve.points), mirrored);
      return {std::move(body), std::move(curve)};
    }

    /// A nose that is smooth across the axis stays one piece.
    Pieces with_mirror_image(const Pieces &upper, const Pieces &lower)
    {
      Pieces whole;
      for (auto piece = lower.rbegin(); piece != lower.rend(); ++piece)
      {
        whole.push_back({mirror_shape(*piece->shape), {}});
        std::transform(piece->points.rbegin(), piece->points.rend(),
                       std::back_inserter(whole.back().points), mirrored);
      }
      const Body::Piece &nose = upper[0];
      const bool is_one =
          distance(*nose.shape, mirrored(nose.points.back())) < 1e-9 * extent(nose.points);
      if (is_one)
        whole.back().points.insert(whole.back().points.end(), nose.points.begin() + 1,
                                   nose.points.end());
      whole.insert(whole.end(), upper.begin() + int(is_one), upper.end());
      return whole;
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

    Scale scale_of(const Nose<2> &nose, const BodySettings &settings, const bool is_ratio,
                   std::vector<std::string> &warnings)
    {
      if (!is_ratio)
        return choose_scale(nose.position, nose.radius, settings.nose_radius, warnings);
      if (!settings.nose_radius)
        throw InputError(
            "the columns are ratios, which give the body no size. Set Geometry/Nose radius.");
      const double radius = nose.radius.value_or(1);
      return {radius, *settings.nose_radius / radius};
    }
  } // namespace

  FileBody body_of_outline(const PointTable &table, const BodySettings &settings)
  {
    auto [arranged, curve] = fit_body(table, settings);
    Pieces &pieces = curve.pieces;
    const bool is_pointed =
        arranged.is_half &&
        WallCurve({{scaled_piece(pieces[0], Point<2>::Zero(), 1)}, true}).is_pointed();
    if (arranged.is_half && !settings.axisymmetric && !is_pointed)
    {
      for (Body::Piece &piece : pieces)
        piece = scaled_piece(piece, Point<2>::Zero(), 1);
      const WallCurve half({pieces, true});
      const auto side = [&, &body = arranged](const int end)
      {
        return end + 1 == static_cast<int>(body.points.size())
                   ? half.body().pieces
                   : half.part(0, nearest_arc_length(half, body.points[end]));
      };
      pieces = with_mirror_image(side(arranged.ends[1]), side(arranged.ends[0]));
    }

    FileBody result;
    const Nose<2> nose = is_pointed ? Nose<2>{pieces[0].points[0], {}} : nose_of(pieces);
    BodySettings sized = settings;
    if (is_pointed && !sized.nose_radius && !table.is_ratio)
      sized.nose_radius =
          settings.reference_length.value_or(bounding_box(arranged.points).sizes()[0]);
    const Scale scale = scale_of(nose, sized, table.is_ratio, result.warnings);
    Point<2> origin = nose.position + Point<2>(scale.radius, 0);
    if (settings.axisymmetric || std::abs(origin[1]) < 1e-9 * scale.radius)
      origin[1] = 0;
    for (const Body::Piece &piece : pieces)
      result.body.pieces.push_back(scaled_piece(piece, origin, scale.radius));
    result.body.axisymmetric = settings.axisymmetric;
    result.body.is_upper_half = is_pointed && !settings.axisymmetric;
    result.scale = scale;
    result.origin = origin * scale.file_unit;
    result.frame = {table.frame.axes, scale.file_unit * table.frame.offset};
    result.is_half = arranged.is_half;

    GivenOutline &given = result.given;
    for (const Point<2> &point : curve.points)
      given.points.emplace_back((point - origin) / scale.radius);
    given.noise = (curve.is_noisy ? curve.tolerance : table.tolerance) / 2 / scale.radius;
    // The heating goes with the root of the curvature, and two standard errors are allowed for.
    given.heating_doubt = curve.nose_doubt;
    given.has_afterbody = arranged.has_afterbody;
    if (arranged.has_afterbody)
      result.warnings.push_back("The outline closes in behind, where the flow would separate. It "
                                "is used up to " +
                                position_text(arranged.points.back()) + ".");
    if (curve.is_noisy && given.noise > 1e-4)
      result.warnings.push_back("The outline's points scatter, with a standard deviation of " +
                                rounded_text(curve.tolerance / std::sqrt(12), 2) +
                                " in the file's unit, so the wall was smoothed.");
    return result;
  }

  FileBody body_of_table(PointTable table, BodySettings settings, const Point<3> &direction)
  {
    std::vector<std::string> warnings;
    face_the_flow(table, direction, warnings);
    const Point<3> own = table.frame.rotation().transpose() * direction;
    settings.angle_of_attack = std::atan2(own[1], std::abs(own[0]));
    FileBody result = body_of_outline(table, settings);
    result.warnings.insert(result.warnings.begin(), warnings.begin(), warnings.end());
    return result;
  }
} // namespace mdgice::internal
