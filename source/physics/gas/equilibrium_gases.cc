#include <mdgice/physics/gas/gas_table.h>
#include <mdgice/physics/models.h>

namespace mdgice::internal
{
  namespace
  {
    // The built-in tables are made once, since a trajectory asks for each of its points.

    std::shared_ptr<const GasDefinition> read_air(CaseEntries & /*entries*/)
    {
      static const auto air = std::make_shared<const GasTable>(air_table, "equilibrium air");
      return air;
    }

    std::shared_ptr<const GasDefinition> read_co2(CaseEntries &entries)
    {
      if (entries.has("Flow/Altitude"))
        entries.refuse("Flow/Altitude", "is in the Earth's atmosphere, but the gas is CO2. Give a "
                                        "density and a temperature in its place.");
      static const auto co2 = std::make_shared<const GasTable>(co2_table, "equilibrium CO2");
      return co2;
    }

    void declare_table(EntryList &list)
    {
      list.file("Table file", "The properties of a gas of your own in equilibrium.");
    }

    std::shared_ptr<const GasDefinition> read_table(CaseEntries &entries)
    {
      const std::string path = "Gas/Table file";
      return std::make_shared<GasTable>(entries.file_text(path, "gas table"), entries.text(path));
    }
  } // namespace

  std::vector<GasRegistration> equilibrium_gas_models()
  {
    return {{"equilibrium air", {}, read_air},
            {"equilibrium CO2", {}, read_co2},
            {"table", declare_table, read_table}};
  }
} // namespace mdgice::internal
