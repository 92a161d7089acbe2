#include <mdgice/geometry/curve_fit.h>

#include <mdgice/base/median.h>
#include <mdgice/geometry/arc_chain.h>
#include <mdgice/geometry/shape_fit.h>
#include <mdgice/mesh/spline.h>

#include <Eigen/Cholesky>

namespace mdgice::internal
{
  namespace
  {
    /// A piece, and the points between which it was fitted. One without a shape is yet to be made.
    struct Stretch
    {
      int first;
      int last;
      Body::Piece piece;
    };

    Body::Piece line_piece(const Point<2> &from, const Point<2> &to)
    {
      return {make_plane<2>(from, perpendicular(to - from).normalized()), {from, to}};
    }

    Body::Piece link_piece(const PlacedLink &link, const double from, const double to)
    {
      // Over the length. Projection onto a larger circle or a more slender ellipse is inexact.
      constexpr double least_turn = 1e-4;
      constexpr double most_slender = 8;
      if (std::abs(link.turn) < least_turn)
        return line_piece(link.point(from), link.point(to));

      const double radius = std::abs(link.length / link.turn);
      const double flatness = std::sqrt(std::max(0., 1 - link.eccentricity_squared));
      const bool is_ellipse = std::abs(std::log(flatness)) < std::log(most_slender);
      const int n_steps = is_ellipse ? 16 : 400;
      SplineData data = {{}, false, 1e-9 * radius, {{link.tangent(from), link.tangent(to)}}};
      for (int step = 0; step <= n_steps; ++step)
        data.points.push_back(link.point(from + (to - from) * step / n_steps));
      return {is_ellipse
                  ? make_ellipsoid<2>(link.centre(), radius / flatness * Point<2>(1 / flatness, 1))
                  : fit_spline(data),
              data.points};
    }

    /// The stagnation heating follows the mean curvature over this turn from the nose.
    constexpr double nose_turn = 20 * degrees;

    /// The mean radius of the convex links within that turn; zero if there are none.
    double nose_radius(const ArcChain &chain)
    {
      double length = 0;
      double turn = 0;
      for (const PlacedLink &link : place_links(chain))
      {
        const double first = std::remainder(pi / 2 - link.heading, 2 * pi);
        if (link.turn >= 0)
          continue;
        const double from = std::clamp(first / link.turn, 0., 1.);
        const double to = std::clamp((first - nose_turn) / link.turn, 0., 1.);
        length += (link.point(to) - link.point(from)).norm();
        turn += (from - to) * link.turn;
      }
      return turn > degrees ? length / turn : 0;
    }

    /// From the covariance of the fit, with the scatter of its own misses.
    double chain_doubt(const ChainFit &fit, const double tolerance)
    {
      const double radius = nose_radius(fit.chain);
      if (radius == 0)
        return 0;
      constexpr double increment = 1e-7;
      const int n = fit.chain.n_parameters();
      Vector slopes(n);
      for (int parameter = 0; parameter < n; ++parameter)
        slopes[parameter] =
            (nose_radius(fit.chain.moved(increment * Vector::Unit(n, parameter))) / radius - 1) /
            increment;
      const Matrix jacobian = fit.sensitivities();
      Matrix normal = jacobian.transpose().lazyProduct(jacobian);
      normal.diagonal().array() += 1e-14 * normal.diagonal().mean();
      const Eigen::Index n_redundant = fit.misses.size() - n;
      const double variance = n_redundant > 0 ? fit.misses.squaredNorm() / double(n_redundant)
                                              : tolerance * tolerance / 12;
      return std::sqrt(variance * slopes.dot(normal.ldlt().solve(slopes)));
    }

    /// A spline through every other point shows how well the points tell that curvature.
    double spline_doubt(const Shape<2> &shape, SplineData data)
    {
      const Polyline all = data.points;
      const auto nose = all.begin() + foremost(all, {1, 0});
      if (nose == all.begin() || nose + 1 == all.end())
        return 0;
      data.points.clear();
      for (auto point = all.begin(); point != all.end(); ++point)
        if (point == all.begin() || point + 1 == all.end() || (point - nose) % 2 == 0)
          data.points.push_back(*point);
      const ShapePointer<2> coarse = fit_spline(data);

      Point<2> position = *nose;
      const auto slope = [&](const Shape<2> &own)
      { return std::asin(std::abs(own.project(position).normal[1])); };
      constexpr int steps_between = 16;
      for (auto point = nose; point + 1 != all.end() && slope(shape) < nose_turn; ++point)
        for (int step = 1; step <= steps_between && slope(shape) < nose_turn; ++step)
          position = *point + (point[1] - *point) * step / steps_between;
      // The curvature of a quintic converges at fourth order, but scatter does not fall so fast.
      const double turn = std::max(slope(shape), degrees);
      const double change = std::abs(slope(*coarse) - slope(shape)) / turn;
      const double scatter = data.tolerance / std::sqrt(3) / ((position - *nose).norm() * turn);
      return change / 15 + (scatter < change / 2 ? scatter : change / 2);
    }

    struct Fitter
    {
      const Outline &outline;
      const Segmentation &segmentation;
      const Polyline &points = outline.points;
      const std::vector<Segment> &segments = segmentation.segments;
      double tolerance = segmentation.tolerance;
      std::vector<Stretch> stretches = {};
      FittedCurve result = {{}, points, tolerance, segmentation.is_noisy};

      FittedCurve fit()
      {
        // A chain can explain a few gaps in a row, and its search takes the cube of its length.
        constexpr std::ptrdiff_t most_gaps = 4;
        constexpr std::ptrdiff_t most_links = 30;
        const auto is_designed = [](const Segment &own)
        { return own.kind != CurveKind::gap && own.kind != CurveKind::free; };
        auto start = segments.begin();
        for (auto next = start; next != segments.end();)
        {
          const auto end = std::find_if(next, segments.end(), is_designed);
          const bool is_free =
              end - next > most_gaps ||
              std::any_of(next, end,
                          [](const Segment &own) { return own.kind == CurveKind::free; });
          if (is_free || next - start >= most_links)
          {
            add_chain({start, next});
            start = is_free ? end : next;
          }
          if (is_free)
            add_unshaped(next->first, end[-1].last);
          next = end + (end == segments.end() ? 0 : 1);
        }
        add_chain({start, segments.end()});

        for (std::size_t index = 0; index < stretches.size(); ++index)
          if (stretches[index].piece.shape)
            add_piece(stretches[index].piece);
          else
            split_at_corners(index);
        return result;
      }

      void add_unshaped(const int first, const int last)
      {
        if (stretches.empty() || stretches.back().piece.shape)
          stretches.push_back({first, last, {}});
        stretches.back().last = last;
      }

      void add_chain(const std::vector<Segment> &own)
      {
        if (own.empty())
          return;
        const int first = own[0].first;
        const bool starts_on_axis = outline.starts_on_axis && first == 0;
        const ChainFit fit = simplest_chain(own, points, tolerance, starts_on_axis);
        result.nose_doubt = std::max(result.nose_doubt, chain_doubt(fit, tolerance));

        const std::vector<PlacedLink> links = place_links(fit.chain);
        const auto nearest = [&](const Point<2> &junction, const int from)
        {
          const Polyline rest(&points[from], &points[own.back().last] + 1);
          return from + index_of_least(rest, [&](const Point<2> &point)
                                       { return (point - junction).norm(); });
        };
        const auto [last_link, last_fraction] = fit.feet.back();
        for (int index = fit.feet[0].first * int(!starts_on_axis), from = first; index <= last_link;
             ++index)
        {
          const PlacedLink &link = links[index];
          const int to = index == last_link ? own.back().last : nearest(link.point(1), from);
          const double start =
              index == fit.feet[0].first && !starts_on_axis ? fit.feet[0].second : 0;
          const double end = index == last_link ? last_fraction : 1;
          if (link.kind == CurveKind::gap && to > from)
            add_unshaped(from, to);
          else if ((end - start) * link.length > tolerance / 100)
            stretches.push_back({from, to, link_piece(link, start, end)});
          from = to;
        }
      }

      /// Pieces of two chains meet only within the tolerance.
      void add_piece(Body::Piece piece)
      {
        if (!result.pieces.empty())
          piece.points[0] = result.pieces.back().points.back();
        result.pieces.push_back(std::move(piece));
      }

      /// A corner turns much more than the curvature next to it explains. A table may also give a
      /// straight flank by its ends: a step that is much longer than those beside it.
      bool ends_a_piece(const int index, const int first, const int last) const
      {
        // Neither the curvature of a smooth curve nor a graded spacing triples in one step.
        constexpr double clear_lead = 3;
        constexpr double least_corner = 0.5 * degrees;
        const double turn = clear_turning(points, index, tolerance);
        double nearby = 0;
        for (const int side : {-1, 1})
        {
          const int other =
              index + side > first && index + side < last ? index + side : index - 2 * side;
          if (other > first && other < last)
            nearby = std::max(nearby, std::abs(curvature(points, other)));
          if (const int behind = index - 2 * side;
              behind >= 0 && behind < static_cast<int>(points.size()) &&
              turn < std::abs(turning(points, index - side)) &&
              (points[index + side] - points[index]).norm() >
                  clear_lead * (points[index] - points[behind]).norm())
            return true;
        }
        // Between two points of inflection the nearest points have no curvature.
        if (index - 2 > first && index + 2 < last)
          nearby = std::max(nearby, std::min(std::abs(curvature(points, index - 2)),
                                             std::abs(curvature(points, index + 2))) /
                                        2);
        const double reach = (step_length(points, index - 1) + step_length(points, index)) / 2;
        return turn > std::min(sharpest_smooth_turn, clear_lead * nearby * reach + least_corner);
      }

      void split_at_corners(const std::size_t index)
      {
        const Stretch &own = stretches[index];
        const Body::Piece *after =
            index + 1 < stretches.size() ? &stretches[index + 1].piece : nullptr;
        for (int from = own.first, to = from + 1; to <= own.last; ++to)
        {
          if (to < own.last && !ends_a_piece(to, own.first, own.last))
            continue;
          Polyline part(&points[from], &points[to] + 1);
          std::array<std::optional<Point<2>>, 2> normals;
          if (!result.pieces.empty())
          {
            part[0] = result.pieces.back().points.back();
            normals[0] = result.pieces.back().shape->project(part[0]).normal;
          }
          else if (outline.mirrors[0] || outline.starts_on_axis)
            normals[0] = perpendicular(outline.mirrors[0].value_or(Point<2>::UnitY()));
          if (to < own.last)
            normals[1] = perpendicular(points[to + 1] - points[to]).normalized();
          else if (after != nullptr)
          {
            part.back() = after->points[0];
            normals[1] = after->shape->project(part.back()).normal;
          }
          else if (outline.mirrors[1])
            normals[1] = perpendicular(*outline.mirrors[1]);
          add_piece(part.size() == 2 ? line_piece(part[0], part[1]) : spline_piece(part, normals));
          from = to;
        }
      }

      /// The spline takes up its neighbours' normals where it nearly has them anyway.
      Body::Piece spline_piece(const Polyline &part,
                               const std::array<std::optional<Point<2>>, 2> &normals)
      {
        // Points that lie closer together than their scatter tell no direction.
        SplineData data = {{part[0]}, false, tolerance, {}};
        for (auto point = part.begin() + 1; point + 1 != part.end(); ++point)
          if (std::min((*point - data.points.back()).norm(), (*point - part.back()).norm()) >
              2 * tolerance)
            data.points.push_back(*point);
        data.points.push_back(part.back());
        const Polyline kept = data.points;
        const int last = static_cast<int>(kept.size()) - 1;
        if (last == 1)
          return line_piece(kept[0], kept[1]);

        // A free spline's end is off by a few degrees, and by more the coarser its points are.
        const ShapePointer<2> free = fit_spline(data);
        const bool is_nose = outline.starts_on_axis && result.pieces.empty();
        for (const int end : {0, 1})
        {
          const double doubt =
              3 * degrees +
              std::min(std::abs(turning(kept, end == 0 ? 1 : last - 1)) / 2, 30 * degrees);
          const Point<2> step = end == 0 ? kept[1] - kept[0] : kept[last] - kept[last - 1];
          if (const std::optional<Point<2>> &normal = normals[end];
              normal && ((end == 0 && is_nose && segments[0].is_symmetric) ||
                         std::abs(cross(free->project(kept[end * last]).normal, *normal)) < doubt))
            data.tangents[end] = std::copysign(1., cross(*normal, step)) * perpendicular(*normal);
        }
        if (is_nose && data.tangents[0])
          add_mirror_image(data);

        Body::Piece piece = {fit_spline(data), kept};
        result.nose_doubt = std::max(result.nose_doubt, spline_doubt(*piece.shape, data));
        if (is_nose && data.points.size() > kept.size())
          piece.points[0] = {piece.shape->project({kept[0][0], 0}).point[0], 0};
        return piece;
      }

      /// Across the axis a spline is even, and so has a better curvature there than at an end.
      void add_mirror_image(SplineData &data) const
      {
        Polyline image(data.points.rbegin(), data.points.rend());
        if (image.back()[1] < tolerance)
        {
          image.pop_back();
          data.points[0][1] = 0;
        }
        for (Point<2> &point : image)
          point[1] = -point[1];
        data.points.insert(data.points.begin(), image.begin(), image.end());
        data.tangents[0] = data.tangents[1];
        if (data.tangents[0])
          (*data.tangents[0])[0] *= -1;
      }
    };

    /// If a curve was cut into many straight facets and these into steps, only the ends of the
    /// facets lie on it. Returns those, or else nothing.
    Polyline facet_ends(const Polyline &points, const std::vector<Segment> &segments)
    {
      // Fewer lines, or sharper turns than those of a dodecagon, are a design.
      constexpr std::size_t least_facets = 6;
      constexpr double sharpest_facets = 31 * degrees;
      // Over the median. A longer line is a straight part of the body.
      constexpr double longest_ratio = 4;

      std::vector<double> lengths;
      std::vector<double> turns;
      for (const Segment &segment : segments)
        if (segment.kind == CurveKind::line)
        {
          lengths.push_back((segment.ends[1] - segment.ends[0]).norm());
          if (segment.first > 0)
            turns.push_back(
                std::abs(angle_between((&segment)[-1].tangents[1], segment.tangents[0])));
        }
      if (lengths.size() < least_facets || 4 * lengths.size() < 3 * segments.size() ||
          median(turns) > sharpest_facets)
        return {};

      Polyline ends = {points[0]};
      for (const Segment &segment : segments)
      {
        const bool is_facet =
            segment.kind == CurveKind::line &&
            (segment.ends[1] - segment.ends[0]).norm() <= longest_ratio * median(lengths);
        ends.insert(ends.end(), &points[is_facet ? segment.last : segment.first + 1],
                    &points[segment.last] + 1);
      }
      return ends;
    }
  } // namespace

  FittedCurve fit_curve(Outline outline)
  {
    const auto segment = [&]
    {
      return segment_points(outline.points, outline.rounding, outline.coarsest,
                            outline.starts_on_axis);
    };
    Segmentation segmentation = segment();
    if (Polyline ends = facet_ends(outline.points, segmentation.segments);
        !ends.empty() && !segmentation.is_noisy)
    {
      outline.points = std::move(ends);
      segmentation = segment();
    }
    return Fitter{outline, segmentation}.fit();
  }

  Body::Piece scaled_piece(const Body::Piece &piece, const Point<2> &origin, const double radius)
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
      const int n = 1 + static_cast<int>(std::abs(angle) / degrees);
      for (int step = 1; step <= n; ++step)
        result.points.push_back(shape.project(from + (to - from) * step / n).point);
    }
    result.points.back() = scaled(piece.points.size() - 1);
    return result;
  }
} // namespace mdgice::internal
