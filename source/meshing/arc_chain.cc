#include <mdgice/meshing/arc_chain.h>

#include <Eigen/Cholesky>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    /// A conic is traced by arcs that turn by at most this, and are at most this share of it.
    constexpr double conic_step = 0.02;

    /// A conic with more steps than this winds round and round, and fits nothing.
    constexpr std::size_t most_steps = 1000;

    Point<2> unit_vector(const double heading)
    {
      return {std::cos(heading), std::sin(heading)};
    }

    double total_length(const ArcChain &chain)
    {
      double length = 0;
      for (const ArcChain::Link &link : chain.links)
        length += link.length;
      return length;
    }

    /// Slides each foot along the chain until its point lies on the normal there.
    ChainFit measured(ArcChain chain, Vector feet, const Polyline &points)
    {
      constexpr int most_slides = 8;
      constexpr double near_enough = 0.03;
      const ChainTrace trace(chain);
      Vector misses(feet.size());
      for (int i = 0; i < feet.size(); ++i)
        for (int slide = 0; slide < most_slides; ++slide)
        {
          const auto [foot, tangent] = trace.at(feet[i]);
          const Point<2> offset = points[i] - foot;
          misses[i] = std::copysign(offset.norm(), cross(tangent, offset));
          if (std::abs(tangent.dot(offset)) <= near_enough * offset.norm())
            break;
          feet[i] += tangent.dot(offset);
        }
      return {std::move(chain), std::move(feet), std::move(misses)};
    }

    /// How far the chain moves towards each point, for a unit change of each parameter.
    Matrix sensitivities(const ChainFit &fit)
    {
      constexpr double increment = 1e-6;
      const int n_parameters = fit.chain.n_parameters();
      const ChainTrace trace(fit.chain);
      std::vector<ChainTrace::Place> places;
      for (const double foot : fit.feet)
        places.push_back(trace.at(foot));
      Matrix jacobian(fit.feet.size(), n_parameters);
      for (int parameter = 0; parameter < n_parameters; ++parameter)
      {
        const ChainTrace other(fit.chain.moved(increment * Vector::Unit(n_parameters, parameter)));
        for (int i = 0; i < fit.feet.size(); ++i)
          jacobian(i, parameter) =
              cross(places[i].tangent, other.at(fit.feet[i]).point - places[i].point) / increment;
      }
      return jacobian;
    }
  } // namespace

  int ArcChain::n_parameters() const
  {
    // The last link's length is not among them: it reaches as far as the points do.
    int count = starts_on_axis ? 0 : 1;
    for (const Link &link : links)
      count += link.kind == Kind::line ? 1 : link.kind == Kind::arc ? 2 : 3;
    return count;
  }

  ArcChain ArcChain::moved(const Vector &step) const
  {
    // Every parameter is without dimension, and lengths stay positive.
    ArcChain result = *this;
    const double *change = step.data();
    const Point<2> normal =
        starts_on_axis ? Point<2>::UnitX() : perpendicular(unit_vector(heading));
    result.start += *change++ * total_length(*this) * normal;
    result.heading += starts_on_axis ? 0 : *change++;
    for (Link &link : result.links)
    {
      link.turn += link.kind == Kind::line ? 0 : *change++;
      result.eccentricity_squared += link.kind == Kind::conic ? *change++ : 0;
      link.length *= &link == &result.links.back() ? 1 : std::exp(std::clamp(*change++, -1., 1.));
    }
    return result;
  }

  Point<2> ChainTrace::Step::point(const double distance) const
  {
    const double half_turn = curvature * distance / 2;
    const double chord = half_turn == 0 ? distance : distance * std::sin(half_turn) / half_turn;
    return start + chord * unit_vector(heading + half_turn);
  }

  ChainTrace::ChainTrace(const ArcChain &chain)
  {
    Step step = {0, chain.start, chain.heading, 0};
    for (const ArcChain::Link &link : chain.links)
    {
      const bool is_conic = link.kind == ArcChain::Kind::conic;
      const auto curvature_at = [&](const double heading)
      {
        const double factor =
            std::max(0., 1 - chain.eccentricity_squared * std::pow(std::cos(heading), 2));
        return link.turn / link.length * (is_conic ? factor * std::sqrt(factor) : 1);
      };
      for (double left = link.length; left > 0;)
      {
        const double here = curvature_at(step.heading);
        const double distance =
            is_conic && steps.size() < most_steps
                ? std::min(left, conic_step / std::max(std::abs(here), 1 / link.length))
                : left;
        step.curvature = curvature_at(step.heading + here * distance / 2);
        steps.push_back(step);
        step = {step.length_before + distance, step.point(distance),
                step.heading + step.curvature * distance, 0};
        left -= distance;
      }
    }
    if (steps.empty())
      steps.push_back(step);
  }

  ChainTrace::Place ChainTrace::at(const double length) const
  {
    const Step &step = *(std::upper_bound(steps.begin() + 1, steps.end(), length,
                                          [](const double wanted, const Step &own)
                                          { return wanted < own.length_before; }) -
                         1);
    const double distance = length - step.length_before;
    return {step.point(distance), unit_vector(step.heading + step.curvature * distance)};
  }

  ChainFit fit_chain(ArcChain chain, Vector feet, const Polyline &points, const int n_iterations)
  {
    constexpr double damping_factor = 10;
    constexpr double least_gain = 1e-4;
    constexpr int most_retries = 8;
    // Over the square of the chain's length, which is the scale of the normal matrix.
    constexpr double first_damping = 1e-4;
    // Heavy damping makes for small gains far from the minimum too.
    constexpr int granted_iterations = 4;

    ChainFit fit = measured(std::move(chain), std::move(feet), points);
    double damping = first_damping * std::pow(total_length(fit.chain), 2);
    for (int iteration = 0; iteration < n_iterations; ++iteration)
    {
      const double before = fit.misses.squaredNorm();
      const Matrix jacobian = sensitivities(fit);
      const Matrix normal = jacobian.transpose() * jacobian;
      const Vector gradient = jacobian.transpose() * fit.misses;
      for (int retry = 0; retry < most_retries; ++retry, damping *= damping_factor)
      {
        const Matrix damped = normal + damping * Matrix::Identity(normal.rows(), normal.rows());
        ChainFit trial = measured(fit.chain.moved(damped.llt().solve(gradient)), fit.feet, points);
        if (trial.misses.squaredNorm() < before)
        {
          fit = std::move(trial);
          damping /= damping_factor;
          break;
        }
      }
      if (iteration >= granted_iterations && fit.misses.squaredNorm() > (1 - least_gain) * before)
        break;
    }
    return fit;
  }
} // namespace mdgice::internal
