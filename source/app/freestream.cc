#include <mdgice/app/freestream.h>
#include <mdgice/base/text.h>
#include <mdgice/base/types.h>

#include <cmath>

namespace mdgice::internal
{
  namespace
  {
    /// A dimensionless number as one entry gives it.
    struct Reading
    {
      std::string path;
      double value;
    };

    /// The number `name` from the first of the entries that is given, each being `unit` times the
    /// number. The others may repeat it, to the rounding of four digits.
    Reading read_consistent(Parameters &parameters, const std::string &name,
                            const std::vector<Reading> &units)
    {
      std::optional<Reading> first;
      std::vector<std::string> others;
      for (const auto &[path, unit] : units)
      {
        if (path != units[0].path)
          others.push_back(path);
        const std::optional<double> value = parameters.optional_number(path);
        if (value && !first)
          first = {path, *value / unit};
        else if (value && std::abs(*value / unit - first->value) > 1e-3 * first->value)
          parameters.refuse(path,
                            "contradicts " + first->path + ": it makes the " + name + " " +
                                rounded(*value / unit) + ", not " + rounded(first->value) +
                                ". Give only one of the two; an empty value unsets an entry.");
      }
      if (!first)
        parameters.refuse(units[0].path, "is missing. Give it, or " + join(others, " or ") + ".");
      return *first;
    }

    void read_gas(Parameters &parameters, Freestream &freestream)
    {
      Gas &gas = freestream.flow.gas;
      const double temperature = freestream.temperature;
      gas.gamma = parameters.number("Gas/Gamma");
      gas.prandtl = parameters.number("Gas/Prandtl number");
      freestream.sound_speed =
          std::sqrt(gas.gamma * parameters.number("Gas/Gas constant") * temperature);

      freestream.viscosity = parameters.number("Gas/Reference viscosity");
      const std::string law = parameters.text("Gas/Viscosity law");
      if (law == "constant")
      {
        gas.viscosity_law = ViscosityLaw::constant;
        return;
      }
      const double reference = parameters.number("Gas/Reference temperature");
      if (law == "power")
      {
        gas.viscosity_law = ViscosityLaw::power;
        gas.viscosity_exponent = parameters.number("Gas/Viscosity exponent");
        freestream.viscosity *= std::pow(temperature / reference, gas.viscosity_exponent);
        return;
      }
      const double constant = parameters.number("Gas/Sutherland temperature");
      if (temperature < constant / 20)
        parameters.refuse("Flow/Temperature",
                          "is " + rounded(temperature) + ", far below where Sutherland's law " +
                              "holds. Give the temperature in K, or another Gas/Viscosity law.");
      gas.sutherland_ratio = constant / temperature;
      freestream.viscosity *= std::pow(temperature / reference, 1.5) * (reference + constant) /
                              (temperature + constant);
    }

    double read_mach_number(Parameters &parameters, const double sound_speed)
    {
      const auto [path, mach] = read_consistent(
          parameters, "Mach number", {{"Flow/Mach number", 1}, {"Flow/Velocity", sound_speed}});
      if (mach <= 1)
        parameters.refuse(path, "makes the freestream " +
                                    std::string(mach < 1 ? "subsonic" : "sonic") + ", at Mach " +
                                    rounded(mach) + ". It must be supersonic: above Mach 1, here " +
                                    rounded(sound_speed, 4) + " m/s.");
      if (mach > 100)
        parameters.refuse(path, "makes the Mach number " + rounded(mach) +
                                    ", over the limit of 100. Check that it is in m/s.");
      return mach;
    }

    void read_wall(Parameters &parameters, Freestream &freestream,
                   std::vector<std::string> &warnings)
    {
      Flow &flow = freestream.flow;
      const std::string type = parameters.text("Wall/Type");
      if (type != "isothermal")
      {
        flow.wall = type == "slip" ? WallKind::slip : WallKind::adiabatic;
        return;
      }

      const std::string path = "Wall/Temperature";
      const double temperature = parameters.number(path);
      const double total = flow.total_temperature() * freestream.temperature;
      if (temperature < std::min(40., freestream.temperature))
        parameters.refuse(path,
                          "is " + rounded(temperature) +
                              ", which looks like a ratio or degrees Celsius. Give it in K: " +
                              rounded(temperature) + " times the freestream's is " +
                              rounded(temperature * freestream.temperature) + " K.");
      if (std::abs(temperature - total) < 1e-3 * total)
        parameters.refuse(path, "equals the total temperature, " + rounded(total) +
                                    " K, where the Stanton number is undefined. For a wall that "
                                    "takes no heat, set Wall/Type = adiabatic.");
      if (temperature > total)
        warnings.push_back(parameters.place(path) + " exceeds the total temperature, " +
                           rounded(total) + " K: the wall heats the gas.");
      flow.conditions.wall_temperature = temperature / freestream.temperature;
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

  std::vector<std::string> Freestream::describe() const
  {
    const Conditions &conditions = flow.conditions;
    const double pressure = density(conditions) * sound_speed * sound_speed / flow.gas.gamma;
    std::string wall = flow.wall == WallKind::slip ? "slip" : "adiabatic";
    if (flow.wall == WallKind::isothermal)
      wall = rounded(conditions.wall_temperature * temperature) + " K";
    std::string direction;
    if (flow.direction[0] != 1)
      direction = ", at " + rounded(std::atan2(flow.direction[1], flow.direction[0]) * 180 / pi) +
                  " degrees to +x";
    return {"Flow        Mach " + rounded(conditions.mach) + ", Reynolds number " +
                rounded(conditions.reynolds) + direction,
            "Freestream  " + rounded(speed(conditions)) + " m/s, " + rounded(temperature) + " K, " +
                rounded(density(conditions)) + " kg/m3, " + rounded(pressure) + " Pa",
            "Wall        " + wall + "; the total temperature is " +
                rounded(flow.total_temperature() * temperature) + " K"};
  }

  Freestream read_freestream(Parameters &parameters, std::vector<std::string> &warnings)
  {
    Freestream freestream;
    freestream.temperature = parameters.number("Flow/Temperature");
    read_gas(parameters, freestream);
    freestream.flow.conditions.mach = read_mach_number(parameters, freestream.sound_speed);
    read_wall(parameters, freestream, warnings);
    Point<3>::Map(freestream.flow.direction.data()) = read_direction(parameters);
    return freestream;
  }

  void read_reynolds_number(Parameters &parameters, const double nose_radius,
                            Freestream &freestream)
  {
    freestream.length = nose_radius;
    Conditions &conditions = freestream.flow.conditions;
    conditions.reynolds = 1;
    const double density = freestream.density(conditions);
    const double pressure =
        density * freestream.sound_speed * freestream.sound_speed / freestream.flow.gas.gamma;
    const auto [path, reynolds] = read_consistent(
        parameters, "Reynolds number",
        {{"Flow/Reynolds number", 1}, {"Flow/Density", density}, {"Flow/Pressure", pressure}});
    if (reynolds < 1 || reynolds > 1e10)
      parameters.refuse(path, "makes the Reynolds number " + rounded(reynolds) +
                                  ", outside the range from 1 to 1e10. Check its unit, and the "
                                  "nose radius of " +
                                  rounded(nose_radius) + " m.");
    conditions.reynolds = reynolds;
  }
} // namespace mdgice::internal
