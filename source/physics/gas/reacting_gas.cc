#include <mdgice/physics/models.h>

namespace mdgice::internal
{
  namespace
  {
    /// Its freestream is that of equilibrium air.
    class ReactingGas : public GasDefinition
    {
    public:
      explicit ReactingGas(CaseEntries &entries)
          : equilibrium(equilibrium_gas_models()[0].read(entries))
          , reactions{entries.number("Gas/Rate factor"), entries.number("Gas/Lewis number")}
      {
      }

      std::string describe() const override { return reacting_air_name; }

      FreestreamGas freestream_at(const double pressure, const double temperature) const override
      {
        FreestreamGas result = equilibrium->freestream_at(pressure, temperature);
        result.gas.reactions = reactions;
        return result;
      }

      void check(const CaseEntries &entries, const double temperature) const override
      {
        // In K. Thin air begins to dissociate there.
        constexpr double hottest = 2000;
        if (temperature > hottest)
          entries.refuse("Gas/Model", "is reacting air, whose freestream is not dissociated, but "
                                      "that has " +
                                          rounded(temperature) +
                                          " K. Choose equilibrium air, or check the temperature.");
      }

    private:
      std::shared_ptr<const GasDefinition> equilibrium;
      Reactions reactions;
    };

    void declare(EntryList &list)
    {
      list.number("Rate factor", Reactions().rate_factor, 0, 1e6,
                  "Multiplies all rates of reacting air. With 0 its composition is frozen.");
      list.number("Lewis number", Reactions().lewis_number, 0.1, 10,
                  "Of reacting air: rho D c_p / k, with the frozen c_p and k.");
    }
  } // namespace

  GasRegistration reacting_gas_model()
  {
    return {reacting_air_name, declare,
            [](CaseEntries &entries) { return std::make_shared<const ReactingGas>(entries); }};
  }
} // namespace mdgice::internal
