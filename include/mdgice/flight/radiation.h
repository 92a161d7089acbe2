#pragma once

#include <string>

namespace mdgice::internal
{
  /// The correlations of Tauber and Sutton (J. Spacecraft and Rockets 28(1), 1991) for what the
  /// shock layer of a sphere radiates into its stagnation point, in SI units. They are for air and
  /// for the atmosphere of Mars in equilibrium.
  class ShockLayerRadiation
  {
  public:
    /// Their own misfit, and that of the computations which they fit.
    static constexpr double uncertainty = 0.3;

    /// The gas is known by its constant. Any other gas is estimated as air.
    ShockLayerRadiation(double gas_constant, double density, double speed);

    bool knows_gas() const { return is_known; }

    /// Zero below the correlation's speeds. Beyond its other limits it is extrapolated.
    double heat_flux(double radius) const;

    /// Why the correlation does not hold, as a phrase. Empty if it does.
    std::string outside_range(double radius) const;

  private:
    bool is_known;
    bool is_mars;
    double density;
    double speed;
  };
} // namespace mdgice::internal
