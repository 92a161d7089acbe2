#include <mdgice/app/input/geometry/steps.h>
#include <mdgice/base/text.h>
#include <mdgice/problems/blunt_body/body/forebody.h>

namespace mdgice::internal
{
  namespace
  {
    Body read_capsule(Parameters &parameters, Geometry<2> &geometry, Warnings &warnings)
    {
      const double base = parameters.number("Geometry/Base radius");
      double shoulder = parameters.optional_number("Geometry/Shoulder radius").value_or(0);
      if (shoulder >= base)
        parameters.refuse("Geometry/Shoulder radius",
                          "must be below the Base radius, " + rounded(base) + " m. Both are in m.");
      if (shoulder == 0)
      {
        shoulder = corner_radius_ratio * base;
        warnings.push_back("The capsule's sharp shoulder is solved with a radius of " +
                           rounded(shoulder, 3) +
                           " m. The heating there depends on that radius; give the real one as "
                           "Geometry/Shoulder radius.");
      }

      std::optional<double> half_angle = parameters.optional_number("Geometry/Half angle");
      const std::string shape = half_angle ? "a sphere-cone of " + rounded(*half_angle) + " degrees"
                                           : "a spherical segment";
      geometry.description += ", " + shape + ", base radius " + rounded(base) +
                              " m, shoulder radius " + rounded(shoulder) + " m";
      if (half_angle && *half_angle < 1)
        parameters.refuse("Geometry/Half angle",
                          "is below 1. Give it in degrees, or remove it for a "
                          "spherical segment.");
      if (half_angle)
        *half_angle *= degrees;
      const std::optional<Body> body =
          make_capsule(half_angle, base / geometry.length, shoulder / geometry.length);
      if (!body)
        parameters.refuse(
            "Geometry/Base radius",
            (half_angle ? "leaves no cone between the shoulder and the nose, whose radius is "
                        : "must be below the radius of a spherical segment's nose, ") +
                rounded(geometry.length) + " m. Change it or the Nose radius, or " +
                (half_angle ? "remove the" : "give a") + " Half angle.");
      return *body;
    }

    /// Of a cone or a wedge, in nose radii. A Base radius gives it too.
    double read_length(Parameters &parameters, const double angle, const double nose_radius)
    {
      constexpr double longest = 1000;
      const std::string path = "Geometry/Length";
      const std::optional<double> base = parameters.optional_number("Geometry/Base radius");
      if (parameters.has_unit(path))
        parameters.store(path, number_text(parameters.number(path) / nose_radius));
      if (!base && parameters.number(path) > longest)
        parameters.refuse(path, "is over " + rounded(longest) +
                                    " nose radii. For a sharp body, set Geometry/Nose radius = 0.");
      if (!base)
        return parameters.number(path);
      const double length =
          1 - std::sin(angle) + (*base / nose_radius - std::cos(angle)) / std::tan(angle);
      if (!(length > 1 - std::sin(angle) && length <= longest))
        parameters.refuse("Geometry/Base radius", "must lie behind the round nose, within " +
                                                      rounded(longest) +
                                                      " nose radii. Check it and the Half angle.");
      if (!parameters.is_default(path) && std::abs(parameters.number(path) / length - 1) > 1e-3)
        parameters.refuse(path, "contradicts Geometry/Base radius, which makes it " +
                                    rounded(length, 4) + ". Give only one of the two.");
      parameters.store(path, number_text(length));
      return length;
    }

    double read_half_angle(Parameters &parameters)
    {
      const double typed = parameters.number("Geometry/Half angle");
      if (typed > 0 && typed < 1 && !parameters.has_unit("Geometry/Half angle"))
        parameters.refuse("Geometry/Half angle", "is below 1. Write " +
                                                     quote(rounded(typed) + " rad") + " or " +
                                                     quote(rounded(typed) + " deg") + ".");
      return typed;
    }

    /// A cone or a wedge with its tip at the origin. This sets the `geometry`'s unit of length.
    Body read_sharp_body(Parameters &parameters, const std::string &name, Geometry<2> &geometry)
    {
      if (name != "cone" && name != "wedge")
        parameters.refuse("Geometry/Nose radius", "is 0, which only a cone's or a wedge's may be.");
      const double angle = read_half_angle(parameters);
      if (angle == 0 && name == "cone")
        parameters.refuse("Geometry/Half angle", "is 0, which leaves nothing of a sharp cone.");
      const double slope = std::tan(angle * degrees);
      const std::string path = "Geometry/Length";
      if (const auto base = parameters.optional_number("Geometry/Base radius"); base && slope > 0)
      {
        if (!parameters.is_default(path) &&
            std::abs(parameters.number(path) * slope / *base - 1) > 1e-3)
          parameters.refuse(path, "contradicts Geometry/Base radius. Give only one of the two.");
        parameters.store(path, number_text(*base / slope));
      }
      else if (!parameters.is_given(path))
        parameters.refuse(path, "is missing. Give that of a sharp body, as in \"300 mm\".");
      const double length = parameters.number(path);
      geometry.length = parameters.optional_number("Geometry/Reference length").value_or(length);
      geometry.description = "sharp " + name + " of " + rounded(angle) + " degrees";
      return {{straight_piece({0, 0}, length / geometry.length * Point<2>(1, slope))},
              name == "cone",
              name == "wedge"};
    }

    Body read_body(Parameters &parameters, const std::string &name, const Flow &flow,
                   Geometry<2> &geometry, Warnings &warnings)
    {
      // A cylinder's solved half turns with the wind.
      if (name == "cylinder" && incidence(flow) != 0)
        geometry.frontal_width = 2;
      if (name == "cylinder" || name == "sphere")
        return make_round_body(flow.axisymmetric, flow.axisymmetric ? 0 : incidence(flow));
      if (name == "capsule")
        return read_capsule(parameters, geometry, warnings);

      const double typed = read_half_angle(parameters);
      const double angle = typed * pi / 180;
      const double length = read_length(parameters, angle, geometry.length);
      const double nose_length = 1 - std::sin(angle);
      // In nose radii. A shorter flank would get a sliver of a cell.
      constexpr double shortest_flank = 0.01;
      if (length < nose_length + shortest_flank)
        parameters.refuse("Geometry/Length", "must reach past the round nose, which ends at " +
                                                 rounded(nose_length, 3) + " nose radii.");
      geometry.description +=
          " of " + rounded(typed) + " degrees and " + rounded(length) + " radii";
      return make_blunted_body(angle, length, flow.axisymmetric);
    }
  } // namespace

  Geometry<2> read_built_in_body(Parameters &parameters, Freestream &freestream, Warnings &warnings)
  {
    Flow &flow = freestream.flow;
    const std::string name = parameters.text("Geometry/Body");
    const bool is_of_revolution = is_among(name, "sphere cone capsule");
    read_axisymmetric(parameters, is_of_revolution, flow);
    if (flow.axisymmetric != is_of_revolution)
      parameters.refuse("Geometry/Axisymmetric",
                        "contradicts the Body, " + name +
                            ". The cylinder and the wedge are plane, the other bodies "
                            "axisymmetric: choose the Body, and remove this entry.");
    check_incidence(parameters, flow);

    const std::string path = "Geometry/Nose radius";
    parameters.set_default(path, "1");
    Geometry<2> geometry;
    geometry.length = parameters.number(path);
    geometry.description = name;
    const Body body = geometry.length == 0 ? read_sharp_body(parameters, name, geometry)
                                           : read_body(parameters, name, flow, geometry, warnings);
    describe_body(body, length_unit(name_key(unit_suffix(parameters.typed(path)))), geometry);
    if (const std::string value = rounded(geometry.length);
        parameters.number(path) > widest_real_body && !parameters.has_unit(path))
      parameters.refuse(path, "is " + value + " m, larger than any vehicle's. Write " +
                                  quote(value + " mm") + " or " + quote(value + " m") + ".");
    build_around_body(parameters, body, freestream, geometry, warnings);
    return geometry;
  }
} // namespace mdgice::internal
