#include <mdgice/physics/gas/gas_dynamics.h>
#include <mdgice/physics/gas/gas_limits.h>
#include <mdgice/physics/gas/real_gas.h>

#include <sstream>

namespace mdgice::internal
{
  namespace
  {
    /// The total temperature, in K, from which the oxygen in air dissociates.
    constexpr double dissociation_temperature = 2000;

    /// A gas of atoms has a p / (rho e) of 2/3, and one of molecules at most 2/5.
    constexpr double atomic_pressure_ratio = 0.6;

    /// Molecules dissociate in collisions of two, so the distance that this takes, in nose radii,
    /// goes with 1 / (rho R). In air, a sphere's measured stand-off is that of equilibrium at
    /// 7.5e-3 kg/m2, and halfway to a perfect gas's at 4e-4.
    constexpr double least_binary_scale = 5e-3;

    /// The gas counts as reacting once it has this many times the freestream's particles per mass.
    constexpr double reacting_growth = 1.01;

    /// In K. From this on, the shock layer's own radiation heats a capsule noticeably at any speed.
    constexpr double radiating_temperature = 8000;

    template <typename... Parts>
    std::string sentence(const Parts &...parts)
    {
      std::ostringstream text;
      text.precision(4);
      (text << ... << parts);
      return text.str();
    }

    std::vector<std::string> perfect_gas_warnings(const Flow &flow, const double hottest)
    {
      if (hottest <= dissociation_temperature ||
          flow.freestream_pressure() >= atomic_pressure_ratio * flow.freestream_energy())
        return {};
      return {sentence("The gas reaches ", std::lround(hottest),
                       " K behind the shock, and air dissociates above about ",
                       dissociation_temperature,
                       " K. The model is a perfect gas: real air is cooler, its shock lies closer, "
                       "and its heating depends on the wall's catalysis. Gas/Model = equilibrium "
                       "air allows for that.")};
    }
  } // namespace

  bool reacts(const Flow &flow)
  {
    const NormalShock shock(flow);
    return shock.pitot_pressure > reacting_growth * shock.pitot_density * flow.total_temperature();
  }

  /// The mean free path is (mu / rho) sqrt(pi rho / (2 p)).
  double knudsen_number(const Flow &flow)
  {
    return std::sqrt(M_PI / (2 * flow.freestream_pressure())) / flow.conditions.reynolds;
  }

  std::vector<std::string> gas_warnings(const Flow &flow, const double temperature,
                                        const double nose_radius)
  {
    const double hottest = flow.total_temperature() * temperature;
    if (!flow.gas.real)
      return perfect_gas_warnings(flow, hottest);

    std::vector<std::string> warnings;
    const double binary_scale = flow.gas.real->density * nose_radius;
    if (binary_scale < least_binary_scale && reacts(flow) && !flow.gas.reactions)
      warnings.push_back(sentence(
          "The shock layer is too thin for chemical equilibrium: density times nose radius is ",
          binary_scale, " kg/m2, below about ", least_binary_scale,
          ". The real shock stands further out. The heating is still near that of a fully "
          "catalytic wall, and any other wall receives less. Gas/Model = reacting air allows for "
          "that."));

    const double speed = flow.conditions.mach * flow.gas.real->sound_speed;
    if (hottest >= radiating_temperature && flow.radiative_heating == 0)
      warnings.push_back(
          sentence("The gas's own radiation may matter: it reaches ", std::lround(hottest),
                   " K at ", speed / 1000,
                   " km/s. None is included, and the heating is that of convection alone. "
                   "Radiation adds to it, the more so on a large nose."));
    return warnings;
  }
} // namespace mdgice::internal
