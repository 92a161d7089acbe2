#pragma once

namespace mdgice::internal
{
  /// The US Standard Atmosphere 1976, in SI units. Altitudes are geometric.
  struct StandardAtmosphere
  {
    /// Above it the air's composition changes, and the standard has other formulas.
    static constexpr double highest_altitude = 86000;

    explicit StandardAtmosphere(double altitude);

    /// The molecular-scale temperature. The kinetic one is the same to 80 km, and 0.04% lower
    /// at 86.
    double temperature;
    double pressure;
    double density;
  };
} // namespace mdgice::internal
