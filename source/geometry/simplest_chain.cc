#include <mdgice/geometry/arc_chain.h>
#include <mdgice/geometry/point_sets.h>

#include <utility>

namespace mdgice::internal
{
  namespace
  {
    using Link = ArcChain::Link;

    /// Each link runs between the ends of its segment, with a kink at every junction.
    ArcChain chain_through(const std::vector<Segment> &segments, const bool starts_on_axis)
    {
      ArcChain chain = {segments[0].ends[0], starts_on_axis, {}};
      Point<2> before = Point<2>::UnitY();
      for (const Segment &segment : segments)
      {
        auto [from, to] = segment.ends;
        auto [first, last] = segment.tangents;
        if (&segment == segments.data() && starts_on_axis)
        {
          first = segment.is_symmetric ? before : first;
          from -= from[1] / std::max(first[1], 0.1) * first;
          chain.start = {from[0], 0};
        }
        PlacedLink link = {
            {segment.kind, 1, 0, angle_between(before, first), segment.eccentricity_squared},
            from,
            std::atan2(first[1], first[0])};
        if (link.is_curved())
          link.turn = angle_between(first, to - from) + angle_between(to - from, last);
        link.length = (to - from).norm() / (link.point(1) - from).norm();
        if (segment.is_symmetric)
          link.kink.reset();
        chain.links.push_back(link);
        before = last;
      }
      return chain;
    }

    /// Gives the kink at the start of a link to a curved link beside it, if there is one.
    ArcChain smoothed(ArcChain chain, const std::size_t junction)
    {
      std::vector<Link> &links = chain.links;
      if (junction >= links.size() || !links[junction].kink ||
          (junction == 0 && !chain.starts_on_axis))
        return chain;
      Link &curved =
          links[junction].is_curved() || junction == 0 ? links[junction] : links[junction - 1];
      curved.turn += curved.is_curved() ? *links[junction].kink : 0;
      links[junction].kink.reset();
      // The points now bear out a gap's direction.
      for (Link *link : {&links[junction], &links[junction - (junction > 0 ? 1 : 0)]})
        link->kind = link->kind == CurveKind::gap ? CurveKind::line : link->kind;
      return chain;
    }

    /// The neighbours grow until they meet.
    ArcChain without_link(ArcChain chain, const std::size_t index)
    {
      std::vector<Link> &links = chain.links;
      const Link gone = links[index];
      links.erase(links.begin() + std::ptrdiff_t(index));
      const bool is_inner = index > 0 && index < links.size();
      for (std::size_t other = index - (index > 0 ? 1 : 0); other <= index && other < links.size();
           ++other)
      {
        Link &link = links[other];
        const double growth = (is_inner ? 0.5 : 1) * gone.length / link.length;
        const double more_turn = link.kind == CurveKind::arc ? growth * link.turn : 0;
        link.length *= link.kind == CurveKind::conic ? 1 : 1 + growth;
        link.turn += more_turn;
        link.kind = link.kind == CurveKind::gap ? CurveKind::line : link.kind;
        if (index < links.size())
          links[index].kink = links[index].kink.value_or(0) - more_turn;
      }
      if (index < links.size())
        *links[index].kink += gone.kink.value_or(0) + gone.turn;
      return chain;
    }

    ArcChain as_one_arc(ArcChain chain, const std::size_t first, const std::size_t last)
    {
      Link &arc = chain.links[first];
      for (std::size_t index = first + 1; index <= last; ++index)
      {
        arc.length += chain.links[index].length;
        arc.turn += chain.links[index].kink.value_or(0) + chain.links[index].turn;
      }
      arc.kind = CurveKind::arc;
      arc.eccentricity_squared = 0;
      const auto begin = chain.links.begin() + 1;
      chain.links.erase(begin + std::ptrdiff_t(first), begin + std::ptrdiff_t(last));
      return chain;
    }

    ArcChain straightened(ArcChain chain, const std::size_t index)
    {
      Link &link = chain.links[index];
      for (std::size_t junction = index; junction <= index + 1 && junction < chain.links.size();
           ++junction)
        if (std::optional<double> &kink = chain.links[junction].kink)
          *kink += link.turn / 2;
        else if (Link &other =
                     chain.links[junction == index ? junction - (junction > 0 ? 1 : 0) : junction];
                 &other != &link && other.is_curved())
          other.turn += link.turn / 2;
      link = {CurveKind::line, link.length, 0, link.kink, 0};
      return chain;
    }

    ArcChain with_fillet(ArcChain chain, const std::size_t junction, const double fraction_of_side)
    {
      Link &before = chain.links[junction - 1];
      Link &after = chain.links[junction];
      const double reach = fraction_of_side * std::min(before.length, after.length);
      Link fillet = {CurveKind::arc, 2 * reach, after.kink.value_or(0), {}, 0};
      for (Link *link : {&before, &after})
      {
        const double fraction = link->kind == CurveKind::conic ? 0 : reach / link->length;
        fillet.turn += fraction * link->turn;
        link->turn *= 1 - fraction;
        link->length *= 1 - fraction;
      }
      after.kink.reset();
      chain.links.insert(chain.links.begin() + std::ptrdiff_t(junction), fillet);
      return chain;
    }

    /// The chains that differ from one in a single decision about a link, the simplest first.
    std::vector<ArcChain> variants(const ArcChain &chain, const std::size_t index)
    {
      // The points of an arc may be too few for a segment, and its junctions take a step each.
      constexpr std::size_t most_merged = 4;
      constexpr double first_turn = 0.15;
      const std::vector<Link> &links = chain.links;
      const auto is_gap = [&](const std::size_t other)
      { return other < links.size() && links[other].kind == CurveKind::gap; };
      const auto is_curved = [&](const std::size_t other)
      { return other < links.size() && links[other].is_curved(); };

      const auto is_sharp = [](const Link &link)
      { return std::abs(link.kink.value_or(0)) > sharpest_smooth_turn; };

      std::vector<ArcChain> result;
      if (links.size() > 1 && !(is_gap(index) && (is_gap(index - 1) || is_gap(index + 1))))
      {
        const ArcChain shorter = without_link(chain, index);
        result = {smoothed(shorter, index), shorter};
      }
      for (std::size_t last = std::min(index + most_merged, links.size()) - 1; last > index; --last)
        if ((last == index + 1 || (is_gap(index + 1) && is_gap(last - 1))) &&
            std::none_of(&links[index + 1], &links[last] + 1, is_sharp))
        {
          const ArcChain merged = as_one_arc(chain, index, last);
          result.insert(result.end(), {smoothed(smoothed(merged, index), index + 1), merged});
        }
      if (is_curved(index) && is_curved(index + 1) && links[index].turn * links[index + 1].turn > 0)
        result.emplace_back(as_one_arc(chain, index, index + 1)).links[index].kind =
            CurveKind::conic;
      if (links[index].kink && (is_curved(index) || is_curved(index - 1) || index == 0))
        result.push_back(smoothed(chain, index));
      if (links[index].kind == CurveKind::arc)
        result.push_back(straightened(chain, index));
      else
        result.push_back(smoothed(smoothed(as_one_arc(chain, index, index), index), index + 1));
      if (links[index].kink && index > 0)
        result.insert(result.end(),
                      {with_fillet(chain, index, 0.25), with_fillet(chain, index, 0.05)});
      // The outline may end just after a shoulder has begun.
      if (index + 1 == links.size() && std::abs(links[index].turn) < first_turn)
        for (const double fraction : {0.04, 0.15})
        {
          std::vector<Link> &longer = result.emplace_back(straightened(chain, index)).links;
          longer.push_back({CurveKind::arc, fraction * links[index].length, -first_turn, {}, 0});
          longer[index].length -= longer.back().length;
        }
      return result;
    }

    /// Some chains meet any points. A table has a point at each of its corners, unless it steps
    /// evenly round them; and an arc needs a point more than it takes to draw it.
    bool is_borne_out(const ChainFit &fit, const Polyline &points, const double tolerance)
    {
      const std::vector<PlacedLink> links = place_links(fit.chain);
      const int n = static_cast<int>(points.size());
      const auto is_like = [&](const int step, const double length)
      {
        constexpr double most_uneven = 1.6;
        return step >= 0 && step + 1 < n &&
               std::abs(std::log(step_length(points, step) / length)) < std::log(most_uneven);
      };
      for (int index = 0; index < static_cast<int>(links.size()); ++index)
      {
        const PlacedLink &link = links[index];
        const auto is_inner = [&](const std::pair<int, double> &foot)
        { return foot.first == index && std::abs(foot.second - 0.5) < 0.49; };
        const bool is_tangent =
            !link.kink && index + 1 < static_cast<int>(links.size()) && !links[index + 1].kink;
        const bool ends_evenly = !link.kink && index + 1 == static_cast<int>(links.size()) &&
                                 n > 3 && is_like(n - 3, step_length(points, n - 2)) &&
                                 is_like(n - 4, step_length(points, n - 2));
        if (link.is_curved() &&
            std::count_if(fit.feet.begin(), fit.feet.end(), is_inner) <
                (is_tangent || ends_evenly || (index == 0 && !link.kink) ? 1 : 2))
          return false;
        for (int point = 1; link.is_curved() && point + 1 < n; ++point)
          if (is_inner(fit.feet[point]) &&
              clear_turning(points, point, tolerance) > sharpest_smooth_turn)
            return false;
        if (!link.kink || index == 0)
          continue;

        const auto next =
            static_cast<int>(std::find_if(fit.feet.begin() + 1, fit.feet.end() - 1,
                                          [&](const auto &foot) { return foot.first >= index; }) -
                             fit.feet.begin());
        const double before = (points[next - 1] - link.start).norm();
        const double after = (points[next] - link.start).norm();
        if (std::min(before, after) * std::abs(*link.kink) > 4 * tolerance &&
            !(is_like(next - 2, before + after) && is_like(next, before + after)))
          return false;
      }
      return true;
    }
  } // namespace

  ChainFit simplest_chain(const std::vector<Segment> &segments, const Polyline &points,
                          const double tolerance, const bool starts_on_axis)
  {
    // A parameter that only fits noise gains over 9 variances once in 370 times.
    // What is below a hundred thousandth of the size is not worth a piece of its own.
    const double price = 9 * std::pow(std::max(tolerance, 1e-5 * extent(points)), 2) / 12;
    const auto cost = [&](const ArcChain &chain)
    {
      const auto is_conic = [](const Link &link) { return link.kind == CurveKind::conic; };
      const auto has_kink = [](const Link &link) { return link.kink.has_value(); };
      // Of two chains that fit alike, the one without a corner is the likelier design.
      return price *
             (chain.n_parameters() +
              double(std::count_if(chain.links.begin(), chain.links.end(), is_conic)) +
              0.7 * double(std::count_if(chain.links.begin(), chain.links.end(), has_kink)));
    };

    // More points than this add little to the search but time.
    constexpr int most_steps = 64;
    Polyline some = {points[segments[0].first]};
    for (const Segment &segment : segments)
      for (int index = segment.first + 1; index <= segment.last; ++index)
        if (std::min(index - segment.first, segment.last - index) < 3 ||
            index % (1 + (segment.last - segment.first) / most_steps) == 0)
          some.push_back(points[index]);

    ChainFit best = fit_chain(chain_through(segments, starts_on_axis), some);
    for (bool has_changed = true; std::exchange(has_changed, false);)
      for (std::size_t index = 0; index < best.chain.links.size(); ++index)
        for (const ArcChain &chain : variants(best.chain, index))
        {
          const double goal =
              best.misses.squaredNorm() + cost(best.chain) - cost(chain) - price / 100;
          if (goal <= 0)
            continue;
          if (ChainFit trial = fit_chain(chain, some, goal);
              trial.misses.squaredNorm() < goal && is_borne_out(trial, some, tolerance))
          {
            best = std::move(trial);
            has_changed = true;
            break;
          }
        }
    return fit_chain(best.chain, {&points[segments[0].first], &points[segments.back().last] + 1});
  }
} // namespace mdgice::internal
