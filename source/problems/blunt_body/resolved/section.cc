#include <mdgice/aero/section.h>
#include <mdgice/mesh/degenerate_cells.h>
#include <mdgice/problems/blunt_body/resolved/resolving_planner.h>

namespace mdgice
{
  namespace
  {
    /// The most that Solver/Maximum degree allows.
    constexpr int highest_degree = 6;
  } // namespace

  std::optional<Solution<3>> lift_flow(const Solution<2> &section, const ThirdDimension &third)
  {
    if (section.fields.rows() != NavierStokes<2>::n_fields)
      throw std::invalid_argument("lift_flow() takes a solution of the Navier-Stokes equations");
    Solution<3> lifted = internal::lift(
        section, third,
        [](const Vector &fields, const double angle)
        { return internal::revolve_fields(NavierStokes<2>::field_list, fields, angle); });
    if (!internal::degenerate_cells(lifted, 0).empty())
      return {};
    return lifted;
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
      // A degree more is cheap in the plane, and shows the error of the 3D run's.
      settings.maximum_degree = std::min(settings.maximum_degree + 1, highest_degree);
      settings.minimum_degree = std::min(settings.minimum_degree + 1, highest_degree);
    }
    return Section{std::move(domain), third, flow, std::move(settings)};
  }
} // namespace mdgice
