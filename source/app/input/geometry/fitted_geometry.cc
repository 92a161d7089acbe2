#include <mdgice/app/input/geometry/fitted_geometry.h>
#include <mdgice/base/errors.h>
#include <mdgice/problems/blunt_body/body/forebody.h>
#include <mdgice/problems/blunt_body/fitted/shock_relations.h>

namespace mdgice::internal
{
  namespace
  {
    constexpr double degrees = pi / 180;

    /// Rounding a slighter kink than this changes less than a table's own digits do.
    constexpr double notable_turn = 2 * degrees;

    /// In the user's coordinates.
    std::string position_text(const Geometry<2> &geometry, const Point<2> &point)
    {
      const Point<3> position = geometry.frame.in_file(geometry.origin + geometry.length * point);
      // In nose radii: what the search for a place on the wall leaves of a zero.
      constexpr double negligible = 1e-7;
      const auto clean = [&](const double value)
      { return rounded(std::abs(value) < negligible * geometry.length ? 0 : value, 4); };
      return "(" + clean(position[0]) + ", " + clean(position[1]) +
             (geometry.frame.is_tilted() ? ", " + clean(position[2]) : "") + ") m";
    }

    std::string degrees_text(const double angle)
    {
      return rounded(std::abs(angle) / degrees, 3) + " degrees";
    }

    /// Needham's criterion for laminar flow (AIAA Journal 5, 1967): 80 degrees times M^(1/2) over
    /// Re_x^(1/4).
    double separating_turn(const Conditions &conditions, const double distance)
    {
      return 80 * degrees * std::sqrt(conditions.mach / std::sqrt(conditions.reynolds * distance));
    }

    [[noreturn]] void refuse_obstacle(const Geometry<2> &geometry,
                                      const Forebody::Obstacle &obstacle)
    {
      const std::string place = position_text(geometry, obstacle.position);
      std::string fault = "a concave corner of " + degrees_text(obstacle.turn) + " at " + place +
                          ", which separates the flow. mdgice cannot solve that yet. End the "
                          "outline ahead of the corner";
      if (obstacle.kind == Forebody::Obstacle::Kind::pointed_nose)
        fault = "a pointed nose at " + place + ". mdgice cannot solve that yet. Round the tip " +
                "with the radius that it really has";
      if (obstacle.kind == Forebody::Obstacle::Kind::hollow_nose)
        fault = "a hollow nose at " + place + ". mdgice cannot solve that yet. Fill the hollow";
      throw InputError(geometry.file.string() + ": the body has " + fault + ".");
    }

    std::string corner_warning(const Geometry<2> &geometry, const Forebody::Corner &corner)
    {
      const std::string place = position_text(geometry, corner.position);
      const std::string radius =
          "a radius of " + rounded(geometry.length * corner.radius, 3) + " m";
      return (corner.is_end ? "The body ends at " + place +
                                  ", where the flow is not yet safely supersonic, " +
                                  "so it is given a shoulder with " + radius
                            : "The sharp corner of " + degrees_text(corner.turn) + " at " + place +
                                  " is solved with " + radius) +
             ". The heating there depends on that radius; give the real one if it matters.";
    }

    /// Says where the domain stops.
    std::string shock_note(const Geometry<2> &geometry, const Forebody &forebody,
                           const WallCurve &wall, const double angle_of_attack)
    {
      std::string ends;
      for (const double place : {0., wall.length()})
        if (place > 0 || !wall.body().axisymmetric)
        {
          const WallCurve::Station end = wall.at(place);
          ends += (ends.empty() ? "" : " and ") + position_text(geometry, end.point) + ", " +
                  degrees_text(end.angle + angle_of_attack);
        }
      return "Shock       fitted; the wall is solved to " + ends +
             (wall.body().axisymmetric ? " from the axis" : " from the wind") +
             (forebody.is_cut ? ", on the shoulder. The body behind it is left out" : "");
    }

    bool has_thin_shock(const Flow &flow)
    {
      // A Reynolds number that comes from a density is a little off.
      constexpr double round_off = 1e-9;
      return flow.conditions.reynolds >= (1 - round_off) * fitting_reynolds_number;
    }

    bool is_solid(Parameters &parameters)
    {
      return parameters.has("Geometry/Dimension") && parameters.text("Geometry/Dimension") == "3";
    }

    /// The entry that rules a fitted shock out, if any.
    std::string entry_against_fitting(Parameters &parameters)
    {
      for (const char *path : {"Solver/Stages", "Boundaries/Frozen"})
        if (parameters.has(path))
          return path;
      if (parameters.has("Geometry/Mesh file") && parameters.has("Geometry/Layers"))
        return "Geometry/Layers";
      if (is_solid(parameters))
      {
        // A file may hold a solid that is not of revolution.
        const bool has_file =
            parameters.has("Geometry/Mesh file") || parameters.has("Geometry/Profile file");
        if (parameters.text("Geometry/Axisymmetric") != "true" &&
            !(has_file && parameters.text("Solver/Shock") == "fitted"))
          return "Geometry/Dimension";
        for (const char *path : {"Solver/Start", "Solver/Section Reynolds number"})
          if (parameters.has(path))
            return path;
        // Cases with these were written for a revolved grid, unless they say otherwise.
        for (const char *path : {"Geometry/Sector", "Geometry/Slices"})
          if (parameters.has(path) && parameters.text("Solver/Shock") != "fitted")
            return path;
      }
      const std::string grid = parameters.text("Geometry/Grid");
      return grid == "regular" || grid == "irregular" ? "Geometry/Grid" : "";
    }
  } // namespace

  bool may_fit_shock(Parameters &parameters)
  {
    const std::string choice = parameters.text("Solver/Shock");
    const std::string obstacle = entry_against_fitting(parameters);
    if (choice == "fitted" && !obstacle.empty())
      parameters.refuse(obstacle, "needs a resolved shock, but Solver/Shock is fitted. Remove "
                                  "either entry.");
    return choice != "resolved" && obstacle.empty();
  }

  bool fits_shock(Parameters &parameters, const Flow &flow)
  {
    return may_fit_shock(parameters) &&
           (parameters.text("Solver/Shock") == "fitted" || has_thin_shock(flow));
  }

  void fit_shock(Parameters &parameters, const Body &body, const Flow &flow, Geometry<2> &geometry,
                 std::vector<std::string> &warnings)
  {
    if (is_solid(parameters) && !body.axisymmetric)
      parameters.refuse("Geometry/Dimension", "needs a resolved shock on a plane body, but "
                                              "Solver/Shock is fitted. Remove either entry.");
    // All meridians of a body of revolution end alike, and the windward one is the steepest.
    const double wind = std::atan2(flow.direction[1], flow.direction[0]);
    const double angle_of_attack = body.axisymmetric ? 0 : wind;
    const Forebody forebody = make_forebody(
        body, {angle_of_attack,
               ShockRelations(flow).supersonic_slope() - std::abs(wind - angle_of_attack),
               [&](const double distance) { return separating_turn(flow.conditions, distance); }});
    if (forebody.obstacle)
      refuse_obstacle(geometry, *forebody.obstacle);
    std::vector<std::pair<Point<2>, double>> stated;
    for (const Forebody::Corner &corner : forebody.corners)
      if (std::abs(corner.turn) > notable_turn)
      {
        warnings.push_back(corner_warning(geometry, corner));
        stated.emplace_back(corner.position, corner.radius);
      }
    geometry.fitting = {std::make_shared<WallCurve>(forebody.body),
                        parameters.number("Geometry/Refinement")};
    geometry.outline.measure(geometry.fitting->wall, stated);
    geometry.outline.given.has_afterbody |= forebody.is_cut;
    geometry.notes.push_back(
        shock_note(geometry, forebody, *geometry.fitting->wall, angle_of_attack));
    try
    {
      if (!is_solid(parameters))
        geometry.domain = first_domain<2>(*geometry.fitting, flow);
    }
    catch (const TangledWall &error)
    {
      throw InputError(geometry.file.string() + ", near " +
                       position_text(geometry, error.position) + ": " + error.what());
    }
  }

  Body read_capsule(Parameters &parameters, Geometry<2> &geometry,
                    std::vector<std::string> &warnings)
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
                         " m. The heating there depends on that radius; "
                         "give the real one as Geometry/Shoulder radius.");
    }

    std::optional<double> half_angle = parameters.optional_number("Geometry/Half angle");
    geometry.description = "capsule, " +
                           (half_angle ? "a sphere-cone of " + rounded(*half_angle) + " degrees"
                                       : "a spherical segment") +
                           ", base radius " + rounded(base) + " m, shoulder radius " +
                           rounded(shoulder) + " m";
    if (half_angle && *half_angle < 1)
      parameters.refuse("Geometry/Half angle", "is below 1. Give it in degrees, or remove it for a "
                                               "spherical segment.");
    if (half_angle)
      *half_angle *= degrees;
    const std::optional<Body> body =
        make_capsule(half_angle, base / geometry.length, shoulder / geometry.length);
    if (!body)
      parameters.refuse("Geometry/Base radius",
                        (half_angle
                             ? "leaves no cone between the shoulder and the nose, whose radius is "
                             : "must be below the radius of a spherical segment's nose, ") +
                            rounded(geometry.length) + " m. Change it or the Nose radius, or " +
                            (half_angle ? "remove the" : "give a") + " Half angle.");
    return *body;
  }
} // namespace mdgice::internal
