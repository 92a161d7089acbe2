#include <mdgice/base/number_text.h>
#include <mdgice/base/text.h>
#include <mdgice/physics/models.h>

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

    void declare(EntryList &table)
    {
      const Gas gas;
      table.number("Gamma", gas.gamma, 1.01, 3, "The ratio of specific heats.");
      table.number("Gas constant", Measure::gas_constant, 287, 0.1, 1e5, "Per mass, in J/(kg K).");
      table.number("Prandtl number", gas.prandtl, 0.01, 100, "The same at all temperatures.");
      table.choice("Viscosity law", "sutherland", {"sutherland", "power", "constant"},
                   "How the viscosity depends on the temperature.");
      table.number("Reference viscosity", Measure::viscosity, 1.716e-5, 1e-12, 1e3,
                   "The dynamic viscosity at the Reference temperature, in Pa s. It ties the "
                   "Reynolds number to the density, and so to the heat flux in W/m2.");
      table.number("Reference temperature", Measure::temperature, 273.15, 0.1, 1e5, "In K.");
      table.number("Sutherland temperature", Measure::temperature, 110, 0, 1e4,
                   "The constant in Sutherland's law, in K.");
      table.number("Viscosity exponent", gas.viscosity_exponent, 0, 2,
                   "Of the temperature, in the power law.");
    }

    class PerfectGasDefinition : public GasDefinition
    {
    public:
      explicit PerfectGasDefinition(CaseEntries &entries)
      {
        gas.gamma = entries.number("Gas/Gamma");
        gas.prandtl = entries.number("Gas/Prandtl number");
        gas_constant = entries.number("Gas/Gas constant");
        if (entries.has("Flow/Altitude") && !is_near_air(gas_constant))
          entries.refuse("Flow/Altitude", "is in the Earth's atmosphere, but Gas/Gas constant is " +
                                              rounded(gas_constant) +
                                              ". Give a density and a temperature in its place.");
        reference_viscosity = entries.number("Gas/Reference viscosity");
        const std::string law = entries.text("Gas/Viscosity law");
        gas.viscosity_law = law == "constant" ? ViscosityLaw::constant
                            : law == "power"  ? ViscosityLaw::power
                                              : ViscosityLaw::sutherland;
        if (gas.viscosity_law != ViscosityLaw::constant)
          reference_temperature = entries.number("Gas/Reference temperature");
        if (gas.viscosity_law == ViscosityLaw::power)
          gas.viscosity_exponent = entries.number("Gas/Viscosity exponent");
        if (gas.viscosity_law == ViscosityLaw::sutherland)
          sutherland_temperature = entries.number("Gas/Sutherland temperature");
      }

      std::string describe() const override
      {
        return "perfect, gamma " + rounded(gas.gamma) + ", " + rounded(gas_constant) + " J/(kg K)";
      }

      FreestreamGas freestream_at(const double pressure, const double temperature) const override
      {
        FreestreamGas result = {gas, pressure / (gas_constant * temperature),
                                std::sqrt(gas.gamma * gas_constant * temperature),
                                viscosity_at(temperature)};
        if (gas.viscosity_law == ViscosityLaw::sutherland)
          result.gas.sutherland_ratio = sutherland_temperature / temperature;
        return result;
      }

      void check(const CaseEntries &entries, const double temperature) const override
      {
        // Air would be at 5 K, so the value is more likely a ratio or in degrees Celsius.
        constexpr double least_sutherland_fraction = 0.05;
        if (temperature < least_sutherland_fraction * sutherland_temperature)
          entries.refuse(entries.has("Flow/Temperature") ? "Flow/Temperature"
                                                         : "Flow/Total temperature",
                         "puts the freestream at " + rounded(temperature) +
                             " K, far below where Sutherland's " +
                             "law holds. Give the temperature in K, or another Gas/Viscosity law.");
        check_gas_constant(entries, temperature);
        check_viscosity(entries, temperature);
      }

    private:
      double viscosity_at(const double temperature) const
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

      void check_gas_constant(const CaseEntries &entries, const double temperature) const
      {
        // Those of the heaviest gas, UF6, and the lightest, hydrogen; and the universal one, per
        // mole.
        constexpr double least = 23;
        constexpr double greatest = 4200;
        constexpr double molar = 8.314;
        constexpr double typed_rounding = 0.01;
        const std::string path = "Gas/Gas constant";
        const std::string value = rounded(gas_constant);
        const std::string remedy = "Give it per mass, in J/(kg K): 287 for air.";
        if (gas_constant > greatest && !entries.has_unit(path))
          entries.refuse(path, "is " + value + ", more than hydrogen's: it may be per kmol. " +
                                   remedy + " If it is meant, write " + quote(value + " J/(kg K)") +
                                   ".");
        if (gas_constant >= least || temperature < least_physical_temperature)
          return;
        if (1000 * gas_constant < greatest)
          entries.refuse(
              path, "is " + value + ", which no gas has: it looks like kJ/(kg K). Write " +
                        quote(value + " kJ/(kg K)") + " or " + rounded(1000 * gas_constant) + ".");
        entries.refuse(path, "is " + value + ", which no gas has" +
                                 (std::abs(gas_constant / molar - 1) < typed_rounding
                                      ? ": it is per mole. "
                                      : ". ") +
                                 remedy);
      }

      void check_viscosity(const CaseEntries &entries, const double temperature) const
      {
        const std::string path = "Gas/Reference viscosity";
        const std::string value = rounded(reference_viscosity);

        if (temperature < least_physical_temperature)
          return;

        constexpr double monatomic_gamma = 1.6;
        if (!entries.is_given(path) && (!is_near_air(gas_constant) || gas.gamma > monatomic_gamma))
          entries.refuse(path,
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
          entries.refuse(path, "is " + value + " Pa s, thicker than honey: it looks like " +
                                   "micropascal seconds. Write " + quote(value + " uPa s") +
                                   " or " + rounded(reference_viscosity / 1e6) + ".");
        if ((excess > doubtful_factor || excess < 1 / doubtful_factor) && !entries.has_unit(path))
          entries.refuse(path,
                         "makes the gas " + rounded(excess, 2) +
                             " times as viscous as air, which none is. Write its unit, such as "
                             "Pa s, cP, P or slug/(ft s).");
      }

      Gas gas;
      double gas_constant = 0;
      double reference_viscosity = 0;
      double reference_temperature = 0;
      double sutherland_temperature = 0;
    };
  } // namespace

  GasRegistration perfect_gas_model()
  {
    return {"perfect", declare,
            [](CaseEntries &entries) { return std::make_shared<PerfectGasDefinition>(entries); }};
  }
} // namespace mdgice::internal
