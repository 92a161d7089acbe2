#pragma once

#include <mdgice/aero/surface.h>

namespace mdgice::internal
{
  /// The boundary layer above one point of a Surface, in SI units.
  struct LayerStation
  {
    /// An index into Surface::points.
    int point = 0;

    double edge_velocity = 0;
    double edge_temperature = 0;
    double edge_mach_number = 0;
    double thickness = 0;
    double momentum_thickness = 0;
    double re_theta = 0;

    /// Enthalpies count from the undissociated gas at 0 K. The film coefficient is the heat flux
    /// over the recovery enthalpy less the wall's.
    double recovery_enthalpy = 0;
    double film_coefficient = 0;
    double displacement_thickness = 0;
    double wall_enthalpy = 0;

    /// Re_theta over the value at which a laminar layer may turn turbulent.
    double transition_ratio() const;

    double film_coefficient_for(const double heat_flux) const
    {
      return heat_flux == 0 ? 0 : heat_flux / (recovery_enthalpy - wall_enthalpy);
    }
  };

  /// At a few points of each face. The edge is where the total enthalpy has come within 0.5% of the
  /// freestream's, since the speed goes on rising through an entropy layer.
  template <int dim>
  std::vector<LayerStation> measure_boundary_layer(const Solution<dim> &solution,
                                                   const GasView<dim> &gas, const Units<dim> &units,
                                                   const Surface<dim> &surface);
} // namespace mdgice::internal
