#include <mdgice/mesh/boundary_projection.h>
#include <mdgice/stages/predictor.h>
#include <mdgice/stages/stage_planner.h>

namespace mdgice::internal
{
  namespace
  {
    /// The coordinates in which a solution changes most nearly linearly: the thickness of a shock
    /// goes with the viscosity, and the freestream's state with the logarithms of the rest.
    Eigen::Vector3d coordinates(const Conditions &conditions, const double reference_reynolds)
    {
      return {reference_reynolds / conditions.reynolds, std::log(conditions.mach),
              std::log(conditions.wall_temperature)};
    }

    /// The step to `next` as a multiple of the one before, or zero if they are not in line.
    double secant_ratio(const Conditions &earlier, const Conditions &last, const Conditions &next)
    {
      const Eigen::Vector3d here = coordinates(last, last.reynolds);
      const Eigen::Vector3d behind = here - coordinates(earlier, last.reynolds);
      const Eigen::Vector3d ahead = coordinates(next, last.reynolds) - here;
      // The cosine of the sharpest turn that the secant still serves, and how far it may reach.
      constexpr double least_alignment = 0.9;
      constexpr double farthest = 2;
      return behind.dot(ahead) > least_alignment * behind.norm() * ahead.norm()
                 ? std::min(farthest, behind.dot(ahead) / behind.squaredNorm())
                 : 0;
    }
  } // namespace

  template <int dim>
  void Snapshot<dim>::save(const std::string &prefix, Record &record) const
  {
    save_stage(stage, prefix, record);
    state.save(prefix, record);
    const Vector unknowns = pack(solution);
    record.numbers[prefix + "unknowns"].assign(unknowns.begin(), unknowns.end());
  }

  template <int dim>
  std::optional<Snapshot<dim>> Snapshot<dim>::load(const std::string &prefix, const Record &record,
                                                   const Solution<dim> &like)
  {
    if (record.numbers.count(prefix + "unknowns") == 0)
      return {};
    Snapshot snapshot = {load_stage(prefix, record), like, {}};
    snapshot.state.load(prefix, record, like.mesh->n_cells());
    set_degree(snapshot.solution, snapshot.stage.degree);
    const Eigen::Index size = snapshot.solution.fields.size() + like.nodes.size();
    unpack(Eigen::Map<const Vector>(record.list(prefix + "unknowns", size).data(), size),
           snapshot.solution);
    return snapshot;
  }

  template <int dim>
  void predict(Snapshot<dim> earlier, const Conditions &last, const Conditions &next,
               LeastSquares<dim> &problem, Solution<dim> &solution)
  {
    const double ratio = secant_ratio(earlier.stage.conditions, last, next);
    if (ratio == 0)
      return;
    const Equation<dim> &equation = problem.discretization().equation();
    Solution<dim> &behind = earlier.solution;
    set_degree(behind, solution.degree);
    behind.fields.bottomRows(equation.n_fields() - equation.n_states()) *=
        earlier.state.auxiliary_scale / equation.auxiliary_scale();

    // The parts of the extrapolation that are tried, and the least that a determinant may keep.
    constexpr std::array fractions = {1., 0.75, 0.5, 0.25};
    constexpr double fastest_shrinking = 0.15;
    const Solution<dim> start = solution;
    problem.linearize(pack(start));
    double lowest = problem.residual_norm();
    for (const double fraction : fractions)
    {
      Solution<dim> trial = start;
      trial.fields += fraction * ratio * (start.fields - behind.fields);
      trial.nodes += fraction * ratio * (start.nodes - behind.nodes);
      project_to_boundary(*trial.mesh, trial.nodes);
      const Vector unknowns = pack(trial);
      if (!problem.failing_cells(unknowns, 0, fastest_shrinking).empty())
        continue;
      if (const double residual = problem.residual_norm(unknowns); residual < lowest)
      {
        lowest = residual;
        solution = trial;
      }
    }
  }

  template struct Snapshot<2>;
  template struct Snapshot<3>;
  template void predict(Snapshot<2>, const Conditions &, const Conditions &, LeastSquares<2> &,
                        Solution<2> &);
  template void predict(Snapshot<3>, const Conditions &, const Conditions &, LeastSquares<3> &,
                        Solution<3> &);
} // namespace mdgice::internal
