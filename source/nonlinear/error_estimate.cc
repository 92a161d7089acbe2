#include <mdgice/nonlinear/error_estimate.h>
#include <mdgice/nonlinear/least_squares.h>

namespace mdgice
{
  namespace
  {
    template <int dim>
    class ResidualProbe : LevenbergMarquardt<dim>
    {
    public:
      using LevenbergMarquardt<dim>::LevenbergMarquardt;

      Vector measure(const std::shared_ptr<const Equation<dim>> &equation,
                     const SolverSettings &settings, Solution<dim> solution)
      {
        this->prepare(*equation, settings, solution);
        const auto &blocks = this->pose(equation, settings, solution).discretization();
        return blocks.cell_norms(blocks.residual(internal::pack(solution)));
      }
    };

    /// A uniform state has no range, and is measured against what round-off leaves of its size.
    double widest_range(const Matrix &states)
    {
      return std::max(
          {(states.rowwise().maxCoeff() - states.rowwise().minCoeff()).maxCoeff(),
           std::sqrt(std::numeric_limits<double>::epsilon()) * states.lpNorm<Eigen::Infinity>(),
           std::numeric_limits<double>::min()});
    }

    /// See ErrorEstimate::error. `errors` has a column per cell.
    template <int dim>
    double overall_error(const Matrix &errors, const Solution<dim> &solution)
    {
      const internal::CellGeometry<dim> geometry(solution.mesh->geometry_degree());
      Eigen::RowVectorXd sizes(errors.cols());
      for (int cell = 0; cell < sizes.size(); ++cell)
        sizes[cell] = geometry.metric(solution.cell_nodes(cell)).lengths.head(dim - 1).prod();
      sizes /= sizes.mean();
      constexpr double local_allowance = 10;
      return std::max(std::sqrt(errors.cwiseAbs2().colwise().mean().cwiseProduct(sizes).mean()),
                      errors.colwise().maxCoeff().cwiseProduct(sizes.cwiseMin(1)).maxCoeff() /
                          local_allowance);
    }
  } // namespace

  template <int dim>
  Vector cell_residuals(const std::shared_ptr<const Equation<dim>> &equation,
                        const Solution<dim> &solution, const SolverSettings &settings,
                        const Resources &resources)
  {
    return ResidualProbe<dim>(resources).measure(equation, settings, solution);
  }

  template <int dim>
  ErrorEstimate estimate_error(const std::shared_ptr<const Equation<dim>> &equation,
                               const Solution<dim> &solution, const Resources &resources)
  {
    SolverSettings settings;
    settings.move_mesh = false;
    settings.window = 1;
    Solution<dim> richer = solution;
    set_degree(richer, solution.degree + 1);
    const Matrix before = richer.fields.topRows(equation->n_states());
    const double start = cell_residuals(equation, richer, settings, resources).norm();
    const SolveStatus status = LevenbergMarquardt<dim>(resources).solve(equation, settings, richer);
    const double end = cell_residuals(equation, richer, settings, resources).norm();

    const int n_cells = solution.mesh->n_cells();
    if (status != SolveStatus::converged && !(end < start))
      return {HUGE_VAL, Vector::Constant(n_cells, HUGE_VAL)};
    const double fall = status == SolveStatus::converged ? 1 : 1 - end / start;
    const Matrix changes = (richer.fields.topRows(before.rows()) - before)
                               .cwiseAbs()
                               .colwise()
                               .maxCoeff()
                               .reshaped(richer.nodes_per_cell(), n_cells) /
                           (fall * widest_range(before));
    return {overall_error(changes, solution), changes.colwise().maxCoeff()};
  }

  template Vector cell_residuals(const std::shared_ptr<const Equation<2>> &, const Solution<2> &,
                                 const SolverSettings &, const Resources &);
  template Vector cell_residuals(const std::shared_ptr<const Equation<3>> &, const Solution<3> &,
                                 const SolverSettings &, const Resources &);
  template ErrorEstimate estimate_error(const std::shared_ptr<const Equation<2>> &,
                                        const Solution<2> &, const Resources &);
  template ErrorEstimate estimate_error(const std::shared_ptr<const Equation<3>> &,
                                        const Solution<3> &, const Resources &);
} // namespace mdgice
