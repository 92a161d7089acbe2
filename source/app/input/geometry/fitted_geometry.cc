#include <mdgice/app/input/geometry/captured_geometry.h>
#include <mdgice/app/input/geometry/fitted_geometry.h>
#include <mdgice/app/input/geometry/steps.h>
#include <mdgice/problems/blunt_body/body/forebody.h>
#include <mdgice/problems/blunt_body/fitted/shock_relations.h>

namespace mdgice::internal
{
  namespace
  {
    /// Rounding a slighter kink than this changes less than a table's own digits do.
    constexpr double notable_turn = 2 * degrees;

    /// In the user's coordinates.
    std::string position_text(const Geometry<2> &geometry, const Point<2> &point)
    {
      const Point<3> position = geometry.frame.in_file(geometry.origin + geometry.length * point);
      // In nose radii: what the search for a point of the wall leaves of a zero.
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
                                      const Forebody::Obstacle &obstacle, const bool is_half)
    {
      const std::string position = position_text(geometry, obstacle.position);
      using Kind = Forebody::Obstacle::Kind;
      std::string fault = (obstacle.kind == Kind::pointed_nose
                               ? "a pointed nose at " + position
                               : "a concave corner of " + degrees_text(obstacle.turn) + " at " +
                                     position + ", which separates the flow") +
                          ". That needs captured shocks: a plane or axisymmetric flow, with "
                          "Solver/Shock = automatic";
      if (obstacle.kind == Kind::pointed_nose && !is_half)
        fault = "a pointed nose at " + position +
                ". Give one side of it, from the tip on y = 0, with Geometry/Axisymmetric = false";
      if (obstacle.kind == Kind::hollow_nose)
        fault = "a hollow nose at " + position + ". mdgice cannot solve that yet. Fill the hollow";
      throw InputError((geometry.file.empty() ? geometry.description : geometry.file.string()) +
                       ": the body has " + fault + ".");
    }

    std::string corner_warning(const Geometry<2> &geometry, const Forebody::Corner &corner)
    {
      const std::string position = position_text(geometry, corner.position);
      const std::string radius =
          "a radius of " + rounded(geometry.length * corner.radius, 3) + " m";
      return (corner.is_end ? "The body ends at " + position +
                                  ", where the flow is not yet safely supersonic, " +
                                  "so it is given a shoulder with " + radius
                            : "The sharp corner of " + degrees_text(corner.turn) + " at " +
                                  position + " is solved with " + radius) +
             ". The heating there depends on that radius; give the real one if it matters.";
    }

    /// Says where the domain stops.
    std::string shock_note(const Geometry<2> &geometry, const Forebody &forebody,
                           const WallCurve &wall, const double angle_of_attack)
    {
      std::string ends;
      for (const double arc_length : {0., wall.length()})
        if (arc_length > 0 || !wall.body().axisymmetric)
        {
          const WallCurve::Station end = wall.at(arc_length);
          ends += (ends.empty() ? "" : " and ") + position_text(geometry, end.point) + ", " +
                  degrees_text(end.angle + angle_of_attack);
        }
      return "Shock       fitted; the wall is solved to " + ends +
             (wall.body().axisymmetric ? " from the axis" : " from the wind") +
             (forebody.is_cut ? ", on the shoulder. The body behind it is left out" : "");
    }

    /// What `make` returns. The message of a TangledWall gains its place.
    template <typename Maker>
    auto placing_tangles(const Geometry<2> &geometry, const Maker &make)
    {
      try
      {
        return make();
      }
      catch (const TangledWall &error)
      {
        throw InputError(geometry.file.string() + ", near " +
                         position_text(geometry, error.position) + ": " + error.what());
      }
    }

    /// With `keeps_corners`, no concave corner is rounded.
    Forebody forebody_of(const Body &body, const Flow &flow, const Geometry<2> &geometry,
                         const bool keeps_corners)
    {
      // All meridians of a body of revolution end alike, and the windward one is the steepest.
      const double wind = incidence(flow);
      const double angle_of_attack = body.axisymmetric ? 0 : wind;
      const ForebodyFlow own = {
          angle_of_attack,
          ShockRelations(flow).supersonic_slope() - std::abs(wind - angle_of_attack),
          [&](const double distance)
          { return keeps_corners ? 0 : separating_turn(flow.conditions, distance); }};
      return placing_tangles(geometry, [&] { return make_forebody(body, own); });
    }

    /// Tells the user what was rounded or left out.
    std::shared_ptr<const WallCurve> adopt(const Forebody &forebody, Geometry<2> &geometry,
                                           Warnings &warnings)
    {
      std::vector<std::pair<Point<2>, double>> stated;
      for (const Forebody::Corner &corner : forebody.corners)
        if (std::abs(corner.turn) > notable_turn)
        {
          warnings.push_back(corner_warning(geometry, corner));
          stated.emplace_back(corner.position, corner.radius);
        }
      geometry.outline.measure(std::make_shared<WallCurve>(forebody.body), stated);
      geometry.outline.given.has_afterbody |= forebody.is_cut;
      return geometry.outline.wall;
    }

    bool is_3d(Parameters &parameters)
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
      if (is_3d(parameters))
      {
        // A file may hold a body that is not of revolution.
        const bool has_file =
            parameters.has("Geometry/Mesh file") || parameters.has("Geometry/Profile file");
        if (parameters.text("Geometry/Axisymmetric") != "true" &&
            !(has_file && parameters.text("Solver/Shock") == "fitted"))
          return "Geometry/Dimension";
        for (const char *path : {"Solver/Start", "Solver/Section Reynolds number"})
          if (parameters.has(path))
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
    // A Reynolds number that comes from a density is off by round-off.
    const bool has_thin_shock = flow.conditions.reynolds >= (1 - 1e-9) * fitting_reynolds_number;
    return may_fit_shock(parameters) && (parameters.text("Solver/Shock") == "fitted" ||
                                         has_thin_shock || flow.turbulence || flow.gas.reactions);
  }

  void fit_shock(Parameters &parameters, const Body &body, const Flow &flow, Geometry<2> &geometry,
                 Warnings &warnings)
  {
    if (is_3d(parameters) && !body.axisymmetric)
      parameters.refuse("Geometry/Dimension", "needs a resolved shock on a plane body, but "
                                              "Solver/Shock is fitted. Remove either entry.");
    const Forebody forebody = forebody_of(body, flow, geometry, false);
    if (forebody.obstacle)
      refuse_obstacle(geometry, *forebody.obstacle, body.starts_at_nose());
    geometry.fitting = {adopt(forebody, geometry, warnings),
                        parameters.number("Geometry/Refinement")};
    geometry.notes.push_back(shock_note(geometry, forebody, *geometry.fitting->wall,
                                        body.axisymmetric ? 0 : incidence(flow)));
    if (!is_3d(parameters))
      geometry.domain =
          placing_tangles(geometry, [&] { return first_domain<2>(*geometry.fitting, flow); });
  }

  std::shared_ptr<const WallCurve> wall_for_captured_shocks(Parameters &parameters,
                                                            const Body &body, const Flow &flow,
                                                            Geometry<2> &geometry,
                                                            Warnings &warnings)
  {
    const bool is_pointed = WallCurve(body).is_pointed();
    if (!must_capture_shocks(parameters) && !is_pointed)
    {
      // A resolved shock's grid is made for one bow shock, and it rounds no corner.
      const bool is_fitted = fits_shock(parameters, flow);
      if (!is_fitted && !(may_fit_shock(parameters) && may_capture_shocks(parameters)))
        return nullptr;
      const auto obstacle = forebody_of(body, flow, geometry, !is_fitted).obstacle;
      if (!obstacle ||
          (!is_fitted && obstacle->kind != Forebody::Obstacle::Kind::separating_corner))
        return nullptr;
    }
    const Forebody forebody = forebody_of(body, flow, geometry, true);
    if (const auto &obstacle = forebody.obstacle;
        obstacle &&
        (!may_capture_shocks(parameters) ||
         (!is_pointed && obstacle->kind != Forebody::Obstacle::Kind::separating_corner)))
      refuse_obstacle(geometry, *obstacle, body.starts_at_nose());
    return adopt(forebody, geometry, warnings);
  }
} // namespace mdgice::internal
