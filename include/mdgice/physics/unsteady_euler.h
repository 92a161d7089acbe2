#pragma once

#include <mdgice/physics/physics.h>

#include <Sacado_Fad_SFad.hpp>

#include <cmath>
#include <functional>

namespace mdgice::internal
{
  /// A perfect gas in a tube from x = 0 to 1, and how it starts.
  struct GasTube
  {
    struct Gas
    {
      double density;
      double velocity;
      double pressure;
    };

    double sound_speed(const Gas &gas) const
    {
      return std::sqrt(gamma * gas.pressure / gas.density);
    }

    /// It is called from several threads.
    std::function<Gas(double x)> initial;
    double gamma = 1.4;
    double end_time = 1;
  };

  /// Euler's equations on the plane (x, t), for the state (ln rho, v, ln p). The state and the
  /// balances are in units of a reference density and speed, so that they weigh alike.
  ///
  /// The one auxiliary variable is zero. Its row on the faces holds the entropy condition.
  class UnsteadyEuler : public Physics<2, 3, 1>
  {
  public:
    UnsteadyEuler(GasTube tube, const double density, const double speed)
        : tube(std::move(tube))
        , unit_density(density)
        , unit_speed(speed)
    {
    }

    State<double> state(const GasTube::Gas &gas) const
    {
      return {{std::log(gas.density / unit_density), gas.velocity / unit_speed,
               std::log(gas.pressure / (unit_density * unit_speed * unit_speed))}};
    }

    GasTube::Gas gas(const Vector &fields) const
    {
      return {unit_density * std::exp(fields[0]), unit_speed * fields[1],
              unit_density * unit_speed * unit_speed * std::exp(fields[2])};
    }

    template <typename Number>
    Flux<Number> flux(const Fields<Number> &fields) const
    {
      using std::exp;
      const Number density = exp(fields[0]);
      const Number &velocity = fields[1];
      const Number pressure = exp(fields[2]);
      const Number momentum = density * velocity;
      const Number energy = pressure / (tube.gamma - 1) + 0.5 * momentum * velocity;
      return {{{{unit_speed * momentum, density}},
               {{unit_speed * (momentum * velocity + pressure), momentum}},
               {{unit_speed * (energy + pressure) * velocity, energy}}}};
    }

    template <typename Number>
    Auxiliary<Number> constitutive_law(const State<Number> & /*state*/,
                                       const Gradient<Number> & /*gradient*/) const
    {
      return {};
    }

    /// The jump conditions also hold across an expansion shock. Only there does the velocity rise
    /// with x, and it does so in proportion to the jump, where the entropy falls with its cube.
    template <typename Number>
    void add_jump_penalty(const Gradient<Number> &jump, Auxiliary<Number> &sum) const
    {
      if (jump[1][0] < 0.)
        sum[0] += unit_speed * jump[1][0];
    }

    /// The start and the two ends are inflows. The nodes at the start must be frozen, since the
    /// initial data have no derivative.
    template <typename Number>
    Fields<Number> outside(const BoundaryKind kind, const Fields<Number> &inside,
                           const Direction<Number> &position, const Direction<Number> &normal) const
    {
      if (kind != BoundaryKind::inflow)
        return inside;
      const auto value = Sacado::ScalarValue<Number>::eval;
      const int side = static_cast<int>(std::lround(value(normal[0])));
      const State<double> given =
          state(tube.initial(side == 0 ? value(position[0]) : (side + 1) / 2.));
      if (side == 0)
        return {{given[0], given[1], given[2], inside[3]}};
      return beyond_end(side, given, inside);
    }

    /// A factor of e in density or pressure counts as 1.
    double relative_change(const State<double> &before, const State<double> &after) const
    {
      return std::max(std::abs(after[0] - before[0]), std::abs(after[2] - before[2]));
    }

    std::string equation_name(const int row) const
    {
      return std::array{"mass balance", "momentum balance", "energy balance", "entropy condition"}
          .at(row);
    }

  private:
    /// Beyond an end the gas is as `given`. Waves leave freely, and those that enter carry its
    /// invariants: v - 2a / (gamma - 1), ln(p / rho^gamma) and v + 2a / (gamma - 1). The speed of
    /// sound a in them is that of the given entropy, or hotter gas would reflect a wave as it left.
    template <typename Number>
    Fields<Number> beyond_end(const int side, const State<double> &given,
                              const Fields<Number> &inside) const
    {
      using std::exp;
      using std::log;
      const double gamma = tube.gamma;
      const double exponent = (gamma - 1) / (2 * gamma);
      const double sound_speed = std::sqrt(gamma * std::exp(given[2] - given[0]));
      const double given_part = 2 * sound_speed / (gamma - 1);
      const Number part = given_part * exp(exponent * (inside[2] - given[2]));
      State<Number> carried = {{inside[1] - part, inside[2] - gamma * inside[0], inside[1] + part}};
      const State<double> entering = {
          {given[1] - given_part, given[2] - gamma * given[0], given[1] + given_part}};
      for (int wave = 0; wave < 3; ++wave)
        if (side * (given[1] + (wave - 1) * sound_speed) < 0)
          carried[wave] = entering[wave];
      const Number log_pressure =
          given[2] + log((carried[2] - carried[0]) / (2 * given_part)) / exponent;
      return {{(log_pressure - carried[1]) / gamma, 0.5 * (carried[0] + carried[2]), log_pressure,
               inside[3]}};
    }

    GasTube tube;
    double unit_density;
    double unit_speed;
  };
} // namespace mdgice::internal
