#include <mdgice/app/input/gas_entries.h>
#include <mdgice/base/text.h>
#include <mdgice/physics/gas/gas_table.h>

#include <cmath>

namespace mdgice::internal
{
  namespace
  {
    /// A colder freestream belongs to a case in units of its own, where any value may be meant.
    constexpr double least_physical_temperature = 2;

    /// Nitrogen's is 3% above air's, and it has about the same viscosity.
    bool is_near_air(const double gas_constant)
    {
      constexpr double of_air = 287;
      constexpr double near = 0.05;
      return std::abs(gas_constant / of_air - 1) <= near;
    }

    std::shared_ptr<const GasTable> read_table(Parameters &parameters, const std::string &model)
    {
      // A trajectory asks once for each of its points.
      if (model == "equilibrium air")
      {
        static const auto air = std::make_shared<const GasTable>(air_table, model);
        return air;
      }
      if (model == "equilibrium CO2")
      {
        static const auto co2 = std::make_shared<const GasTable>(co2_table, model);
        return co2;
      }
      return parameters.read_file("Gas/Table file", "gas table",
                                  [](const std::string &text, const std::string &file)
                                  { return std::make_shared<GasTable>(text, file); });
    }
  } // namespace

  GasEntries::GasEntries(Parameters &parameters, std::shared_ptr<const GasTable> known_table)
      : parameters(parameters)
      , table(std::move(known_table))
  {
    const bool is_in_flight = parameters.has("Flow/Altitude");
    parameters.set_default("Gas/Model", default_gas(parameters, is_in_flight, false));
    const std::string model = parameters.text("Gas/Model");
    if (is_in_flight && model == "equilibrium CO2")
      parameters.refuse("Flow/Altitude", "is in the Earth's atmosphere, but the gas is CO2. Give a "
                                         "density and a temperature in its place.");
    if (model != "perfect")
    {
      if (!table)
        table = read_table(parameters, model);
      return;
    }

    gas.gamma = parameters.number("Gas/Gamma");
    gas.prandtl = parameters.number("Gas/Prandtl number");
    gas_constant = parameters.number("Gas/Gas constant");
    if (is_in_flight && !is_near_air(gas_constant))
      parameters.refuse("Flow/Altitude", "is in the Earth's atmosphere, but Gas/Gas constant is " +
                                             rounded(gas_constant) +
                                             ". Give a density and a temperature in its place.");
    reference_viscosity = parameters.number("Gas/Reference viscosity");
    const std::string law = parameters.text("Gas/Viscosity law");
    gas.viscosity_law = law == "constant" ? ViscosityLaw::constant
                        : law == "power"  ? ViscosityLaw::power
                                          : ViscosityLaw::sutherland;
    if (gas.viscosity_law != ViscosityLaw::constant)
      reference_temperature = parameters.number("Gas/Reference temperature");
    if (gas.viscosity_law == ViscosityLaw::power)
      gas.viscosity_exponent = parameters.number("Gas/Viscosity exponent");
    if (gas.viscosity_law == ViscosityLaw::sutherland)
      sutherland_temperature = parameters.number("Gas/Sutherland temperature");
  }

  double GasEntries::viscosity_at(const double temperature) const
  {
    if (gas.viscosity_law == ViscosityLaw::constant)
      return reference_viscosity;
    const double ratio = temperature / reference_temperature;
    if (gas.viscosity_law == ViscosityLaw::power)
      return reference_viscosity * std::pow(ratio, gas.viscosity_exponent);
    return reference_viscosity *
           (std::pow(ratio, 1.5) * (reference_temperature + sutherland_temperature) /
            (temperature + sutherland_temperature));
  }

  double GasEntries::fill_in(const double pressure, const double temperature,
                             Freestream &freestream) const
  {
    freestream.temperature = temperature;
    if (table)
    {
      freestream.flow.gas = tabulated_gas(table, pressure, temperature);
      const TabulatedFreestream &state = *freestream.flow.gas.tabulated;
      freestream.sound_speed = state.sound_speed;
      freestream.viscosity = state.viscosity;
      return state.density;
    }
    freestream.flow.gas = gas;
    if (gas.viscosity_law == ViscosityLaw::sutherland)
      freestream.flow.gas.sutherland_ratio = sutherland_temperature / temperature;
    freestream.sound_speed = std::sqrt(gas.gamma * gas_constant * temperature);
    freestream.viscosity = viscosity_at(temperature);
    return pressure / (gas_constant * temperature);
  }

  void GasEntries::check_gas_constant(const double temperature) const
  {
    // Those of the heaviest gas, UF6, and the lightest, hydrogen; and the universal one, per mole.
    constexpr double least = 23;
    constexpr double greatest = 4200;
    constexpr double molar = 8.314;
    constexpr double typed_rounding = 0.01;
    const std::string path = "Gas/Gas constant";
    const std::string value = rounded(gas_constant);
    const std::string remedy = "Give it per mass, in J/(kg K): 287 for air.";
    if (gas_constant > greatest && !parameters.has_unit(path))
      parameters.refuse(path, "is " + value + ", more than hydrogen's: it may be per kmol. " +
                                  remedy + " If it is meant, write " + quote(value + " J/(kg K)") +
                                  ".");
    if (gas_constant >= least || temperature < least_physical_temperature)
      return;
    if (1000 * gas_constant < greatest)
      parameters.refuse(
          path, "is " + value + ", which no gas has: it looks like kJ/(kg K). Write " +
                    quote(value + " kJ/(kg K)") + " or " + rounded(1000 * gas_constant) + ".");
    parameters.refuse(
        path,
        "is " + value + ", which no gas has" +
            (std::abs(gas_constant / molar - 1) < typed_rounding ? ": it is per mole. " : ". ") +
            remedy);
  }

  void GasEntries::check_viscosity(const double temperature) const
  {
    const std::string path = "Gas/Reference viscosity";
    const std::string value = rounded(reference_viscosity);

    if (temperature < least_physical_temperature)
      return;

    constexpr double monatomic_gamma = 1.6;
    if (parameters.typed(path).empty() &&
        (!is_near_air(gas_constant) || gas.gamma > monatomic_gamma))
      parameters.refuse(path,
                        "is still air's, but Gamma " + rounded(gas.gamma) +
                            " and the Gas constant " + rounded(gas_constant) +
                            " are another gas's. The heat flux depends on it: add \"set "
                            "Gas/Reference viscosity = ...\", with that gas's law and Prandtl "
                            "number.");

    // At room temperature, every gas is within a factor of 3 of air. A value in micropascal
    // seconds is a million times too large.
    constexpr double doubtful_factor = 6;
    constexpr double absurd_factor = 1e5;
    constexpr double room_temperature = 293;
    constexpr double air_viscosity = 1.8e-5;
    const double excess = viscosity_at(room_temperature) / air_viscosity;
    if (excess > absurd_factor)
      parameters.refuse(path, "is " + value + " Pa s, thicker than honey: it looks like " +
                                  "micropascal seconds. Write " + quote(value + " uPa s") + " or " +
                                  rounded(reference_viscosity / 1e6) + ".");
    if ((excess > doubtful_factor || excess < 1 / doubtful_factor) && !parameters.has_unit(path))
      parameters.refuse(path,
                        "makes the gas " + rounded(excess, 2) +
                            " times as viscous as air, which none is. Write its unit, such as "
                            "Pa s, cP, P or slug/(ft s).");
  }

  void GasEntries::check(const Freestream &freestream) const
  {
    if (table)
      return;
    const double temperature = freestream.temperature;
    // Air would be at 5 K, so the value is more likely a ratio or in degrees Celsius.
    constexpr double least_sutherland_share = 0.05;
    if (temperature < least_sutherland_share * sutherland_temperature)
      parameters.refuse(
          parameters.has("Flow/Temperature") ? "Flow/Temperature" : "Flow/Total temperature",
          "puts the freestream at " + rounded(temperature) + " K, far below where Sutherland's " +
              "law holds. Give the temperature in K, or another Gas/Viscosity law.");
    check_gas_constant(temperature);
    check_viscosity(temperature);
  }

  bool is_hot_air(const double temperature, const double speed)
  {
    // The total temperature, in K, at which vibration has added 2% to the enthalpy of air.
    constexpr double hottest = 750;
    constexpr double specific_heat = 1004.5;
    return temperature + speed * speed / (2 * specific_heat) > hottest;
  }

  std::string default_gas(Parameters &parameters, const bool is_in_flight, const bool is_hot)
  {
    if (parameters.has("Gas/Table file"))
      return "table";
    for (const Entry &entry : case_entries())
      if (entry.section == "Gas" && entry.name != "Model" && !parameters.is_default(entry.path()))
        return "perfect";
    const bool follows_the_paper =
        parameters.has("Solver/Stages") || parameters.text("Solver/Shock") == "resolved";
    return is_in_flight || (is_hot && !follows_the_paper) ? "equilibrium air" : "perfect";
  }

  std::string describe_gas(const Freestream &freestream)
  {
    const Gas &gas = freestream.flow.gas;
    const std::string viscosity =
        "; the freestream's viscosity is " + rounded(freestream.viscosity, 4) + " Pa s";
    if (gas.tabulated)
      return gas.tabulated->table->name() +
             (freestream.is_too_hot_for_perfect_gas ? ", since a perfect gas would be over 2% off"
                                                    : "") +
             viscosity;
    return "perfect, gamma " + rounded(gas.gamma) + ", " + rounded(freestream.gas_constant()) +
           " J/(kg K)" + viscosity;
  }
} // namespace mdgice::internal
