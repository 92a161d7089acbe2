#include <mdgice/physics/models.h>

namespace mdgice
{
  Models standard_models()
  {
    const auto without_entries = [](const WallCondition &condition) -> WallRegistration {
      return {condition.name, {}, [=](CaseEntries &) { return WallDefinition{condition}; }};
    };

    Models models = {internal::equilibrium_gas_models(),
                     {internal::isothermal_wall_model(), internal::radiative_wall_model(),
                      without_entries(WallCondition::adiabatic()),
                      without_entries(WallCondition::slip())}};
    models.gases.insert(models.gases.begin(), internal::perfect_gas_model());
    models.gases.push_back(internal::reacting_gas_model());
    return models;
  }

  bool internal::is_hot_air(const double temperature, const double speed)
  {
    // The total temperature, in K, at which vibration has added 2% to the enthalpy of air.
    constexpr double hottest = 750;
    constexpr double specific_heat = 1004.5;
    return temperature + speed * speed / (2 * specific_heat) > hottest;
  }

  std::string internal::default_gas(CaseEntries &entries, const bool is_in_flight,
                                    const bool is_hot)
  {
    if (entries.has("Gas/Table file"))
      return "table";
    if (entries.has("Wall/Catalysis") || !entries.is_default("Gas/Rate factor") ||
        !entries.is_default("Gas/Lewis number"))
      return reacting_air_name;
    EntryList of_perfect_gas = {"Gas", {}};
    perfect_gas_model().declare(of_perfect_gas);
    for (const Entry &entry : of_perfect_gas.entries)
      if (!entries.is_default(entry.path()))
        return "perfect";
    const bool follows_the_paper =
        entries.has("Solver/Stages") || entries.text("Solver/Shock") == "resolved";
    return is_in_flight || (is_hot && !follows_the_paper) ? "equilibrium air" : "perfect";
  }
} // namespace mdgice
