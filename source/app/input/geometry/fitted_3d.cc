#include <mdgice/app/input/geometry/fitted_3d.h>
#include <mdgice/app/run/case_size.h>
#include <mdgice/base/text.h>

namespace mdgice::internal
{
  namespace
  {
    constexpr double degrees = pi / 180;

    /// The first grid's slices, and the widest that a polynomial of the geometry can follow.
    constexpr double usual_slice = 45 * degrees;
    constexpr double widest_slice = 60 * degrees;

    /// The flow about a body that is not of revolution varies round it even in a straight wind.
    /// Only a quarter of it leaves the memory for narrower slices.
    constexpr double narrow_slice = 30 * degrees;

    /// At incidence the stagnation point lies off the grid's axis, where the slices are its cells.
    constexpr double inclined_slice = 36 * degrees;

    /// Beyond it the flow separates on the lee side of most bodies.
    constexpr double largest_incidence = 30 * degrees;

    constexpr double round_off = 1e-9;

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
  } // namespace

  void fit_solid(Parameters &parameters, std::vector<WallCurve> meridians, const double sector,
                 const Flow &flow, Geometry<3> &geometry)
  {
    const double incidence = std::atan2(flow.direction[1], flow.direction[0]);
    if (std::abs(incidence) > largest_incidence + round_off)
      parameters.refuse(parameters.number("Flow/Angle of attack") != 0 ? "Flow/Angle of attack"
                                                                       : "Flow/Direction",
                        "turns the flow " + rounded(incidence / degrees) +
                            " degrees from the body's axis. In three dimensions the limit is 30.");
    const double refinement =
        parameters.number("Geometry/Refinement") * accuracy_factor(parameters);
    const int fewest = static_cast<int>(std::ceil(sector / widest_slice - round_off));
    const double slice = meridians.size() > 1 && sector < pi - round_off ? narrow_slice
                         : incidence != 0                                ? inclined_slice
                                                                         : usual_slice;
    parameters.set_default(
        "Geometry/Slices",
        rounded(std::max<double>(fewest, std::round(refinement * sector / slice))));
    const int n_slices = parameters.integer("Geometry/Slices");
    if (n_slices < fewest)
      parameters.refuse("Geometry/Slices", "leaves over 60 degrees to a slice. Give at least " +
                                               rounded(fewest) + ".");
    // Else the stored parameters, which hold the slices, would ask for a resolved shock.
    parameters.store("Solver/Shock", "fitted");

    geometry.fitting = {nullptr, refinement, std::make_shared<Wall3d>(std::move(meridians), sector),
                        n_slices, usable_memory()};
    geometry.domain = first_domain<3>(*geometry.fitting, flow);
  }

  Geometry<3> revolve_fitted(Parameters &parameters, const Geometry<2> &section, Flow &flow)
  {
    parameters.set_default("Geometry/Sector", "180");
    const double sector = parameters.number("Geometry/Sector");
    if (sector != 180 && sector != 360 && (sector != 90 || flow.direction[1] != 0))
      parameters.refuse("Geometry/Sector",
                        "must be 180 or 360 with a fitted shock, or 90 at no angle of attack.");
    flow.axisymmetric = false;

    Geometry<3> solid;
    solid.length = section.length;
    solid.origin.head<2>() = section.origin;
    solid.description = section.description + ", revolved by " + rounded(sector) + " degrees";
    solid.file = section.file;
    solid.frame = section.frame;
    solid.notes = section.notes;
    solid.outline = section.outline;
    fit_solid(parameters, {*section.fitting->wall}, sector * degrees, flow, solid);
    return solid;
  }
} // namespace mdgice::internal
