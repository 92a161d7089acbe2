#include <mdgice/base/roots.h>
#include <mdgice/physics/gas/gas_dynamics.h>
#include <mdgice/problems/blunt_body/fitted/shock_relations.h>

namespace mdgice::internal
{
  ShockRelations::ShockRelations(const Flow &flow)
      : physics(flow)
      , pitot(pitot_state(flow))
  {
  }

  double ShockRelations::density_ratio(const double shock_angle) const
  {
    return 1 / behind_shock(flow(), std::sin(shock_angle)).density;
  }

  double ShockRelations::pressure_behind(const double shock_angle) const
  {
    return flow().freestream_pressure() +
           std::pow(std::sin(shock_angle), 2) * (1 - density_ratio(shock_angle));
  }

  double ShockRelations::pitot_pressure() const
  {
    return physics.gas_model().pressure(pitot.density, pitot.energy);
  }

  double ShockRelations::wall_enthalpy() const
  {
    return total_enthalpy() - (flow().wall.takes_heat() ? flow().stanton_reference() : 0);
  }

  Primitive<2> ShockRelations::gas_at(const double pressure, const double enthalpy) const
  {
    const GasState<> state = state_at_enthalpy(physics.gas_model(), pressure, enthalpy);
    return {state.density, {}, state.energy};
  }

  /// Along an isentrope dh = dp / rho, and p / (rho h) hardly changes.
  double ShockRelations::edge_speed(const double pressure) const
  {
    const double total = total_enthalpy();
    const double exponent = pitot_pressure() / (pitot.density * total);
    return std::sqrt(2 * total *
                     (1 - std::pow(std::min(1., pressure / pitot_pressure()), exponent)));
  }

  /// The layer carries the mass that the shock has swept up: 1 - (sin slope / sin shock)^(1 + j) is
  /// the density ratio, with j = 1 about an axis.
  double ShockRelations::flank_shock_angle(const double slope) const
  {
    const int power = flow().axisymmetric ? 2 : 1;
    const double sine = std::sin(std::max(0., slope));
    return rising_root(
        [&](const double angle)
        { return 1 - std::pow(sine / std::sin(angle), power) - density_ratio(angle); },
        mach_angle(), pi / 2);
  }

  /// The largest deflection at a constant density ratio. A cone's layer is half as thick.
  double ShockRelations::detachment_slope() const
  {
    const double ratio = density_ratio(pi / 2) / (flow().axisymmetric ? 2 : 1);
    return std::atan((1 - ratio) / (2 * std::sqrt(ratio)));
  }

  double ShockRelations::supersonic_slope() const
  {
    // The gas is sonic at 0.49 to 0.58 of its stagnation pressure, whatever the gas.
    constexpr double pressure_ratio = 0.42;
    return rising_root(
        [&](const double slope)
        { return pressure_behind(flank_shock_angle(slope)) - pressure_ratio * pitot_pressure(); },
        0, pi / 2);
  }
} // namespace mdgice::internal
