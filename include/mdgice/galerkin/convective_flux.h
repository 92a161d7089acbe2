#pragma once

#include <mdgice/physics/navier_stokes.h>

/// The inviscid fluxes of the conservative form, for any gas and any number type.
namespace mdgice::internal
{
  /// The gas at one point, with what its fluxes need.
  template <int dim, typename Number>
  struct MovingGas : Primitive<dim, Number>
  {
    using Direction = std::array<Number, dim>;
    using State = std::array<Number, NavierStokes<dim>::n_states>;

    MovingGas(const NavierStokes<dim> &physics, const Primitive<dim, Number> &gas)
        : Primitive<dim, Number>(gas)
        , pressure(physics.pressure(gas))
        , total_energy(gas.energy + 0.5 * dot(gas.velocity, gas.velocity))
        , total_enthalpy(total_energy + pressure / gas.density)
    {
    }

    /// Mass, momentum and energy per volume.
    State conserved() const { return carried(this->density, total_energy); }

    /// The flux along a `normal` of any length.
    State flux(const Direction &normal) const
    {
      State result = carried(this->density * dot(this->velocity, normal), total_enthalpy);
      for (int i = 0; i < dim; ++i)
        result[1 + i] += pressure * normal[i];
      return result;
    }

    /// What a `mass` of this gas holds, with this energy per mass.
    State carried(const Number &mass, const Number &specific_energy) const
    {
      State result;
      result[0] = mass;
      for (int i = 0; i < dim; ++i)
        result[1 + i] = mass * this->velocity[i];
      result[NavierStokes<dim>::energy_row] = mass * specific_energy;
      return result;
    }

    /// `slopes` are those of GasModel::pressure_slopes().
    Number sound_speed(const GasState<Number> &slopes) const
    {
      using std::sqrt;
      return sqrt(slopes.density + pressure / (this->density * this->density) * slopes.energy);
    }

    Number pressure;
    Number total_energy;
    Number total_enthalpy;
  };

  /// The HLLC flux of Toro, Spruce and Speares (Shock Waves 4, 1994), with Davis's wave speeds. The
  /// unit `normal` points from the first side to the second.
  template <int dim, typename Number>
  typename MovingGas<dim, Number>::State
  hllc_flux(const GasModel &model, const MovingGas<dim, Number> &first,
            const MovingGas<dim, Number> &second,
            const typename MovingGas<dim, Number>::Direction &normal)
  {
    const std::array sides = {&first, &second};
    std::array<Number, 2> speeds;
    std::array<Number, 2> slowest;
    std::array<Number, 2> fastest;
    for (int side = 0; side < 2; ++side)
    {
      const MovingGas<dim, Number> &gas = *sides[side];
      const Number sound = gas.sound_speed(model.pressure_slopes(gas.density, gas.energy));
      speeds[side] = dot(gas.velocity, normal);
      slowest[side] = speeds[side] - sound;
      fastest[side] = speeds[side] + sound;
    }
    const std::array<Number, 2> waves = {
        {slowest[slowest[1] < slowest[0] ? 1 : 0], fastest[fastest[1] > fastest[0] ? 1 : 0]}};
    if (waves[0] > 0 || waves[1] < 0)
      return sides[waves[0] > 0 ? 0 : 1]->flux(normal);

    // The mass that crosses each outer wave, and the speed of the contact between them.
    const std::array<Number, 2> masses = {
        {first.density * (waves[0] - speeds[0]), second.density * (waves[1] - speeds[1])}};
    const Number contact =
        (second.pressure - first.pressure + masses[0] * speeds[0] - masses[1] * speeds[1]) /
        (masses[0] - masses[1]);

    const int side = contact < 0 ? 1 : 0;
    const MovingGas<dim, Number> &gas = *sides[side];
    const Number density = masses[side] / (waves[side] - contact);
    const Number impulse = waves[side] * density * (contact - speeds[side]);
    const auto compression = gas.carried(waves[side] * (density - gas.density), gas.total_energy);
    auto flux = gas.flux(normal);
    for (int row = 0; row < NavierStokes<dim>::n_states; ++row)
      flux[row] += compression[row];
    for (int i = 0; i < dim; ++i)
      flux[1 + i] += impulse * normal[i];
    flux[NavierStokes<dim>::energy_row] += impulse * (contact + gas.pressure / masses[side]);
    return flux;
  }

  /// What a fitted shock makes of the jump in the flux across it.
  template <int dim, typename Number>
  struct ShockResponse
  {
    /// The freestream's flux, plus the part of the jump that sound carries up to the shock.
    typename MovingGas<dim, Number>::State flux;

    /// The mass that this part carries. It is zero where the Rankine-Hugoniot conditions hold.
    Number amplitude;

    /// Roughly the amplitude that would move the shock outwards at unit speed.
    double inertia;

    /// Behind the shock.
    Number sound_speed;
  };

  /// The unit `normal` points into the freestream. `viscous_flux` is that behind the shock.
  template <int dim, typename Number>
  ShockResponse<dim, Number>
  shock_response(const GasModel &model, const MovingGas<dim, Number> &gas,
                 const MovingGas<dim, Number> &freestream,
                 const typename MovingGas<dim, Number>::State &viscous_flux,
                 const typename MovingGas<dim, Number>::Direction &normal)
  {
    auto flux = freestream.flux(normal);
    auto jump = gas.flux(normal);
    for (int row = 0; row < NavierStokes<dim>::n_states; ++row)
      jump[row] -= flux[row] + viscous_flux[row];

    // Read as a change of the conserved state, the jump has the acoustic part dp + rho c du.
    const GasState<Number> slopes = model.pressure_slopes(gas.density, gas.energy);
    const Number sound = gas.sound_speed(slopes);
    const Number across = dot(gas.velocity, normal);
    const Number grueneisen = slopes.energy / gas.density;
    Number wave = grueneisen * (jump[NavierStokes<dim>::energy_row] +
                                (gas.total_energy - 2. * gas.energy) * jump[0]) +
                  (slopes.density - sound * across) * jump[0];
    for (int i = 0; i < dim; ++i)
      wave += (sound * normal[i] - grueneisen * gas.velocity[i]) * jump[1 + i];

    const Number amplitude = wave / (2. * sound * sound);
    const auto carried = gas.carried(amplitude, gas.total_enthalpy + sound * across);
    for (int row = 0; row < NavierStokes<dim>::n_states; ++row)
      flux[row] += carried[row];
    for (int i = 0; i < dim; ++i)
      flux[1 + i] += amplitude * sound * normal[i];

    // The wave's own speed, times what a strong shock that moves at unit speed adds to dp + rho c
    // du. It sets only the pace of pseudo-time, and must not vanish where the shock is weak.
    constexpr double slowest_wave = 0.1;
    const double c = value_of(sound);
    const double gain =
        2 * (value_of(gas.density) * c - 2 * value_of(dot(freestream.velocity, normal))) /
        (value_of(grueneisen) + 2);
    return {flux, amplitude, std::max(value_of(across) + c, slowest_wave * c) * gain / (2 * c * c),
            sound};
  }
} // namespace mdgice::internal
