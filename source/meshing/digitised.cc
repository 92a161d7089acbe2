#include <mdgice/base/median.h>
#include <mdgice/base/text.h>
#include <mdgice/mesh/spline.h>
#include <mdgice/meshing/arc_chain.h>
#include <mdgice/meshing/digitised.h>
#include <mdgice/meshing/shape_fit.h>

#include <algorithm>
#include <set>

namespace mdgice::internal
{
  namespace
  {
    using Kind = ArcChain::Kind;

    /// More points than this add little but time.
    constexpr std::size_t most_points = 250;

    /// The sides of the polygon from which the search starts, and the links that may remain.
    constexpr std::size_t most_sides = 9;
    constexpr std::size_t most_links = 9;

    /// Iterations to compare candidates, and to finish one.
    constexpr int few_iterations = 5;
    constexpr int many_iterations = 60;

    /// In standard deviations. A point that is further from the polygon shows a bend, not noise.
    constexpr double polygon_tolerance = 3;

    /// The same for the mean distance from a chain that fits. The scatter of a few points is known
    /// only to a factor of two.
    constexpr double largest_mean_shift = 2.5;

    /// Every so many of the points, the last included.
    Polyline thinned(const Polyline &points, const std::size_t most)
    {
      const std::size_t stride = (points.size() + most - 1) / most;
      Polyline result;
      for (std::size_t i = 0; i + stride / 2 + 1 < points.size(); i += stride)
        result.push_back(points[i]);
      result.push_back(points.back());
      return result;
    }

    /// The fourth divided difference of the five points around one, over what noise of unit
    /// deviation makes it. A smooth curve adds little to this, and a circle nothing.
    double zigzag(const Polyline &points, const int middle)
    {
      std::array<double, 5> s{};
      for (int i = 1; i < 5; ++i)
        s[i] = s[i - 1] + step_length(points, middle + i - 3);
      double variance = 0;
      for (const double own : s)
      {
        double product = 1;
        for (const double other : s)
          product *= other == own ? 1 : own - other;
        variance += 1 / (product * product);
      }
      const double here = curvature(points, middle);
      const double difference = (curvature(points, middle + 1) - here) / (s[4] - s[1]) -
                                (here - curvature(points, middle - 1)) / (s[3] - s[0]);
      return difference / (2 * s[4] * std::sqrt(variance));
    }

    double scatter_of(const Polyline &points)
    {
      std::vector<double> zigzags;
      int n_extrema = 0;
      double previous_rise = 0;
      for (int i = 2; i + 2 < static_cast<int>(points.size()); ++i)
      {
        // Along an axis a line may be exact though the rest is not.
        const Point<2> span = points[i + 2] - points[i - 2];
        if (span[0] * span[1] != 0 && std::isfinite(zigzag(points, i)))
          zigzags.push_back(zigzag(points, i));
      }
      std::vector<double> sizes(zigzags.size());
      std::transform(zigzags.begin(), zigzags.end(), sizes.begin(),
                     [](const double own) { return std::abs(own); });
      constexpr int least_extrema = 4;
      if (sizes.size() < least_extrema)
        return 0;

      const double deviation = median(sizes) / median_of_normal_error;

      // The curvature of a design has few extrema. Noise makes most points one.
      constexpr double least_share = 0.4;
      constexpr double least_rise = 0.2;
      for (int i = 1; i + 2 < static_cast<int>(points.size()); ++i)
      {
        const double rise = curvature(points, i + 1) - curvature(points, i);
        if (std::abs(rise) * std::pow(step_length(points, i), 2) <= least_rise * deviation)
          continue;
        n_extrema += rise * previous_rise < 0 ? 1 : 0;
        previous_rise = rise;
      }
      return n_extrema >= least_extrema && n_extrema >= least_share * double(sizes.size())
                 ? deviation
                 : 0;
    }

    /// The corners of a polygon through some of the points, which Douglas and Peucker's rule picks.
    Polyline polygon_through(const Polyline &points, const double tolerance)
    {
      std::set<int> corners = {0, static_cast<int>(points.size()) - 1};
      while (corners.size() <= most_sides)
      {
        std::pair<double, int> farthest = {corners.size() > 2 ? tolerance : 0, -1};
        for (auto to = corners.begin(), from = to++; to != corners.end(); from = to++)
          for (int i = *from + 1; i < *to; ++i)
          {
            const Point<2> side = (points[*to] - points[*from]).normalized();
            farthest = std::max(farthest, {std::abs(cross(side, points[i] - points[*from])), i});
          }
        if (farthest.second < 0)
          break;
        corners.insert(farthest.second);
      }
      Polyline polygon;
      for (const int corner : corners)
        polygon.push_back(points[corner]);
      return polygon;
    }

    /// The polygon with its corners rounded. It has links to spare.
    ArcChain rounded_polygon(const Polyline &polygon, const bool is_half)
    {
      // Over its side. Two roundings that leave less of it meet.
      constexpr double shortest_line = 1e-3;
      const Point<2> first_side = polygon[1] - polygon[0];
      ArcChain chain = {polygon[0], std::atan2(first_side[1], first_side[0]), is_half, {}, 0};
      double used = 0;
      if (is_half)
      {
        used = first_side.norm() / 2;
        chain.links.push_back({Kind::arc, used, chain.heading - pi / 2});
        chain.start[1] = 0;
        chain.heading = pi / 2;
      }
      const int last = static_cast<int>(polygon.size()) - 1;
      for (int corner = 1; corner <= last; ++corner)
      {
        const double side = step_length(polygon, corner - 1);
        const double reach = corner == last ? 0 : std::min(side, step_length(polygon, corner)) / 2;
        if (const double straight = side - used - reach; straight > shortest_line * side)
          chain.links.push_back({Kind::line, straight, 0});
        used = reach;
        if (corner == last)
          break;
        const double turn = turning(polygon, corner);
        chain.links.push_back(
            {Kind::arc, turn == 0 ? 2 * reach : reach * turn / std::tan(turn / 2), turn});
      }
      return chain;
    }

    /// The arc length of the nearest of some places along the chain, for each point.
    Vector first_feet(const ArcChain &chain, const Polyline &points)
    {
      constexpr int places_per_link = 8;
      const ChainTrace trace(chain);
      Vector feet(points.size());
      Vector distances = Vector::Constant(feet.size(), std::numeric_limits<double>::infinity());
      double length = 0;
      for (const ArcChain::Link &link : chain.links)
        for (int place = 0; place < places_per_link;
             ++place, length += link.length / places_per_link)
          for (int i = 0; i < feet.size(); ++i)
            if (const double distance = (trace.at(length).point - points[i]).norm();
                distance < distances[i])
            {
              distances[i] = distance;
              feet[i] = length;
            }
      return feet;
    }

    /// Schwarz's criterion with the correction for small samples; the lower the better. A parameter
    /// that only fits noise gains 5 once in forty times.
    double score(const ChainFit &fit)
    {
      constexpr double price = 5;
      const auto n = static_cast<double>(fit.misses.size());
      const double p = fit.chain.n_parameters();
      if (2 * p > n || !fit.misses.allFinite())
        return std::numeric_limits<double>::infinity();
      return n * std::log(fit.misses.squaredNorm()) + price * p * n / (n - p - 1);
    }

    /// Joins the two neighbours whose joint matters least.
    ChainFit with_fewer_links(const ChainFit &fit, const Polyline &points)
    {
      std::optional<ChainFit> best;
      for (std::size_t joint = 1; joint < fit.chain.links.size(); ++joint)
      {
        ArcChain chain = fit.chain;
        ArcChain::Link &link = chain.links[joint - 1];
        link = {Kind::arc, link.length + chain.links[joint].length,
                link.turn + chain.links[joint].turn};
        chain.links.erase(chain.links.begin() + joint);
        ChainFit trial = fit_chain(chain, fit.feet, points, few_iterations);
        if (!best || trial.misses.squaredNorm() < best->misses.squaredNorm())
          best = std::move(trial);
      }
      return best.value_or(fit);
    }

    /// The link in which the chain heads along +y.
    std::size_t nose_link(const ArcChain &chain)
    {
      std::size_t link = 0;
      for (double heading = chain.heading; link + 1 < chain.links.size(); ++link)
        if (heading += chain.links[link].turn; chain.starts_on_axis || heading <= pi / 2)
          break;
      return link;
    }

    /// Makes lines of arcs, and a conic of the nose, where that scores better.
    ChainFit with_best_kinds(ChainFit fit, const Polyline &points)
    {
      const auto attempt = [&](const std::size_t link, const Kind kind)
      {
        ArcChain chain = fit.chain;
        chain.links[link].kind = kind;
        chain.links[link].turn *= kind == Kind::line ? 0 : 1;
        ChainFit trial = fit_chain(chain, fit.feet, points, many_iterations);
        if (score(trial) < score(fit))
          fit = std::move(trial);
      };
      for (std::size_t link = fit.chain.links.size(); link-- > 0;)
        if (fit.chain.links[link].kind == Kind::arc)
          attempt(link, Kind::line);
      if (const std::size_t nose = nose_link(fit.chain); fit.chain.links[nose].kind == Kind::arc)
        attempt(nose, Kind::conic);
      return fit;
    }

    /// Starts with too many links, and takes them away one by one.
    std::optional<ChainFit> best_chain(const Polyline &points, const double scatter,
                                       const bool is_half)
    {
      const ArcChain first =
          rounded_polygon(polygon_through(points, polygon_tolerance * scatter), is_half);
      ChainFit fit = fit_chain(first, first_feet(first, points), points, few_iterations);
      std::optional<ChainFit> best;
      for (std::size_t n_links = first.links.size(); n_links > 0; --n_links)
      {
        if (n_links <= most_links)
        {
          fit = fit_chain(fit.chain, fit.feet, points, many_iterations);
          ChainFit candidate = with_best_kinds(fit, points);
          if (score(candidate) < (best ? score(*best) : std::numeric_limits<double>::infinity()))
            best = std::move(candidate);
        }
        fit = with_fewer_links(fit, points);
      }
      return best;
    }

    /// A link as points of it, with its tangents.
    struct Stretch
    {
      Kind kind;
      SplineData data;
    };

    std::vector<Stretch> stretches_of(const ChainFit &fit)
    {
      constexpr int n_steps = 64;
      // Over the chain's length. A link that has shrunk below this is a corner.
      constexpr double shortest_link = 1e-4;
      // Over the link's length: how closely a spline is to follow a conic.
      constexpr double precision = 1e-6;

      const ChainTrace trace(fit.chain);
      const double first = fit.chain.starts_on_axis ? 0 : fit.feet.minCoeff();
      const double last = fit.feet.maxCoeff();
      std::vector<Stretch> stretches;
      double from = first;
      double end = 0;
      for (const ArcChain::Link &link : fit.chain.links)
      {
        end += link.length;
        const double to = &link == &fit.chain.links.back() ? last : std::min(end, last);
        if (to - from <= shortest_link * (last - first))
          continue;
        SplineData data = {
            {}, false, precision * (to - from), {{trace.at(from).tangent, trace.at(to).tangent}}};
        for (int step = 0; step <= n_steps; ++step)
          data.points.push_back(trace.at(from + (to - from) * step / n_steps).point);
        stretches.push_back({link.kind, data});
        from = to;
      }
      return stretches;
    }

    /// Puts the mirror image in front, and makes one of the two halves of the nose.
    void add_mirror_image(std::vector<Stretch> &stretches)
    {
      std::vector<Stretch> image(stretches.rbegin(), stretches.rend());
      for (Stretch &stretch : image)
      {
        SplineData &data = stretch.data;
        std::reverse(data.points.begin(), data.points.end());
        std::swap(data.tangents[0], data.tangents[1]);
        for (Point<2> &point : data.points)
          point[1] = -point[1];
        for (std::optional<Point<2>> &tangent : data.tangents)
          if (tangent)
            (*tangent)[0] = -(*tangent)[0];
      }
      SplineData &nose = stretches[0].data;
      nose.points.insert(nose.points.begin(), image.back().data.points.begin(),
                         image.back().data.points.end() - 1);
      nose.tangents[0] = image.back().data.tangents[0];
      stretches.insert(stretches.begin(), image.begin(), image.end() - 1);
    }

    Body::Piece piece_of(const Stretch &stretch)
    {
      const SplineData &data = stretch.data;
      const ShapePointer<2> shape =
          stretch.kind == Kind::line  ? fit_plane(data.points, data.tolerance)
          : stretch.kind == Kind::arc ? fit_sphere(data.points, data.tolerance)
                                      : nullptr;
      return {shape ? shape : fit_spline(data), data.points};
    }

    std::string describe(const std::vector<Stretch> &stretches)
    {
      std::vector<std::string> parts;
      for (const auto &[kind, name] :
           {std::pair(Kind::conic, " conic"), {Kind::arc, " arc"}, {Kind::line, " line"}})
        if (const auto count =
                std::count_if(stretches.begin(), stretches.end(),
                              [wanted = kind](const Stretch &own) { return own.kind == wanted; }))
          parts.push_back(std::to_string(count) + name + (count > 1 ? "s" : ""));
      return join(parts, " and ");
    }
  } // namespace

  double find_scatter(const Polyline &points)
  {
    // Curvature tells of the noise only where the points lie well further apart than that.
    constexpr double least_spacing = 8;
    constexpr std::size_t least_points = 30;
    for (Polyline some = thinned(points, most_points);; some = thinned(some, some.size() / 2 + 1))
    {
      const double scatter = scatter_of(some);
      std::vector<double> steps(some.size() - 1);
      for (std::size_t i = 0; i < steps.size(); ++i)
        steps[i] = step_length(some, static_cast<int>(i));
      if (some.size() < 2 * least_points || median(steps) >= least_spacing * scatter)
        return scatter;
    }
  }

  std::optional<SmoothedOutline> smooth_outline(const Polyline &points, const double scatter,
                                                const bool is_half)
  {
    const Polyline some = thinned(points, most_points);
    const std::optional<ChainFit> fit = best_chain(some, scatter, is_half);
    if (!fit)
      return {};
    SmoothedOutline result;
    result.mean_shift = fit->misses.norm() / std::sqrt(double(some.size()));
    result.largest_shift = fit->misses.cwiseAbs().maxCoeff();
    std::vector<Stretch> stretches = stretches_of(*fit);
    if (result.mean_shift > largest_mean_shift * scatter || stretches.empty())
      return {};
    result.description = describe(stretches);
    if (is_half)
      add_mirror_image(stretches);
    for (const Stretch &stretch : stretches)
      result.pieces.push_back(piece_of(stretch));
    return result;
  }
} // namespace mdgice::internal
