#include <mdgice/app/input/geometry/captured_geometry.h>
#include <mdgice/app/input/geometry/steps.h>
#include <mdgice/physics/gas/gas_model.h>

#include <numeric>

namespace mdgice::internal
{
  namespace
  {
    constexpr const char *angle_path = "Flow/Incident shock angle";
    constexpr const char *point_path = "Flow/Incident shock point";

    /// The entry that rules captured shocks out, if any.
    std::string entry_against_capturing(Parameters &parameters)
    {
      if (parameters.text("Solver/Shock") == "fitted" ||
          parameters.text("Solver/Shock") == "resolved")
        return "Solver/Shock";
      for (const char *path : {"Solver/Stages", "Boundaries/Frozen"})
        if (parameters.has(path))
          return path;
      if (parameters.has("Geometry/Dimension") && parameters.text("Geometry/Dimension") == "3")
        return parameters.is_given("Geometry/Dimension") ? "Geometry/Dimension"
                                                         : direction_entry(parameters);
      return parameters.text("Geometry/Grid") != "tailored" ? "Geometry/Grid" : "";
    }

    /// What calls for captured shocks, whatever the body; empty if nothing does.
    std::string reason_to_capture(Parameters &parameters)
    {
      if (parameters.text("Problem/Equation") == "euler")
        return "Euler's equations";
      if (parameters.has(angle_path) || parameters.has(point_path))
        return "an incident shock";
      return parameters.text("Solver/Shock") == "captured" ? "Solver/Shock = captured" : "";
    }

    IncidentShock read_incident_shock(Parameters &parameters, const Flow &flow,
                                      const Geometry<2> &geometry)
    {
      for (const char *path : {angle_path, point_path})
        if (!parameters.has(path))
          parameters.refuse(path, "is missing. An incident shock needs its angle and a point.");
      if (flow.axisymmetric)
        parameters.refuse(angle_path,
                          "needs a plane flow, since a straight shock is not one of revolution.");
      const double angle = parameters.number(angle_path) * degrees;
      if (const double least = std::asin(1 / flow.conditions.mach); std::abs(angle) <= least)
        parameters.refuse(angle_path,
                          "must exceed the Mach angle, " + rounded(least / degrees, 4) +
                              " degrees. Give the shock's angle, not the turn of the flow.");

      const std::string text = parameters.text(point_path);
      std::vector<double> lengths;
      for (const std::string_view piece : split(text, ","))
        lengths.push_back(
            parse_measured(trim(piece), Measure::length, parameters.place(point_path)));
      if (lengths.size() != 2)
        parameters.refuse(point_path, "needs two coordinates, as in \"0, 8.1 mm\".");
      const Frame &frame = geometry.frame;
      if (frame.is_turned())
        parameters.refuse(point_path,
                          "needs a body that faces a flow along +x. Turn the body's file.");
      IncidentShock shock(flow, angle,
                          (Point<2>(lengths.data()) - geometry.origin) / geometry.length);
      if (!(shock.mach_behind > 1))
        parameters.refuse(
            angle_path, "leaves the gas subsonic, so it cannot be imposed. Give a smaller angle.");
      return shock;
    }
  } // namespace

  bool must_capture_shocks(Parameters &parameters)
  {
    const std::string reason = reason_to_capture(parameters);
    if (const std::string obstacle = entry_against_capturing(parameters);
        !reason.empty() && !obstacle.empty())
      parameters.refuse(
          obstacle, "cannot go with " + reason +
                        ": captured shocks are solved in two "
                        "dimensions, on meshes and in stages of their own. Remove either entry.");
    return !reason.empty();
  }

  bool may_capture_shocks(Parameters &parameters)
  {
    return entry_against_capturing(parameters).empty();
  }

  void capture_shocks(Parameters &parameters, std::shared_ptr<const WallCurve> wall, Flow &flow,
                      Geometry<2> &geometry)
  {
    if (parameters.shared_files != nullptr)
      parameters.refuse("Flow/Trajectory file",
                        "needs a blunt body with one bow shock. Solve the points of "
                        "interest one by one, or in a sweep.");
    if (wall && wall->body().is_upper_half && incidence(flow) != 0)
      parameters.refuse(
          direction_entry(parameters),
          "must be zero for a sharp plane body, of which one side is solved. Turn that "
          "side's points instead.");

    ShockCapturing capturing = {std::move(wall), {}, {}, parameters.number("Geometry/Refinement")};
    if (parameters.has(angle_path) || parameters.has(point_path))
    {
      if (!capturing.wall)
        parameters.refuse(
            angle_path,
            "needs a Body or a Profile file. In a Mesh file, draw the wedge that makes the shock.");
      capturing.incident = read_incident_shock(parameters, flow, geometry);
      flow.patches[IncidentShock::patch].inflow = capturing.incident->behind;
    }
    if (!capturing.wall)
      capturing.domain = geometry.domain;

    const Region region = capturing.region(flow);
    if (capturing.incident &&
        std::none_of(region.side_patches.begin(), region.side_patches.end(),
                     [&](const int patch)
                     { return region.patches[patch].name == IncidentShock::patch; }))
      parameters.refuse(point_path,
                        "and the angle give a shock that passes behind the body. Check the angle's "
                        "sign: it is positive if the shock turns the flow towards +y.");
    Indices cells(region.outline.n_cells());
    std::iota(cells.begin(), cells.end(), 0);
    geometry.domain = region.lay_out(region.outline, cells, 1).mesh->domain();
    geometry.capturing = std::move(capturing);
    geometry.notes.emplace_back("Shock       captured, on meshes that follow the flow");
    parameters.store("Solver/Shock", "captured");
  }
} // namespace mdgice::internal
