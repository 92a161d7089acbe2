#include <mdgice/aero/thresholds.h>
#include <mdgice/app/input/stream_entries.h>
#include <mdgice/app/input/transition.h>
#include <mdgice/base/text.h>
#include <mdgice/base/types.h>
#include <mdgice/flight/atmosphere.h>
#include <mdgice/flight/radiation.h>
#include <mdgice/physics/gas/gas_limits.h>
#include <mdgice/physics/wall/balance_estimate.h>

#include <cmath>

namespace mdgice::internal
{
  namespace
  {
    /// What the model that an entry chooses makes of the case.
    template <typename Product>
    Product read_model(Parameters &parameters, const std::string &path,
                       const std::vector<Registration<Product>> &models)
    {
      const std::string name = parameters.text(path);
      return std::find_if(models.begin(), models.end(),
                          [&](const auto &model) { return model.name == name; })
          ->read(parameters);
    }

    void read_gas(Parameters &parameters, Freestream &freestream)
    {
      freestream.gas = read_model(parameters, "Gas/Model", parameters.models().gases);
      find_stream(parameters, freestream);
      freestream.gas->check(parameters, freestream.temperature);
    }

    void scale_wall_temperature(Parameters &parameters, Freestream &freestream,
                                std::vector<std::string> &warnings)
    {
      Flow &flow = freestream.flow;
      const std::string &path = freestream.wall.temperature_entry;
      const double temperature = freestream.wall.temperature;
      const double total = flow.total_temperature() * freestream.temperature;
      // No real wall is colder than all of these: 40 K, the freestream, and a fraction of the
      // total.
      constexpr double coldest = 40;
      constexpr double coldest_fraction = 0.015;
      if (temperature < std::min({coldest, freestream.temperature, coldest_fraction * total}))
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

    /// In W/m2: that of WallCondition::heat_loss.
    double heat_unit(const Freestream &freestream)
    {
      return freestream.viscosity * std::pow(freestream.sound_speed, 2) / freestream.length;
    }

    double read_catalysis(Parameters &parameters)
    {
      const std::string path = "Wall/Catalysis";
      parameters.set_default(path, "1");
      const std::string text = parameters.text(path);
      const bool is_super = name_key(text) == "supercatalytic";
      const double value = is_super ? INFINITY
                           : text.find_first_of("0123456789") == std::string::npos
                               ? NAN
                               : parse_measured(text, Measure::fraction, parameters.place(path));
      if (!is_super && !(value >= 0 && value <= 1))
        parameters.refuse(path, "is " + quote(text) +
                                    ". Give a number from 0, for an inert wall, "
                                    "to 1, or supercatalytic.");
      parameters.store(path, is_super ? "supercatalytic" : number_text(value));
      return value;
    }

    void scale_heat_loss(Freestream &freestream)
    {
      Flow &flow = freestream.flow;
      flow.wall.heat_loss = [law = freestream.wall.condition.heat_loss,
                             kelvin = freestream.temperature,
                             unit = heat_unit(freestream)](const double temperature)
      { return law(kelvin * temperature) / unit; };
      flow.conditions.wall_temperature = estimate_balanced_temperature(flow);
    }

    std::string describe_surface(const Flow &flow)
    {
      std::string text = flow.wall.blowing ? ", blowing" : "";
      if (flow.gas.reactions && !flow.wall.slips)
        text += flow.wall.catalysis > 1 ? ", supercatalytic"
                                        : ", catalysis " + rounded(flow.wall.catalysis);
      return text;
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
      if (knudsen > thresholds::rarefied_knudsen_number && !flow.is_inviscid &&
          parameters.shared_files == nullptr && !parameters.has("Solver/Stages") &&
          parameters.text("Solver/Shock") != "resolved")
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
    const std::string wall_text = flow.wall.has_given_temperature
                                      ? rounded(conditions.wall_temperature * temperature) + " K" +
                                            (wall.table ? " at the nose, from a table" : "")
                                      : wall.description;
    std::string direction;
    if (flow.direction[0] != 1)
      direction = ", at " + rounded(std::atan2(flow.direction[1], flow.direction[0]) * 180 / pi) +
                  " degrees to +x";
    return {"Flow        Mach " + rounded(conditions.mach) + ", Reynolds number " +
                rounded(conditions.reynolds) + (has_other_reference ? " on the nose radius" : "") +
                direction,
            "Freestream  " + rounded(speed(conditions)) + " m/s, " + rounded(temperature) + " K, " +
                rounded(density(conditions)) + " kg/m3, " + rounded(pressure) + " Pa" +
                (altitude ? ", at an altitude of " + rounded(*altitude / 1000) + " km" : ""),
            "Gas         " + gas->describe() +
                (is_too_hot_for_perfect_gas ? ", since a perfect gas would be over 2% off" : "") +
                "; the freestream's viscosity is " + rounded(viscosity, 4) + " Pa s",
            "Wall        " + wall_text + describe_surface(flow) + "; the total temperature is " +
                rounded(flow.total_temperature() * temperature) + " K"};
  }

  Freestream read_freestream(Parameters &parameters, std::vector<std::string> &warnings)
  {
    Freestream freestream;
    if (const auto radius = parameters.optional_number("Geometry/Nose radius"); radius > 0)
      freestream.length = *radius;
    const bool names_gas = parameters.has("Gas/Model");
    const auto gas_for = [&](const bool is_hot)
    { return default_gas(parameters, parameters.has("Flow/Altitude"), is_hot); };
    parameters.set_default("Gas/Model", gas_for(false));
    read_gas(parameters, freestream);
    check_altitude(parameters, freestream);
    if (!names_gas &&
        is_hot_air(freestream.temperature, freestream.speed(freestream.flow.conditions)) &&
        gas_for(true) != gas_for(false))
    {
      parameters.store("Gas/Model", gas_for(true));
      read_gas(parameters, freestream);
      freestream.is_too_hot_for_perfect_gas = true;
    }
    freestream.flow.is_inviscid = parameters.text("Problem/Equation") == "euler";
    if (freestream.flow.is_inviscid)
    {
      if (!parameters.is_default("Wall/Type") && parameters.text("Wall/Type") != "slip")
        parameters.refuse("Wall/Type", "must be slip with Euler's equations. Remove it.");
      parameters.store("Wall/Type", "slip");
    }
    freestream.wall = read_model(parameters, "Wall/Type", parameters.models().walls);
    freestream.flow.wall = freestream.wall.condition;
    if (freestream.flow.gas.reactions && !freestream.flow.wall.slips)
      freestream.flow.wall.catalysis = read_catalysis(parameters);
    freestream.chooses_turbulence = read_turbulence_model(parameters, freestream.flow);
    if (freestream.flow.wall.has_given_temperature)
      scale_wall_temperature(parameters, freestream, warnings);
    Point<3>::Map(freestream.flow.direction.data()) = read_direction(parameters);
    return freestream;
  }

  void read_reynolds_number(Parameters &parameters, const double nose_radius,
                            Freestream &freestream)
  {
    freestream.length = nose_radius;
    freestream.has_other_reference =
        std::abs(parameters.optional_number("Geometry/Reference length").value_or(nose_radius) /
                     nose_radius -
                 1) > 1e-9;
    const double assumed_temperature = freestream.temperature;
    find_checked_stream(parameters, freestream);
    refuse_rarefied(parameters, freestream.flow);

    // The wall keeps its kelvins. How far a real gas cools on its way from a reservoir depends on
    // the pressure, which a Reynolds number ties to the nose radius.
    if (freestream.flow.wall.has_given_temperature)
      freestream.flow.conditions.wall_temperature *= assumed_temperature / freestream.temperature;
    if (freestream.flow.wall.heat_loss)
      scale_heat_loss(freestream);
  }

  bool read_radiation(Parameters &parameters, const bool has_nose, Freestream &freestream)
  {
    Flow &flow = freestream.flow;
    if (parameters.text("Gas/Radiation") == "none" || !has_nose)
      return false;
    const ShockLayerRadiation radiation(freestream.gas_constant(),
                                        freestream.density(flow.conditions),
                                        freestream.speed(flow.conditions));
    const double heat_flux = radiation.heat_flux(freestream.length);
    if (radiation.knows_gas())
      flow.radiative_heating = heat_flux / heat_unit(freestream);
    if (flow.wall.heat_loss && flow.radiative_heating > 0)
      flow.conditions.wall_temperature = estimate_balanced_temperature(flow);
    return heat_flux > 0;
  }
} // namespace mdgice::internal
