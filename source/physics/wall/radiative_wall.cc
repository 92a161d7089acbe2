#include <mdgice/base/number_text.h>
#include <mdgice/physics/models.h>

namespace mdgice::internal
{
  namespace
  {
    /// In W/(m2 K4).
    constexpr double stefan_boltzmann_constant = 5.670374419e-8;

    void declare(EntryList &list)
    {
      list.number("Emissivity", Measure::fraction, 0.85, 0.01, 1,
                  "Of a radiative wall, which faces cold space.");
    }

    WallDefinition read(CaseEntries &entries)
    {
      const double emissivity = entries.number("Wall/Emissivity");
      const auto radiated = [=](const double kelvin)
      { return emissivity * stefan_boltzmann_constant * (kelvin * kelvin) * (kelvin * kelvin); };
      return {WallCondition::balanced("radiative", radiated),
              "radiative, of emissivity " + rounded(emissivity)};
    }
  } // namespace

  WallRegistration radiative_wall_model()
  {
    return {"radiative", declare, read};
  }
} // namespace mdgice::internal
