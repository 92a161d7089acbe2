#pragma once

#include <mdgice/physics/flow.h>

/// What the results need to know of a wall, in the solver's units.
namespace mdgice::internal
{
  /// Whether Conditions::wall_temperature holds all along the wall.
  bool has_one_wall_temperature(const Flow &flow);

  /// The denominator of the Stanton number, rho v (h_total - h_wall), where the gas at the wall has
  /// this pressure and temperature. A wall of one temperature has Flow::stanton_reference().
  class StantonReference
  {
  public:
    explicit StantonReference(const Flow &flow);

    double operator()(double pressure, double temperature) const;

  private:
    Flow flow;
    std::optional<double> constant;
  };
} // namespace mdgice::internal
