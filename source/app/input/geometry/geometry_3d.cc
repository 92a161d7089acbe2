#include <mdgice/app/input/geometry/fitted_3d.h>
#include <mdgice/app/input/geometry/geometry_3d.h>

namespace mdgice::internal
{
  namespace
  {
    /// In degrees. Cells of degree 4 that are wider let a sphere's heating vary in azimuth by over
    /// 5% at high Reynolds numbers.
    constexpr double usual_slice = 30;
    constexpr double widest_slice = 90;

    void read_revolution(Parameters &parameters, const Flow &flow, ThirdDimension &third)
    {
      const bool is_turned = flow.direction[1] != 0;
      parameters.set_default("Geometry/Sector", is_turned ? "180" : "90");
      const double degrees = parameters.number("Geometry/Sector");
      if (is_turned && degrees != 180 && degrees != 360)
        parameters.refuse("Geometry/Sector", "leaves a plane of symmetry that the flow crosses. At "
                                             "an angle of attack, give 180 or 360.");
      parameters.set_default("Geometry/Slices", rounded(std::ceil(degrees / usual_slice)));
      third.sector = degrees * pi / 180;
      third.n_slices = parameters.integer("Geometry/Slices");
      if (degrees > widest_slice * third.n_slices)
        parameters.refuse("Geometry/Slices", "leaves over 90 degrees to a slice. Give at least " +
                                                 rounded(std::ceil(degrees / widest_slice)) + ".");
    }
  } // namespace

  Geometry<3> read_solid(Parameters &parameters, Geometry<2> section, Flow &flow)
  {
    if (section.fitting)
      return revolve_fitted(parameters, section, flow);

    ThirdDimension third;
    third.revolves = flow.axisymmetric;
    third.irregular =
        !parameters.has("Geometry/Mesh file") && parameters.text("Geometry/Grid") == "irregular";
    if (third.revolves)
      read_revolution(parameters, flow, third);
    else
    {
      parameters.set_default("Geometry/Slices", "1");
      third.span = parameters.number("Geometry/Span");
      third.n_slices = parameters.integer("Geometry/Slices");
    }
    constexpr std::size_t most_cells = 300'000;
    if (3 * section.domain.cells.size() * third.n_slices > most_cells)
      parameters.refuse("Geometry/Slices", "makes over " + std::to_string(most_cells) +
                                               " cells. Use fewer slices, or a coarser section.");
    flow.axisymmetric = false;

    Geometry<3> solid;
    solid.domain = make_solid(section.domain, third);
    solid.length = section.length;
    solid.origin.head<2>() = section.origin;
    solid.description =
        section.description +
        (third.revolves ? ", revolved by " + rounded(third.sector * 180 / pi) + " degrees"
                        : ", extruded by " + rounded(third.span) + " radii");
    solid.file = section.file;
    solid.frame = section.frame;
    solid.notes = section.notes;
    solid.outline = section.outline;
    solid.section = {std::move(section.domain), third};
    return solid;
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
