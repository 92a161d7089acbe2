#include <mdgice/geometry/arc_chain.h>

#include <Eigen/Cholesky>

namespace mdgice::internal
{
  namespace
  {
    /// A conic with a unit radius at its vertex, by the angle of its normal from -x towards +y.
    Point<2> conic_point(const double angle, const double eccentricity_squared)
    {
      const double sine = std::sin(angle);
      const double cosine = std::cos(angle);
      const double root = std::sqrt(std::max(1e-12, 1 - eccentricity_squared * sine * sine));
      return {cosine > 0 ? sine * sine / (root * (root + cosine))
                         : (1 - cosine / root) / (1 - eccentricity_squared),
              sine / root};
    }

    /// The angle at which a link starts on the conic about its nearer vertex, and the factor that
    /// takes the unit conic onto it.
    std::pair<double, double> conic_frame(const PlacedLink &link)
    {
      const double half_turns = std::round((pi / 2 - link.heading - link.turn / 2) / pi);
      return {pi / 2 - link.heading - half_turns * pi,
              -std::cos(half_turns * pi) * link.length / link.turn};
    }
  } // namespace

  int ArcChain::n_parameters() const
  {
    // The last link's length is not among them: it reaches as far as the points do.
    int count = 0;
    for (const Link &link : links)
      count += 1 + int(link.kink.has_value()) + int(link.is_curved()) +
               int(link.kind == CurveKind::conic);
    return count;
  }

  ArcChain ArcChain::moved(const Vector &step) const
  {
    // Every parameter is without dimension, and lengths stay positive.
    ArcChain result = *this;
    const double *change = step.data();
    const double tilt = starts_on_axis ? 0 : links[0].kink.value_or(0);
    result.start += *change++ * links[0].length * Point<2>(std::cos(tilt), std::sin(tilt));
    for (Link &link : result.links)
    {
      if (link.kink)
        *link.kink += *change++;
      link.turn += link.is_curved() ? *change++ : 0;
      link.eccentricity_squared += link.kind == CurveKind::conic ? *change++ : 0;
      link.length *= &link == &result.links.back() ? 1 : std::exp(std::clamp(*change++, -1., 1.));
    }
    return result;
  }

  Point<2> PlacedLink::point(const double fraction) const
  {
    if (kind == CurveKind::conic)
    {
      const auto [angle, factor] = conic_frame(*this);
      return start + factor * (conic_point(angle - fraction * turn, eccentricity_squared) -
                               conic_point(angle, eccentricity_squared));
    }
    const double half_turn = fraction * turn / 2;
    return start + fraction * length * (half_turn == 0 ? 1 : std::sin(half_turn) / half_turn) *
                       tangent(fraction / 2);
  }

  Point<2> PlacedLink::tangent(const double fraction) const
  {
    return {std::cos(heading + fraction * turn), std::sin(heading + fraction * turn)};
  }

  double PlacedLink::fraction_at(const Point<2> &target) const
  {
    if (kind != CurveKind::conic)
    {
      const Point<2> offset = (target - point(0.5)) / length;
      const Point<2> along = tangent(0.5);
      return 0.5 +
             (turn == 0
                  ? along.dot(offset)
                  : std::atan2(turn * along.dot(offset), 1 - turn * cross(along, offset)) / turn);
    }
    // The gradient of y^2 - 2 x + (1 - e^2) x^2 is nearly the normal at the foot.
    const auto [angle, factor] = conic_frame(*this);
    const Point<2> own = (target - start) / factor + conic_point(angle, eccentricity_squared);
    const double foot = std::atan2(own[1], 1 - (1 - eccentricity_squared) * own[0]);
    double fraction = 0.5 + std::remainder(angle - turn / 2 - foot, 2 * pi) / turn;
    for (int step = 0; step < 2; ++step)
      fraction +=
          tangent(fraction).dot(target - point(fraction)) / length *
          std::pow(std::max(0., 1 - eccentricity_squared * std::pow(tangent(fraction)[0], 2)), 1.5);
    return fraction;
  }

  Point<2> PlacedLink::centre() const
  {
    const auto [angle, factor] = conic_frame(*this);
    return start + factor * (Point<2>(1 / (1 - eccentricity_squared), 0) -
                             conic_point(angle, eccentricity_squared));
  }

  std::vector<PlacedLink> place_links(const ArcChain &chain)
  {
    std::vector<PlacedLink> placed;
    for (const ArcChain::Link &link : chain.links)
      placed.push_back({link, placed.empty() ? chain.start : placed.back().point(1),
                        (placed.empty() ? pi / 2 : placed.back().heading + placed.back().turn) +
                            link.kink.value_or(0)});
    return placed;
  }

  ChainFit::ChainFit(ArcChain given, const Polyline &points)
      : chain(std::move(given))
      , misses(Vector::Constant(Eigen::Index(points.size()), INFINITY))
  {
    // The points are in order, so each lies near the link of the one before.
    const std::vector<PlacedLink> links = place_links(chain);
    const int last = static_cast<int>(links.size()) - 1;
    for (int index = 0; index < misses.size(); ++index)
    {
      const int before = index == 0 ? 0 : feet.back().first;
      feet.emplace_back(before, 0);
      for (int link = std::max(0, before - 1); link <= std::min(last, before + 2); ++link)
      {
        double fraction = links[link].fraction_at(points[index]);
        fraction =
            std::clamp(fraction, link == 0 && before == 0 ? -1e3 : 0, link == last ? 1e3 : 1);
        const Point<2> offset = points[index] - links[link].point(fraction);
        if (!(offset.norm() < std::abs(misses[index])))
          continue;
        feet.back() = {link, fraction};
        misses[index] = std::copysign(offset.norm(), cross(links[link].tangent(fraction), offset));
      }
    }
  }

  Matrix ChainFit::sensitivities() const
  {
    constexpr double increment = 1e-7;
    const int n_parameters = chain.n_parameters();
    const std::vector<PlacedLink> links = place_links(chain);
    Polyline positions;
    Polyline tangents;
    for (const auto &[link, fraction] : feet)
    {
      positions.push_back(links[link].point(fraction));
      tangents.push_back(links[link].tangent(fraction));
    }

    Matrix jacobian(misses.size(), n_parameters);
    for (int parameter = 0; parameter < n_parameters; ++parameter)
    {
      const std::vector<PlacedLink> moved =
          place_links(chain.moved(increment * Vector::Unit(n_parameters, parameter)));
      for (int index = 0; index < misses.size(); ++index)
        jacobian(index, parameter) =
            cross(tangents[index],
                  moved[feet[index].first].point(feet[index].second) - positions[index]) /
            increment;
    }
    return jacobian;
  }

  ChainFit fit_chain(const ArcChain &chain, const Polyline &points, const double goal)
  {
    constexpr int most_iterations = 60;
    constexpr int most_retries = 8;
    constexpr double damping_factor = 10;
    constexpr double least_gain = 1e-4;

    ChainFit fit(chain, points);
    // Over the mean diagonal of the normal matrix.
    double damping = 1e-8;
    for (int iteration = 0; iteration < most_iterations; ++iteration)
    {
      const double before = fit.misses.squaredNorm();
      const Matrix jacobian = fit.sensitivities();
      const Matrix normal = jacobian.transpose().lazyProduct(jacobian);
      const Vector gradient = jacobian.transpose().lazyProduct(fit.misses);
      for (int retry = 0; retry < most_retries; ++retry, damping *= damping_factor)
      {
        Matrix damped = normal;
        damped.diagonal().array() += damping * normal.diagonal().mean();
        if (ChainFit trial(fit.chain.moved(damped.ldlt().solve(gradient)), points);
            trial.misses.squaredNorm() < before)
        {
          fit = std::move(trial);
          damping /= damping_factor;
          break;
        }
      }
      const double after = fit.misses.squaredNorm();
      if (!(after < (1 - least_gain) * before) ||
          (iteration > 2 && after * std::pow(after / before, most_iterations / 2) > goal))
        break;
    }

    // The last link ends where the points do.
    ArcChain::Link &last = fit.chain.links.back();
    if (const auto [link, fraction] = fit.feet.back();
        &fit.chain.links[link] == &last && fraction > 0)
    {
      last.length *= fraction;
      last.turn *= fraction;
      fit = {fit.chain, points};
    }
    return fit;
  }
} // namespace mdgice::internal
