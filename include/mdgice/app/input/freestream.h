#pragma once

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

    /// Whether the gas was chosen for the flow's heat.
    bool is_too_hot_for_perfect_gas = false;

    /// Whether the case says if its boundary layer is laminar.
    bool chooses_turbulence = false;

    std::shared_ptr<const GasDefinition> gas;
    WallDefinition wall;

    /// The solver's unit: the nose radius, or the reference length of a body that has none.
    double length = 1;

    /// Whether the case's Reynolds number is on another length.
    bool has_other_reference = false;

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

  /// Adds what the gas radiates into a nose. Returns whether the flight is fast enough for any.
  bool read_radiation(Parameters &parameters, bool has_nose, Freestream &freestream);
} // namespace mdgice::internal
