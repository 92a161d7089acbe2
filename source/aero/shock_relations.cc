#include <mdgice/aero/shock_relations.h>

#include <boost/math/tools/roots.hpp>

namespace mdgice::internal
{
  namespace
  {
    /// The root of a function that is negative at `low` and positive at `high`; else the nearer end.
    template <typename Function>
    double rising_root(const Function &function, const double low, const double high)
    {
      constexpr int bits = 30;
      if (function(low) >= 0 || function(high) <= 0)
        return function(low) >= 0 ? low : high;
      return boost::math::tools::bisect(function, low, high,
                                        boost::math::tools::eps_tolerance<double>(bits))
          .first;
    }
  } // namespace

  ShockRelations::ShockRelations(const Flow &flow)
      : physics(flow)
  {
  }

  double ShockRelations::density_ratio(const double shock_angle) const
  {
    const double mach = flow().conditions.mach * std::sin(shock_angle);
    return 1 / NormalShock(std::max(1., mach), flow().gas.gamma).density;
  }

  double ShockRelations::pressure_behind(const double shock_angle) const
  {
    return flow().freestream_pressure() +
           std::pow(std::sin(shock_angle), 2) * (1 - density_ratio(shock_angle));
  }

  double ShockRelations::pitot_pressure() const
  {
    return flow().freestream_pressure() *
           NormalShock(flow().conditions.mach, flow().gas.gamma).pitot_pressure;
  }

  double ShockRelations::total_enthalpy() const
  {
    return flow().gas.gamma * flow().freestream_energy() * flow().total_temperature();
  }

  double ShockRelations::wall_enthalpy() const
  {
    return total_enthalpy() - (flow().wall == WallKind::isothermal ? flow().stanton_reference() : 0);
  }

  Primitive<2> ShockRelations::gas_at(const double pressure, const double enthalpy) const
  {
    const double gamma = flow().gas.gamma;
    return {gamma / (gamma - 1) * pressure / enthalpy, {}, enthalpy / gamma};
  }

  double ShockRelations::viscosity(const Primitive<2> &gas) const
  {
    return physics.viscosity(gas.energy);
  }

  /// Along an isentrope dh = dp / rho, and p / (rho h) hardly changes.
  double ShockRelations::edge_speed(const double pressure) const
  {
    const double pitot = pitot_pressure();
    const double total = total_enthalpy();
    const double exponent = pitot / (gas_at(pitot, total).density * total);
    return std::sqrt(2 * total * (1 - std::pow(std::min(1., pressure / pitot), exponent)));
  }

  /// The layer carries the mass that the shock has swept up: 1 - (sin slope / sin shock)^(1 + j) is
  /// the density ratio, with j = 1 about an axis.
  double ShockRelations::flank_shock_angle(const double slope) const
  {
    const int power = flow().axisymmetric ? 2 : 1;
    const double sine = std::sin(std::max(0., slope));
    return rising_root([&](const double angle)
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
    // The gas is sonic at 0.49 to 0.58 of its stagnation pressure, whatever its gamma.
    constexpr double pressure_ratio = 0.42;
    return rising_root(
        [&](const double slope)
        { return pressure_behind(flank_shock_angle(slope)) - pressure_ratio * pitot_pressure(); },
        0, pi / 2);
  }
} // namespace mdgice::internal
