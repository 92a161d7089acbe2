#include <mdgice/aero/stagnation_line.h>
#include <mdgice/aero/wall.h>
#include <mdgice/mesh/fitted_shock.h>
#include <mdgice/physics/gas/gas_dynamics.h>

namespace mdgice::internal
{
  template <int dim>
  std::vector<Sample<dim>> sample_stagnation_line(const Solution<dim> &solution,
                                                  const GasView<dim> &physics)
  {
    const std::optional<WallPoint<dim>> stagnation = stagnation_point(solution, physics);
    if (!stagnation || !stagnation->position.allFinite())
      return {};
    Point<dim> end = stagnation->position;
    Point<dim> direction(physics.flow().direction.data());

    // A direction typed with a few digits must not take the line off a plane of symmetry, and so
    // out of the mesh.
    constexpr double near = 0.01;
    for (const BoundaryPatch<dim> &patch : solution.mesh->domain().patches)
      if (patch.kind == BoundaryKind::symmetry)
        if (const auto foot = patch.shape->project(end);
            (foot.point - end).norm() < near && std::abs(foot.normal.dot(direction)) < near)
        {
          end = foot.point;
          direction -= foot.normal.dot(direction) * foot.normal;
        }

    // The line must start outside the mesh, whose curved faces bulge beyond its nodes.
    constexpr double margin = 1.1;
    const double reach = (solution.nodes.rowwise() - end.transpose()).rowwise().norm().maxCoeff();
    // The stagnation point is a fit. Going a little past it makes the line end on the wall itself.
    return sample_line<dim>(solution, end - margin * reach * direction, end + near * direction);
  }

  template <int dim>
  std::optional<double> stand_off(const Solution<dim> &solution, const GasView<dim> &physics)
  {
    const std::vector<Sample<dim>> line = sample_stagnation_line(solution, physics);
    if (!line.empty() && has_fitted_shock(solution.mesh->domain()))
      return (line.front().position - line.back().position).norm();

    const Flow &flow = physics.flow();
    const double middle = (1 + 1 / NormalShock(flow).density) / 2;
    const auto excess = [&](const Sample<dim> &sample)
    {
      return physics.local_gas(sample.fields.data())
                 .velocity.dot(Point<dim>(flow.direction.data())) -
             middle;
    };

    const auto behind = std::find_if(line.begin(), line.end(),
                                     [&](const Sample<dim> &sample) { return excess(sample) < 0; });
    if (behind == line.begin() || behind == line.end())
      return {};
    const auto ahead = std::prev(behind);
    const double fraction = excess(*ahead) / (excess(*ahead) - excess(*behind));
    return ((1 - fraction) * ahead->position + fraction * behind->position - line.back().position)
        .norm();
  }

  template std::vector<Sample<2>> sample_stagnation_line(const Solution<2> &, const GasView<2> &);
  template std::vector<Sample<3>> sample_stagnation_line(const Solution<3> &, const GasView<3> &);
  template std::optional<double> stand_off(const Solution<2> &, const GasView<2> &);
  template std::optional<double> stand_off(const Solution<3> &, const GasView<3> &);
} // namespace mdgice::internal
