#pragma once

#include <mdgice/physics/fields.h>
#include <mdgice/physics/gas/expansion.h>

/// The inviscid fluxes of the conservative form. A `Gas` is the Local of any Fluid.
namespace mdgice::internal
{
  /// The HLLC flux of Toro, Spruce and Speares (Shock Waves 4, 1994), with Davis's wave speeds. The
  /// unit `normal` points from the first side to the second.
  template <typename Gas, typename Number, std::size_t dim>
  auto hllc_flux(const Gas &first, const Gas &second, const std::array<Number, dim> &normal)
  {
    const std::array sides = {&first, &second};
    std::array<Number, 2> speeds;
    std::array<Number, 2> slowest;
    std::array<Number, 2> fastest;
    for (int side = 0; side < 2; ++side)
    {
      const Number sound = sides[side]->sound_speed();
      speeds[side] = sides[side]->speed_along(normal);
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
    const Gas &gas = *sides[side];
    const Number density = masses[side] / (waves[side] - contact);
    const Number impulse = waves[side] * density * (contact - speeds[side]);
    auto flux = gas.carried(density * contact, gas.total_energy);
    for (std::size_t i = 0; i < dim; ++i)
      flux[1 + i] += (gas.pressure + impulse) * normal[i];
    flux[dim + 1] +=
        gas.pressure * speeds[side] + impulse * (contact + gas.pressure / masses[side]);
    return flux;
  }

  /// What a fitted shock makes of the jump in the flux across it.
  template <typename State, typename Number = typename State::value_type>
  struct ShockResponse
  {
    /// The freestream's flux, plus the part of the jump that sound carries up to the shock.
    State flux;

    /// The mass that this part carries. It is zero where the Rankine-Hugoniot conditions hold.
    Number amplitude;

    /// Roughly the amplitude that would move the shock outwards at unit speed.
    double inertia;
  };

  /// The unit `normal` points into the freestream. `viscous_flux` is that behind the shock. The
  /// composition may jump, as it does where the gas reacts within a fraction of the first cell.
  template <typename Gas, typename State, typename Number, std::size_t dim>
  ShockResponse<State> shock_response(const Gas &gas, const Gas &freestream,
                                      const State &viscous_flux,
                                      const std::array<Number, dim> &normal)
  {
    State flux = freestream.flux(normal);
    State jump = gas.flux(normal);
    for (std::size_t row = 0; row < flux.size(); ++row)
      jump[row] -= flux[row] + viscous_flux[row];

    // Read as a change of the conserved state, the jump has the acoustic part dp + rho c du.
    const Number sound = gas.sound_speed();
    const Number across = gas.speed_along(normal);
    const Number grueneisen = gas.grueneisen();
    Number wave =
        grueneisen * (jump[dim + 1] +
                      (2. * gas.total_energy - 2. * gas.energy - gas.total_enthalpy) * jump[0]) +
        sound * (sound - across) * jump[0];
    for (int i = 0; i < int(dim); ++i)
      wave += (sound * normal[i] - grueneisen * gas.velocity(i)) * jump[1 + i];

    const Number amplitude = wave / (2. * sound * sound);
    const State carried = gas.carried(amplitude, gas.total_enthalpy + sound * across);
    for (std::size_t row = 0; row < flux.size(); ++row)
      flux[row] += carried[row];
    for (std::size_t i = 0; i < dim; ++i)
      flux[1 + i] += amplitude * sound * normal[i];

    // The wave's own speed, times what a strong shock that moves at unit speed adds to dp + rho c
    // du. It sets only the pace of pseudo-time, and must not vanish where the shock is weak.
    constexpr double slowest_wave = 0.1;
    const double c = value_of(sound);
    const double gain = 2 *
                        (value_of(gas.density) * c - 2 * value_of(freestream.speed_along(normal))) /
                        (value_of(grueneisen) + 2);
    return {flux, amplitude, std::max(value_of(across) + c, slowest_wave * c) * gain / (2 * c * c)};
  }
} // namespace mdgice::internal
