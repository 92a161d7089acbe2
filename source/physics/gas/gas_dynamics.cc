#include <mdgice/physics/gas/gas_dynamics.h>

#include <boost/math/tools/toms748_solve.hpp>

namespace mdgice::internal
{
  namespace
  {
    constexpr int iteration_limit = 100;

    /// Not a number unless the function changes its sign between the bounds.
    double find_root(const std::function<double(double)> &function, const double low,
                     const double high)
    {
      const double at_low = function(low);
      const double at_high = function(high);
      if (!(at_low * at_high <= 0))
        return NAN;
      std::uintmax_t iterations = iteration_limit;
      const auto [left, right] = boost::math::tools::toms748_solve(
          function, low, high, at_low, at_high, boost::math::tools::eps_tolerance<double>(),
          iterations);
      return (left + right) / 2;
    }

    enum class Along
    {
      pressure,
      enthalpy
    };

    /// Integrates drho = dp / a^2 and de = p / rho^2 drho, where dp = rho dh, over a `change` in
    /// the logarithm of the pressure or the enthalpy. In logarithms a perfect gas has constant
    /// slopes, so Runge and Kutta's method is exact for it.
    GasState<> follow_isentrope(const GasModel &gas, GasState<> state, const Along variable,
                                const double change)
    {
      if (!std::isfinite(change))
        return {NAN, NAN};
      using Slopes = std::array<double, 2>;
      const auto moved = [](const GasState<> &from, const Slopes &slopes, const double step)
      {
        return GasState<>{from.density * std::exp(step * slopes[0]),
                          from.energy * std::exp(step * slopes[1])};
      };
      const auto slopes_at = [&](const GasState<> &at) -> Slopes
      {
        const double flow_work = gas.pressure(at.density, at.energy) / at.density;
        const double compression = (flow_work + (variable == Along::enthalpy ? at.energy : 0)) /
                                   std::pow(gas.sound_speed(at.density, at.energy), 2);
        return {{compression, compression * flow_work / at.energy}};
      };

      // Either changes the energy by about 3%.
      constexpr double pressure_step = 0.15;
      constexpr double enthalpy_step = 0.03;
      const double longest_step = variable == Along::pressure ? pressure_step : enthalpy_step;
      const int n_steps = gas.is_perfect() ? 1 : 1 + int(std::abs(change) / longest_step);
      const double step = change / n_steps;
      for (int i = 0; i < n_steps; ++i)
      {
        const Slopes first = slopes_at(state);
        const Slopes second = slopes_at(moved(state, first, step / 2));
        const Slopes third = slopes_at(moved(state, second, step / 2));
        const Slopes fourth = slopes_at(moved(state, third, step));
        const auto mean = [&](const int k)
        { return (first[k] + 2 * (second[k] + third[k]) + fourth[k]) / 6; };
        state = moved(state, {{mean(0), mean(1)}}, step);
      }
      return state;
    }
  } // namespace

  /// Iterates on p / (rho e), which varies slowly, and not at all in a perfect gas.
  GasState<> state_at_enthalpy(const GasModel &gas, const double pressure, const double enthalpy)
  {
    constexpr double tolerance = 1e-14;
    GasState<> state = {pressure / enthalpy, enthalpy};
    for (int iteration = 0; iteration < iteration_limit; ++iteration)
    {
      const GasState<> last = state;
      const double ratio = gas.pressure(last.density, last.energy) / (last.density * last.energy);
      state.energy = enthalpy / (1 + ratio);
      state.density = pressure / (ratio * state.energy);
      if (std::abs(state.density / last.density - 1) < tolerance)
        break;
    }
    return state;
  }

  GasState<> isentrope_to_pressure(const GasModel &gas, const GasState<> &start,
                                   const double pressure)
  {
    return follow_isentrope(gas, start, Along::pressure,
                            std::log(pressure / gas.pressure(start.density, start.energy)));
  }

  GasState<> isentrope_to_enthalpy(const GasModel &gas, const GasState<> &start,
                                   const double enthalpy)
  {
    return follow_isentrope(gas, start, Along::enthalpy,
                            std::log(enthalpy / gas.enthalpy(start.density, start.energy)));
  }

  GasState<> isentrope_to_mach_number(const GasModel &gas, const GasState<> &reservoir,
                                      const double mach)
  {
    const double total = gas.enthalpy(reservoir.density, reservoir.energy);
    const auto state_after = [&](const double change)
    { return follow_isentrope(gas, reservoir, Along::enthalpy, change); };
    const auto miss = [&](const double change)
    {
      const GasState<> state = state_after(change);
      return std::sqrt(-2 * total * std::expm1(change)) /
                 gas.sound_speed(state.density, state.energy) -
             mach;
    };
    // h_total / h = 1 + (a^2 / h) M^2 / 2, and no gas has an a^2 / h of 4.
    return state_after(find_root(miss, -std::log(1 + 2 * mach * mach), 0));
  }

  /// Rankine and Hugoniot's conditions give the pressure and the enthalpy for any specific volume.
  /// The shock's volume is that at which the gas has this pressure.
  GasState<> behind_shock(const Flow &flow, const double normal_speed)
  {
    const GasModel gas(flow);
    const double square = normal_speed * normal_speed;
    const double energy_ahead = flow.freestream_energy();
    const double pressure_ahead = gas.pressure(1., energy_ahead);
    const auto state_at = [&](const double volume)
    {
      return GasState<>{1 / volume,
                        energy_ahead + (1 - volume) * (pressure_ahead + square * (1 - volume) / 2)};
    };
    // The division removes the root at which nothing jumps.
    const auto miss = [&](const double volume)
    {
      const GasState<> state = state_at(volume);
      return (gas.pressure(state.density, state.energy) - pressure_ahead) / (1 - volume) - square;
    };
    constexpr double weakest = 1 - 1e-6;
    if (!(miss(weakest) < 0))
      return state_at(1);
    // A dense gas has a least volume, so the search comes down from the freestream's.
    double strongest = 0.5;
    while (miss(strongest) < 0)
      strongest /= 2;
    return state_at(find_root(miss, strongest, weakest));
  }

  GasState<> pitot_state(const Flow &flow)
  {
    return isentrope_to_enthalpy(GasModel(flow), behind_shock(flow, 1), flow.total_enthalpy());
  }

  NormalShock::NormalShock(const Flow &flow)
  {
    const GasModel gas(flow);
    const GasState<> shocked = behind_shock(flow, 1);
    const GasState<> pitot = isentrope_to_enthalpy(gas, shocked, flow.total_enthalpy());
    density = shocked.density;
    pressure = gas.pressure(shocked.density, shocked.energy) / flow.freestream_pressure();
    pitot_density = pitot.density;
    pitot_pressure = gas.pressure(pitot.density, pitot.energy) / flow.freestream_pressure();
    pitot_pressure_coefficient = 2 * (pitot_pressure - 1) * flow.freestream_pressure();
  }
} // namespace mdgice::internal
