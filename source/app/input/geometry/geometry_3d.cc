#include <mdgice/app/input/geometry/geometry_3d.h>
#include <mdgice/app/input/geometry/steps.h>
#include <mdgice/app/run/case_size.h>

#include <utility>

namespace mdgice::internal
{
  namespace
  {
    /// Geometry/Slices of a `sector`. All angles are in degrees.
    int read_slices(Parameters &parameters, const double sector, const double usual_count,
                    const double widest)
    {
      // The sector may have been in radians.
      const double fewest = std::ceil(sector / widest - 1e-9);
      parameters.set_default("Geometry/Slices", rounded(std::max(fewest, usual_count)));
      if (parameters.number("Geometry/Slices") < fewest)
        parameters.refuse("Geometry/Slices", "leaves over " + rounded(widest) +
                                                 " degrees to a slice. Give at least " +
                                                 rounded(fewest) + ".");
      return parameters.integer("Geometry/Slices");
    }

    /// A grid that must be refined costs two solves, and one that is too fine costs a high power
    /// of its excess. So the first one follows the accuracy, as the error of degree 3 does.
    double accuracy_factor(Parameters &parameters)
    {
      constexpr double order = 4;
      constexpr double largest = 1.25;
      const double ratio =
          ContinuationSettings().wall_accuracy / parameters.number("Solver/Wall accuracy");
      return std::clamp(std::pow(ratio, 1 / order), 1 / largest, largest);
    }

    /// Geometry/Sector, in degrees.
    double read_sector(Parameters &parameters, const Flow &flow, const bool is_fitted)
    {
      const bool is_turned = flow.direction[1] != 0;
      parameters.set_default("Geometry/Sector", is_turned || is_fitted ? "180" : "90");
      const double sector = parameters.number("Geometry/Sector");
      if (sector == 180 || sector == 360)
        return sector;
      if (is_fitted && (sector != 90 || is_turned))
        parameters.refuse("Geometry/Sector", "must be 180 or 360 with a fitted shock, or 90 at no "
                                             "angle of attack. Or set Solver/Shock = resolved.");
      if (is_turned)
        parameters.refuse("Geometry/Sector", "leaves a plane of symmetry that the flow crosses. At "
                                             "an angle of attack, give 180 or 360.");
      return sector;
    }

    /// For a resolved shock. The `sector` of a revolution is in degrees.
    ThirdDimension read_slicing(Parameters &parameters, const std::optional<double> sector,
                                const std::size_t n_triangles)
    {
      ThirdDimension third;
      third.revolves = sector.has_value();
      third.irregular =
          !parameters.has("Geometry/Mesh file") && parameters.text("Geometry/Grid") == "irregular";
      if (sector)
      {
        // Cells of degree 4 that are wider let a sphere's heating vary in azimuth by over 5% at
        // high Reynolds numbers.
        constexpr double usual_slice = 30;
        third.sector = *sector * pi / 180;
        third.n_slices = read_slices(parameters, *sector, std::ceil(*sector / usual_slice), 90);
      }
      else
      {
        parameters.set_default("Geometry/Slices", "1");
        third.span = parameters.number("Geometry/Span");
        third.n_slices = parameters.integer("Geometry/Slices");
      }
      constexpr std::size_t most_cells = 300'000;
      if (3 * n_triangles * third.n_slices > most_cells)
        parameters.refuse("Geometry/Slices", "makes over " + std::to_string(most_cells) +
                                                 " cells. Use fewer slices, or a coarser section.");
      return third;
    }
  } // namespace

  void fit_shock_3d(Parameters &parameters, std::vector<WallCurve> meridians, const double sector,
                    const Flow &flow, Geometry<3> &geometry)
  {
    // Beyond this the flow separates on the lee side of most bodies.
    constexpr double largest_incidence = 30 * degrees;
    constexpr double round_off = 1e-9;
    if (std::abs(incidence(flow)) > largest_incidence + round_off)
      parameters.refuse(direction_entry(parameters),
                        "turns the flow " + rounded(incidence(flow) / degrees) +
                            " degrees from the body's axis. In three dimensions the limit is 30.");

    // The flow about a body that is not of revolution varies round it even in a straight wind, but
    // only a quarter leaves the memory for narrow slices. At incidence the stagnation point lies
    // off the grid's axis, where the slices are its cells. No polynomial follows over 60 degrees.
    const bool is_free_quarter = meridians.size() > 1 && sector < pi - round_off;
    const double slice = (is_free_quarter ? 30 : incidence(flow) != 0 ? 36 : 45) * degrees;
    // A turbulent layer asks for twice the layers, which in space would triple the cost of a step.
    constexpr double turbulent_factor = 0.7;
    const double refinement = parameters.number("Geometry/Refinement") *
                              accuracy_factor(parameters) *
                              (flow.turbulence ? turbulent_factor : 1);
    const int n_slices =
        read_slices(parameters, sector / degrees, std::round(refinement * sector / slice), 60);
    // The recorded Dimension = 3 would otherwise ask for the cells of a mesh file.
    parameters.store("Solver/Shock", "fitted");

    geometry.fitting = {nullptr, refinement, std::make_shared<Wall3d>(std::move(meridians), sector),
                        n_slices, usable_memory()};
    geometry.domain = first_domain<3>(*geometry.fitting, flow);
  }

  Geometry<3> read_third_dimension(Parameters &parameters, Geometry<2> section, Flow &flow)
  {
    Geometry<3> result;
    result.length = section.length;
    result.origin.head<2>() = section.origin;
    result.description = section.description;
    result.file = section.file;
    result.frame = section.frame;
    result.notes = section.notes;
    result.outline = section.outline;

    std::optional<double> sector;
    if (std::exchange(flow.axisymmetric, false))
    {
      sector = read_sector(parameters, flow, section.fitting.has_value());
      result.description += ", revolved by " + rounded(*sector) + " degrees";
      if (section.fitting)
      {
        fit_shock_3d(parameters, {*section.fitting->wall}, *sector * degrees, flow, result);
        return result;
      }
    }
    const ThirdDimension third = read_slicing(parameters, sector, section.domain.cells.size());
    if (!sector)
      result.description += ", extruded by " + rounded(third.span) + " radii";
    result.domain = make_solid(section.domain, third);
    result.section = {std::move(section.domain), third};
    return result;
  }

  std::optional<Section> read_section(Parameters &parameters, const Geometry<3> &geometry,
                                      const Flow &flow, const ContinuationSettings &settings)
  {
    const bool is_possible =
        geometry.section && !(geometry.section->second.revolves && flow.direction[1] != 0);
    parameters.set_default("Solver/Start", is_possible ? "section" : "guess");
    if (parameters.text("Solver/Start") == "guess")
      return {};
    if (!is_possible)
      parameters.refuse("Solver/Start", "is section, but only an extruded body has one, or a "
                                        "revolved body at no angle of attack. Remove this entry.");

    const auto &[domain, third] = *geometry.section;
    parameters.set_default("Solver/Section Reynolds number", third.revolves ? "1000" : "1e10");
    std::optional<Section> section = plan_section(
        domain, third, flow, settings, parameters.number("Solver/Section Reynolds number"));
    if (!section)
      parameters.refuse("Solver/Section Reynolds number",
                        "is below that of the first stage. Raise it, or set Solver/Start = guess.");
    return section;
  }
} // namespace mdgice::internal
