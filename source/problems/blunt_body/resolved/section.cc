#include <mdgice/aero/section.h>
#include <mdgice/mesh/degenerate_cells.h>
#include <mdgice/problems/blunt_body/resolved/resolving_planner.h>

namespace mdgice
{
  namespace
  {
    /// The most that Solver/Maximum degree allows.
    constexpr int highest_degree = 6;

    /// Turns the velocity or momentum, the stress and the heat conduction about the x axis. The
    /// stress normal to the section is minus the trace of the rest.
    Vector turned_fields(const Vector &fields, const double angle)
    {
      const double cosine = std::cos(angle);
      const double sine = std::sin(angle);
      const double axial = fields[4];
      const double shear = fields[5];
      const double radial = fields[6];
      const double hoop = -axial - radial;
      Vector turned(NavierStokes<3>::n_fields);
      turned << fields[0], fields[1], cosine * fields[2], sine * fields[2], fields[3], //
          axial, cosine * shear, cosine * cosine * radial + sine * sine * hoop,        //
          sine * shear, cosine * sine * (radial - hoop),                               //
          fields[7], cosine * fields[8], sine * fields[8];
      return turned;
    }
  } // namespace

  std::optional<Solution<3>> lift_flow(const Solution<2> &section, const ThirdDimension &third)
  {
    if (section.fields.rows() != NavierStokes<2>::n_fields)
      throw std::invalid_argument("lift_flow() takes a solution of the Navier-Stokes equations");
    Solution<3> solid = internal::lift(section, third, turned_fields);
    if (!internal::degenerate_cells(solid, 0).empty())
      return {};
    return solid;
  }

  std::optional<internal::Section> internal::plan_section(Domain<2> domain,
                                                          const ThirdDimension &third, Flow flow,
                                                          ContinuationSettings settings,
                                                          const double reynolds)
  {
    flow.axisymmetric = third.revolves;
    if (std::vector<Stage> &stages = settings.stages; !stages.empty())
    {
      stages.erase(std::find_if(stages.begin(), stages.end(),
                                [&](const Stage &stage)
                                { return stage.conditions.reynolds > reynolds; }),
                   stages.end());
      if (stages.empty())
        return {};
    }
    else if (reynolds < flow.conditions.reynolds)
    {
      flow.conditions.reynolds = reynolds;
      settings.minimum_degree = settings.maximum_degree = travelling_degree(settings);
    }
    else
    {
      // A degree more is cheap in the plane, and shows the error of the solid's.
      settings.maximum_degree = std::min(settings.maximum_degree + 1, highest_degree);
      settings.minimum_degree = std::min(settings.minimum_degree + 1, highest_degree);
    }
    return Section{std::move(domain), third, flow, std::move(settings)};
  }
} // namespace mdgice
