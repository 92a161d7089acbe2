#include <mdgice/aero/thresholds.h>
#include <mdgice/app/input/stream_entries.h>
#include <mdgice/base/text.h>
#include <mdgice/base/types.h>
#include <mdgice/flight/atmosphere.h>
#include <mdgice/flight/flight_limits.h>
#include <mdgice/physics/wall/radiative_estimate.h>

#include <cmath>

namespace mdgice::internal
{
  namespace
  {
    void read_wall_temperature(Parameters &parameters, Freestream &freestream,
                               std::vector<std::string> &warnings)
    {
      Flow &flow = freestream.flow;
      const bool is_table = parameters.has("Wall/Temperature file");
      const std::string path = is_table ? "Wall/Temperature file" : "Wall/Temperature";
      if (is_table)
        freestream.wall_temperatures =
            parameters.read_file(path, "table of wall temperatures",
                                 [](const std::string &text, const std::string &file)
                                 { return WallTemperatureTable(text, file); });
      const double temperature =
          is_table ? freestream.wall_temperatures->nose_temperature() : parameters.number(path);
      const double total = flow.total_temperature() * freestream.temperature;
      // No real wall is colder than all of these: 40 K, the freestream, and a share of the total.
      constexpr double coldest = 40;
      constexpr double coldest_share = 0.015;
      if (temperature < std::min({coldest, freestream.temperature, coldest_share * total}))
        parameters.refuse(path,
                          "is " + rounded(temperature) +
                              ", which looks like a ratio or degrees Celsius. Give it in K: " +
                              rounded(temperature) + " times the freestream's is " +
                              rounded(temperature * freestream.temperature) + " K.");
      // The Stanton number divides by this difference, which must exceed the input's rounding.
      constexpr double least_difference = 1e-3;
      if (std::abs(temperature - total) < least_difference * total)
        throw OutsideModel(
            "no heating", parameters.place(path) + " equals the total temperature, " +
                              rounded(total) +
                              " K, where the Stanton number is undefined. For a wall that takes no "
                              "heat, set Wall/Type = adiabatic.");
      if (temperature > total)
        warnings.push_back(parameters.place(path) + " exceeds the total temperature, " +
                           rounded(total) + " K: the wall heats the gas.");
      flow.conditions.wall_temperature = temperature / freestream.temperature;
    }

    void read_wall(Parameters &parameters, Freestream &freestream,
                   std::vector<std::string> &warnings)
    {
      const std::map<std::string, WallKind> kinds = {{"isothermal", WallKind::isothermal},
                                                     {"radiative", WallKind::radiative},
                                                     {"adiabatic", WallKind::adiabatic},
                                                     {"slip", WallKind::slip}};
      freestream.flow.wall = kinds.at(parameters.text("Wall/Type"));
      if (freestream.flow.wall == WallKind::isothermal)
        read_wall_temperature(parameters, freestream, warnings);
      if (freestream.flow.wall == WallKind::radiative)
        freestream.emissivity = parameters.number("Wall/Emissivity");
    }

    void scale_radiation(Freestream &freestream)
    {
      Flow &flow = freestream.flow;
      flow.wall_radiation = freestream.emissivity * radiation_constant *
                            std::pow(freestream.temperature, 4) * freestream.length /
                            (freestream.viscosity * std::pow(freestream.sound_speed, 2));
      flow.conditions.wall_temperature = estimate_radiative_temperature(flow);
    }

    void check_altitude(const Parameters &parameters, const Freestream &freestream)
    {
      const double altitude = freestream.altitude.value_or(0);
      if (altitude > 0 && 1000 * altitude <= StandardAtmosphere::highest_altitude &&
          !parameters.has_unit("Flow/Altitude"))
        parameters.refuse("Flow/Altitude", "is only " + rounded(altitude) + " m. Write " +
                                               quote(rounded(altitude) + " km") + " or " +
                                               quote(rounded(altitude) + " m") + ".");
    }

    /// A trajectory skips such a flow. A resolved shock is for those who study it.
    void refuse_rarefied(Parameters &parameters, const Flow &flow)
    {
      const double knudsen = knudsen_number(flow);
      if (knudsen > thresholds::rarefied_knudsen_number && parameters.shared_files == nullptr &&
          !parameters.has("Solver/Stages") && parameters.text("Solver/Shock") != "resolved")
        parameters.refuse("Solver/Shock",
                          "is not resolved, and the flow is rarefied: its Knudsen number is " +
                              rounded(knudsen, 2) + ", over the limit of " +
                              rounded(thresholds::rarefied_knudsen_number) +
                              ". The model has no slip at the wall, and overstates the heating. To "
                              "solve it all the same, add \"set Solver/Shock = resolved\".");
    }

    Point<3> read_direction(Parameters &parameters)
    {
      const std::string path = "Flow/Direction";
      parameters.set_default(path, "+x");
      const std::string text = parameters.text(path);
      const std::string key = name_key(text);
      std::vector<double> components(3);
      for (int axis = 0; axis < 3; ++axis)
        if (const std::string name(1, "xyz"[axis]); key == name || key == "+" + name)
          components[axis] = text.find('-') == std::string::npos ? 1 : -1;
      if (components == std::vector<double>(3))
      {
        const bool has_brackets = text.front() == '(' && text.back() == ')';
        components = parse_numbers(has_brackets ? text.substr(1, text.size() - 2) : text,
                                   parameters.place(path));
      }
      if (components.size() != 2 && components.size() != 3)
        parameters.refuse(path, "needs two or three components, as in \"1, 0\", or an axis, as in "
                                "\"-y\".");
      components.resize(3);
      const Point<3> direction(components[0], components[1], components[2]);
      if (!std::isnormal(direction.squaredNorm()))
        parameters.refuse(path, "has no usable length. Give a direction such as \"1, 0\".");
      parameters.store(path, number_text(direction[0]) + ", " + number_text(direction[1]) + ", " +
                                 number_text(direction[2]));

      const double angle = parameters.number("Flow/Angle of attack") * pi / 180;
      return Point<3>(std::cos(angle) * direction[0] - std::sin(angle) * direction[1],
                      std::sin(angle) * direction[0] + std::cos(angle) * direction[1], direction[2])
          .normalized();
    }
  } // namespace

  double Freestream::gas_constant() const
  {
    return flow.freestream_pressure() * std::pow(speed(flow.conditions), 2) / temperature;
  }

  std::vector<std::string> Freestream::describe() const
  {
    const Conditions &conditions = flow.conditions;
    const double pressure = density(conditions) * gas_constant() * temperature;
    std::string wall = flow.wall == WallKind::slip ? "slip" : "adiabatic";
    if (flow.wall == WallKind::isothermal)
      wall = rounded(conditions.wall_temperature * temperature) + " K" +
             (wall_temperatures ? " at the nose, from a table" : "");
    if (flow.wall == WallKind::radiative)
      wall = "radiative, of emissivity " + rounded(emissivity);
    std::string direction;
    if (flow.direction[0] != 1)
      direction = ", at " + rounded(std::atan2(flow.direction[1], flow.direction[0]) * 180 / pi) +
                  " degrees to +x";
    return {"Flow        Mach " + rounded(conditions.mach) + ", Reynolds number " +
                rounded(conditions.reynolds) + direction,
            "Freestream  " + rounded(speed(conditions)) + " m/s, " + rounded(temperature) + " K, " +
                rounded(density(conditions)) + " kg/m3, " + rounded(pressure) + " Pa" +
                (altitude ? ", at an altitude of " + rounded(*altitude / 1000) + " km" : ""),
            "Gas         " + describe_gas(*this),
            "Wall        " + wall + "; the total temperature is " +
                rounded(flow.total_temperature() * temperature) + " K"};
  }

  Freestream read_freestream(Parameters &parameters, std::vector<std::string> &warnings)
  {
    Freestream freestream;
    freestream.length = parameters.optional_number("Geometry/Nose radius").value_or(1);
    const bool names_gas = parameters.has("Gas/Model");
    const GasEntries gas(parameters);
    find_stream(parameters, gas, freestream);
    gas.check(freestream);
    check_altitude(parameters, freestream);
    if (!names_gas && !freestream.flow.gas.tabulated &&
        default_gas(parameters, false,
                    is_hot_air(freestream.temperature,
                               freestream.speed(freestream.flow.conditions))) != "perfect")
    {
      parameters.store("Gas/Model", "equilibrium air");
      find_stream(parameters, GasEntries(parameters), freestream);
      freestream.is_too_hot_for_perfect_gas = true;
    }
    read_wall(parameters, freestream, warnings);
    Point<3>::Map(freestream.flow.direction.data()) = read_direction(parameters);
    return freestream;
  }

  void read_reynolds_number(Parameters &parameters, const double nose_radius,
                            Freestream &freestream)
  {
    freestream.length = nose_radius;
    const std::optional<TabulatedFreestream> &tabulated = freestream.flow.gas.tabulated;
    const double assumed_temperature = freestream.temperature;
    find_checked_stream(parameters, GasEntries(parameters, tabulated ? tabulated->table : nullptr),
                        freestream);
    refuse_rarefied(parameters, freestream.flow);

    // The wall keeps its kelvins. How far a real gas cools on its way from a reservoir depends on
    // the pressure, which a Reynolds number ties to the nose radius.
    if (freestream.flow.wall == WallKind::isothermal)
      freestream.flow.conditions.wall_temperature *= assumed_temperature / freestream.temperature;
    if (freestream.flow.wall == WallKind::radiative)
      scale_radiation(freestream);
  }
} // namespace mdgice::internal
