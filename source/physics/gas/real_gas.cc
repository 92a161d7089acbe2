#include <mdgice/physics/gas/real_gas.h>

#include <cmath>

namespace mdgice
{
  using internal::Expansion;
  using internal::GasState;

  Expansion RealGas::operator()(const Property property, const double density,
                                const double energy) const
  {
    const Expansion own = logarithm(property, std::log(density), std::log(energy));
    const double value = std::exp(own.value);
    const auto [x, y] = own.slope;
    const auto [xx, xy, yy] = own.curvature;
    const double per_density = 1 / density;
    const double per_energy = 1 / energy;
    return {value,
            {{value * x * per_density, value * y * per_energy}},
            {{value * (xx + x * (x - 1)) * per_density * per_density,
              value * (xy + x * y) * per_density * per_energy,
              value * (yy + y * (y - 1)) * per_energy * per_energy}}};
  }

  /// a^2 = dp/drho along an isentrope, on which de = p / rho^2 drho.
  double RealGas::sound_speed(const double density, const double energy) const
  {
    const Expansion p = (*this)(pressure, density, energy);
    return std::sqrt(p.slope[0] + p.value / (density * density) * p.slope[1]);
  }

  /// ln p is nearly linear in ln rho, so Newton's method needs no safeguard.
  Expansion RealGas::log_density(const double log_pressure, const double log_energy) const
  {
    constexpr int most_steps = 20;
    constexpr double last_step = 1e-7;
    double root = log_pressure - log_energy;
    Expansion p;
    double step = 1;
    for (int count = 0; count < most_steps && std::abs(step) > last_step; ++count)
    {
      p = logarithm(pressure, root, log_energy);
      step = (log_pressure - p.value) / p.slope[0];
      root += step;
    }
    const auto [xx, xy, yy] = p.curvature;
    const double by_pressure = 1 / (p.slope[0] + xx * step);
    const double by_energy = -(p.slope[1] + xy * step) * by_pressure;
    return {root,
            {{by_pressure, by_energy}},
            {{-xx * by_pressure * by_pressure * by_pressure,
              -(xx * by_energy + xy) * by_pressure * by_pressure,
              -((xx * by_energy + 2 * xy) * by_energy + yy) * by_pressure}}};
  }

  /// Newton's method in the logarithms. A step that does not lower the miss is halved, since the
  /// temperature has plateaus where the gas dissociates.
  GasState<> RealGas::state_at(const double given_pressure, const double given_temperature) const
  {
    constexpr int evaluation_limit = 200;
    constexpr double tolerance = 1e-13;
    // It starts from a perfect gas with the gas constant and the specific heat of air.
    std::array<double, 2> point = {
        {std::log(given_pressure / (287 * given_temperature)), std::log(718 * given_temperature)}};
    std::array<double, 2> step = {};
    double least_miss = INFINITY;
    for (int evaluation = 0; evaluation < evaluation_limit; ++evaluation)
    {
      const std::array<double, 2> trial = {{point[0] + step[0], point[1] + step[1]}};
      const Expansion p = logarithm(pressure, trial[0], trial[1]);
      const Expansion t = logarithm(temperature, trial[0], trial[1]);
      const double p_miss = std::log(given_pressure) - p.value;
      const double t_miss = std::log(given_temperature) - t.value;
      const double miss = std::abs(p_miss) + std::abs(t_miss);
      if (miss < tolerance)
        return {std::exp(trial[0]), std::exp(trial[1])};
      if (!(miss < least_miss))
      {
        step = {{step[0] / 2, step[1] / 2}};
        continue;
      }
      const double determinant = p.slope[0] * t.slope[1] - p.slope[1] * t.slope[0];
      step = {{(p_miss * t.slope[1] - t_miss * p.slope[1]) / determinant,
               (t_miss * p.slope[0] - p_miss * t.slope[0]) / determinant}};
      point = trial;
      least_miss = miss;
    }
    return {NAN, NAN};
  }

  FreestreamGas RealGas::freestream_at(const double given_pressure,
                                       const double given_temperature) const
  {
    const auto [density, energy] = state_at(given_pressure, given_temperature);
    FreestreamGas result = {
        {}, density, sound_speed(density, energy), (*this)(viscosity, density, energy).value};
    result.gas.gamma = density * result.sound_speed * result.sound_speed / given_pressure;
    result.gas.real = {shared_from_this(), density,         energy, given_temperature,
                       result.sound_speed, result.viscosity};
    return result;
  }

  std::string internal::gas_name(const Flow &flow)
  {
    if (flow.gas.reactions)
      return reacting_air_name;
    return flow.gas.real ? flow.gas.real->model->describe() : "perfect";
  }
} // namespace mdgice
