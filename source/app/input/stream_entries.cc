#include <mdgice/app/input/stream_entries.h>
#include <mdgice/base/text.h>
#include <mdgice/flight/atmosphere.h>
#include <mdgice/physics/gas/gas_dynamics.h>
#include <mdgice/physics/gas/real_gas.h>

namespace mdgice::internal
{
  namespace
  {
    /// The ranges of Flow/Mach number and Flow/Reynolds number hold however these are given.
    constexpr double highest_mach = 100;
    constexpr double lowest_reynolds = 1;
    constexpr double highest_reynolds = 1e10;

    /// What one entry, if it is given, makes of a quantity.
    struct Reading
    {
      std::string path;
      std::optional<double> value;
    };
    using Readings = std::vector<Reading>;

    std::optional<double> over(const std::optional<double> value, const double unit)
    {
      return value ? std::optional(*value / unit) : std::nullopt;
    }

    const Reading &first_given(const Parameters &parameters, const Readings &readings)
    {
      std::vector<std::string> others;
      for (const Reading &reading : readings)
        if (reading.value)
          return reading;
        else if (reading.path != readings[0].path)
          others.push_back(reading.path);
      parameters.refuse(readings[0].path, "is missing. Give it, or " + join(others, " or ") + ".");
    }

    /// Later entries may repeat the first, to the rounding of four digits.
    Reading consistent(const Parameters &parameters, const std::string &name,
                       const Readings &readings)
    {
      constexpr double rounding = 1e-3;
      const Reading &first = first_given(parameters, readings);
      for (const auto &[path, value] : readings)
        if (value && std::abs(*value - *first.value) > rounding * *first.value)
          parameters.refuse(path,
                            "contradicts " + first.path + ": it makes the " + name + " " +
                                rounded(*value) + ", not " + rounded(*first.value) +
                                ". Give only one of the two; an empty value unsets an entry.");
      return first;
    }

    class StreamReader
    {
    public:
      StreamReader(Parameters &parameters, Freestream &freestream)
          : parameters(parameters)
          , freestream(freestream)
      {
        freestream.altitude = given("Flow/Altitude");
        if (freestream.altitude)
          atmosphere.emplace(*freestream.altitude);
      }

      /// The density is nearly proportional to the pressure of the stream or of its reservoir, and
      /// in a perfect gas exactly so. Hence each pass scales that pressure by what is amiss.
      void find()
      {
        constexpr int pass_limit = 200;
        constexpr double tolerance = 1e-10;
        constexpr double typical_pressure = 1e4;
        const Reading temperature = first_given(parameters, temperature_readings());
        const bool is_total = temperature.path == "Flow/Total temperature";
        double pressure =
            given(is_total ? "Flow/Total pressure" : "Flow/Pressure").value_or(typical_pressure);
        for (int pass = 0; pass < pass_limit && std::isnormal(pressure); ++pass)
        {
          density = is_total ? expand_reservoir(pressure, *temperature.value)
                             : fill_in(pressure, *temperature.value, freestream);
          if (!std::isnormal(density))
            break;
          conditions().mach = checked_mach_number(first_given(parameters, mach_readings()));
          conditions().reynolds =
              density * freestream.speed(conditions()) * freestream.length / freestream.viscosity;
          const double factor =
              *first_given(parameters, reynolds_readings()).value / conditions().reynolds;
          if (std::abs(factor - 1) < tolerance)
            return;
          pressure *= factor;
        }
        parameters.refuse(temperature.path, "and the other entries of Flow fit no state of this "
                                            "gas. Check their units.");
      }

      void check() const
      {
        const Reading mach = consistent(parameters, "Mach number", mach_readings());
        const Reading temperature = check_temperatures();
        const Reading reynolds = consistent(parameters, "Reynolds number", reynolds_readings());
        conditions().reynolds = *reynolds.value;
        const std::string excess = "makes the Reynolds number " + rounded(conditions().reynolds) +
                                   ", outside the range from 1 to 1e10. Check its unit, and the "
                                   "nose radius of " +
                                   rounded(freestream.length) + " m.";
        if (conditions().reynolds < lowest_reynolds)
          throw OutsideModel("rarefied", parameters.place(reynolds.path) + " " + excess);
        if (conditions().reynolds > highest_reynolds)
          parameters.refuse(reynolds.path, excess);
        if (!freestream.flow.gas.real)
          return;
        require_in_table(temperature.path, "freestream", {1, freestream.flow.freestream_energy()});
        require_in_table(mach.path, "gas behind the shock", pitot_state(freestream.flow));
        for (const char *path : {"Flow/Total temperature", "Flow/Total pressure"})
          if (parameters.has(path))
            require_in_table(path, "reservoir", reservoir());
      }

    private:
      /// Puts the gas at this pressure and temperature into a `stream`, and returns its density.
      double fill_in(const double pressure, const double temperature, Freestream &stream) const
      {
        const FreestreamGas state = freestream.gas->freestream_at(pressure, temperature);
        stream.flow.gas = state.gas;
        stream.temperature = temperature;
        stream.sound_speed = state.sound_speed;
        stream.viscosity = state.viscosity;
        return state.density;
      }

      std::optional<double> given(const std::string &path) const
      {
        return parameters.optional_number(path);
      }

      Conditions &conditions() const { return freestream.flow.conditions; }

      Readings temperature_readings() const
      {
        return {
            {"Flow/Temperature", given("Flow/Temperature")},
            {"Flow/Altitude", atmosphere ? std::optional(atmosphere->temperature) : std::nullopt},
            {"Flow/Total temperature", given("Flow/Total temperature")}};
      }

      Readings mach_readings() const
      {
        return {{"Flow/Mach number", given("Flow/Mach number")},
                {"Flow/Velocity", over(given("Flow/Velocity"), freestream.sound_speed)}};
      }

      /// Each entry is compared with what the present state has, at its own Reynolds number.
      Readings reynolds_readings() const
      {
        const double unit_density = density / conditions().reynolds;
        const double unit_pressure = unit_density * std::pow(freestream.speed(conditions()), 2);
        const GasState<> total = reservoir();
        const double total_pressure =
            GasModel(freestream.flow).pressure(total.density, total.energy);
        const auto [reynolds, is_per_metre] = parameters.number_or_rate("Flow/Reynolds number");
        const double reference =
            parameters.optional_number("Geometry/Reference length").value_or(freestream.length);
        return {{"Flow/Reynolds number",
                 over(reynolds, (is_per_metre ? 1 : reference) / freestream.length)},
                {"Flow/Density", over(given("Flow/Density"), unit_density)},
                {"Flow/Pressure", over(given("Flow/Pressure"),
                                       unit_pressure * freestream.flow.freestream_pressure())},
                {"Flow/Total pressure",
                 over(given("Flow/Total pressure"), unit_pressure * total_pressure)},
                {"Flow/Altitude",
                 atmosphere ? std::optional(atmosphere->density / unit_density) : std::nullopt}};
      }

      /// The freestream, brought to rest without a shock.
      GasState<> reservoir() const
      {
        const Flow &flow = freestream.flow;
        return isentrope_to_enthalpy(GasModel(flow), {1, flow.freestream_energy()},
                                     flow.total_enthalpy());
      }

      /// Fills in the gas that has flowed from a reservoir, and returns its density.
      double expand_reservoir(const double pressure, const double temperature) const
      {
        // At Mach 1, the solver's unit of speed is the reservoir's speed of sound.
        Freestream at_rest;
        at_rest.flow.conditions.mach = 1;
        fill_in(pressure, temperature, at_rest);
        const GasModel model(at_rest.flow);
        const GasState<> start = {1, at_rest.flow.freestream_energy()};

        const Reading speed =
            first_given(parameters, {{"Flow/Mach number", given("Flow/Mach number")},
                                     {"Flow/Velocity", given("Flow/Velocity")}});
        GasState<> end{};
        if (speed.path == "Flow/Mach number")
          end = isentrope_to_mach_number(model, start, std::max(*speed.value, 1.));
        else
        {
          const double total = model.enthalpy(start.density, start.energy);
          const double fastest = std::sqrt(2 * total) * at_rest.sound_speed;
          if (*speed.value >= fastest)
            parameters.refuse(speed.path, "exceeds the " + rounded(fastest, 4) +
                                              " m/s that gas of this Total temperature can reach. "
                                              "Check both, or give the Mach number.");
          end = isentrope_to_enthalpy(model, start,
                                      total * (1 - std::pow(*speed.value / fastest, 2)));
        }
        return fill_in(pressure * model.pressure(end.density, end.energy) /
                           at_rest.flow.freestream_pressure(),
                       temperature * model.temperature(end.density, end.energy), freestream);
      }

      double checked_mach_number(const Reading &reading) const
      {
        const double mach = *reading.value;
        if (mach <= 1)
          throw OutsideModel("subsonic", parameters.place(reading.path) + " makes the freestream " +
                                             (mach < 1 ? "subsonic" : "sonic") + ", at Mach " +
                                             rounded(mach) +
                                             ". It must be supersonic: above Mach 1, here " +
                                             rounded(freestream.sound_speed, 4) + " m/s.");
        if (mach > highest_mach)
          parameters.refuse(reading.path, "makes the Mach number " + rounded(mach) +
                                              ", over the limit of 100. Check that it is in m/s.");
        return mach;
      }

      Reading check_temperatures() const
      {
        Readings readings = temperature_readings();
        const GasState<> total = reservoir();
        readings.back().value =
            over(readings.back().value,
                 GasModel(freestream.flow).temperature(total.density, total.energy));
        return consistent(parameters, "static temperature", readings);
      }

      void require_in_table(const std::string &path, const std::string &what,
                            const GasState<> &state) const
      {
        const RealGas &table = *freestream.flow.gas.real->model;
        const double own_density = density * state.density;
        const double energy = std::pow(freestream.speed(conditions()), 2) * state.energy;
        if (!table.covers(own_density, energy))
          parameters.refuse(path,
                            "puts the " + what + " at " +
                                rounded(table(RealGas::temperature, own_density, energy).value, 4) +
                                " K and " + rounded(own_density, 4) +
                                " kg/m3, outside the table of " + table.describe() + ": " +
                                table.range() + ". Check the units, or choose another Gas/Model.");
      }

      Parameters &parameters;
      Freestream &freestream;
      std::optional<StandardAtmosphere> atmosphere;
      double density = 0;
    };
  } // namespace

  void find_stream(Parameters &parameters, Freestream &freestream)
  {
    StreamReader(parameters, freestream).find();
  }

  void find_checked_stream(Parameters &parameters, Freestream &freestream)
  {
    StreamReader reader(parameters, freestream);
    reader.find();
    reader.check();
  }
} // namespace mdgice::internal
