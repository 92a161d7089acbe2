#include <mdgice/base/roots.h>
#include <mdgice/physics/gas/gas_dynamics.h>
#include <mdgice/physics/wall/balance_estimate.h>
#include <mdgice/physics/wall/wall_model.h>

namespace mdgice::internal
{
  /// q = 0.763 Pr^-0.6 (rho mu)_edge^0.4 (rho mu)_wall^0.1 sqrt(du/ds) (h_total - h_wall), with
  /// Newton's velocity gradient.
  double estimate_balanced_temperature(const Flow &flow)
  {
    const GasModel gas(flow);
    const WallModel wall(flow);
    const GasState<> edge = pitot_state(flow);
    const double pressure = gas.pressure(edge.density, edge.energy);
    const double gradient = std::sqrt(2 * (pressure - flow.freestream_pressure()) / edge.density);
    const auto density_times_viscosity = [&](const GasState<> &state)
    { return state.density * gas.viscosity(state.density, state.energy); };
    const double transfer = 0.763 * std::pow(flow.gas.prandtl, -0.6) * std::sqrt(gradient) *
                            std::pow(density_times_viscosity(edge), 0.4);

    const auto deficit = [&](const double temperature)
    {
      const GasState<> at_wall = gas.state_at(pressure, temperature);
      return wall.heat_loss(temperature) - wall.radiative_heating(flow.direction) -
             transfer * std::pow(density_times_viscosity(at_wall), 0.1) *
                 (flow.total_enthalpy() - gas.enthalpy(at_wall.density, at_wall.energy));
    };
    const double hottest = gas.temperature(edge.density, edge.energy);
    return rising_root(deficit, hottest / 100, hottest);
  }
} // namespace mdgice::internal
