#pragma once

#include <mdgice/aero/wall_temperature.h>
#include <mdgice/app/input/parameters.h>
#include <mdgice/base/errors.h>

namespace mdgice::internal
{
  /// A flow that may be real but cannot be solved. A trajectory skips it.
  class OutsideModel : public InputError
  {
  public:
    OutsideModel(const char *status, const std::string &message)
        : InputError(message)
        , status(status)
    {
    }

    /// Such as "subsonic".
    const char *status;
  };

  /// A flow in the solver's units, and the freestream's properties that turn them into SI.
  struct Freestream
  {
    Flow flow;
    double temperature = 0;
    double sound_speed = 0;
    double viscosity = 0;

    /// If the case gives one.
    std::optional<double> altitude;

    /// Whether that is why the gas is equilibrium air.
    bool is_too_hot_for_perfect_gas = false;

    /// Of a radiative wall.
    double emissivity = 0;

    /// Of an isothermal wall whose temperature varies along it.
    std::optional<WallTemperatureTable> wall_temperatures;

    /// The nose radius.
    double length = 1;

    /// Of the same gas at the same temperature, under the conditions of any stage.
    double speed(const Conditions &conditions) const { return conditions.mach * sound_speed; }
    double density(const Conditions &conditions) const
    {
      return conditions.reynolds * viscosity / (speed(conditions) * length);
    }

    /// p / (rho T).
    double gas_constant() const;

    /// Lines for the screen.
    std::vector<std::string> describe() const;
  };

  /// The flow, as far as it can be known without the body's size.
  Freestream read_freestream(Parameters &parameters, std::vector<std::string> &warnings);

  /// Completes the freestream, now that the nose radius is known.
  void read_reynolds_number(Parameters &parameters, double nose_radius, Freestream &freestream);
} // namespace mdgice::internal
