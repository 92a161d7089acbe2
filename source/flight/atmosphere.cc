#include <mdgice/flight/atmosphere.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace mdgice::internal
{
  namespace
  {
    // The standard's own constants.
    constexpr double gravity = 9.80665;
    constexpr double earth_radius = 6356766;
    constexpr double gas_constant = 8314.32 / 28.9644;
    constexpr double sea_level_temperature = 288.15;
    constexpr double sea_level_pressure = 101325;

    /// In geopotential height, along which the temperature is linear.
    struct Layer
    {
      double top;
      double temperature_gradient;
    };

    constexpr std::array<Layer, 7> layers = {{{11000, -6.5e-3},
                                              {20000, 0},
                                              {32000, 1e-3},
                                              {47000, 2.8e-3},
                                              {51000, 0},
                                              {71000, -2.8e-3},
                                              {INFINITY, -2e-3}}};
  } // namespace

  /// Integrates dp / p = -g dH / (R T), layer by layer.
  StandardAtmosphere::StandardAtmosphere(const double altitude)
      : temperature(sea_level_temperature)
      , pressure(sea_level_pressure)
  {
    const double height = earth_radius * altitude / (earth_radius + altitude);
    double reached = 0;
    for (const auto &[top, gradient] : layers)
    {
      const double climb = std::min(height, top) - reached;
      const double integral = gradient == 0 ? climb / temperature
                                            : std::log1p(gradient * climb / temperature) / gradient;
      pressure *= std::exp(-gravity / gas_constant * integral);
      temperature += gradient * climb;
      reached += climb;
    }
    density = pressure / (gas_constant * temperature);
  }
} // namespace mdgice::internal
