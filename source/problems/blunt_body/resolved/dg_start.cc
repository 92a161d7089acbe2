#include <mdgice/galerkin/reported_solution.h>
#include <mdgice/nonlinear/pseudo_time.h>
#include <mdgice/problems/blunt_body/resolved/dg_start.h>

namespace mdgice::internal
{
  namespace
  {
    /// The start is only a guess for MDG-ICE, and a lower degree need only bring the shock near its
    /// place.
    constexpr double residual_reduction = 1e-3;
    constexpr int steps_at_last_degree = 60;
    constexpr int steps_at_lower_degree = 20;

    /// The Jacobian leaves out the artificial viscosity's own change, which must therefore lag.
    constexpr double viscosity_relaxation = 0.3;

    /// That of a first-order scheme, h / 2p times the wave speed, where the gas loses
    /// about its speed of sound by compression across a cell's least height h. It fades out below
    /// that.
    template <int dim>
    double cell_viscosity(const GalerkinSystem<dim> &system, const int cell)
    {
      double sum = 0;
      int node = 0;
      for (const auto &sample : system.nodal_samples(cell))
      {
        const double divergence = sample.gradient.template middleRows<dim>(1).trace();
        Eigen::Matrix<double, dim, dim + 1> slopes;
        slopes.template leftCols<dim>() = sample.inverse.transpose();
        slopes.col(dim) = slopes.template leftCols<dim>().rowwise().sum();
        const double height = 1 / slopes.colwise().norm().maxCoeff();
        const double sound =
            system.integrands().sound_speed(system.solution().cell_fields(cell).col(node++));
        const double lost = std::max(0., -height * divergence);
        sum += std::min(1., lost / sound) * (sound + lost) * height;
      }
      return sum / 2 / system.solution().nodes_per_cell() / system.solution().degree;
    }

    /// For each vertex, the mean over its cells.
    template <int dim>
    Vector artificial_viscosity(const GalerkinSystem<dim> &system)
    {
      const Domain<dim> &domain = system.solution().mesh->domain();
      Vector sums = Vector::Zero(Eigen::Index(domain.vertices.size()));
      Vector counts = sums;
      for (int cell = 0; cell < static_cast<int>(domain.cells.size()); ++cell)
      {
        sums(domain.cells[cell]).array() += cell_viscosity(system, cell);
        counts(domain.cells[cell]).array() += 1;
      }
      return sums.cwiseQuotient(counts.cwiseMax(1));
    }

    template <int dim>
    DgReport march(GalerkinSystem<dim> &system, Vector &viscosity, const int most_steps)
    {
      if (viscosity.size() == 0)
        viscosity = artificial_viscosity(system);
      system.set_artificial_viscosity(viscosity);
      const double first_residual = system.residual().norm();
      DgReport report;
      const auto monitor = [&](const NewtonStep &step)
      {
        report = {report.steps + 1, step.residual / first_residual};
        viscosity += viscosity_relaxation * (artificial_viscosity(system) - viscosity);
        system.set_artificial_viscosity(viscosity);
        return report.residual_ratio > residual_reduction && report.steps < most_steps;
      };
      SolverWork work;
      solve_in_pseudo_time(system, 1, {}, work, monitor);
      return report;
    }

    template <int dim>
    void change_unknowns(Matrix &fields, const NavierStokes<dim> &from, const NavierStokes<dim> &to)
    {
      for (int node = 0; node < fields.cols(); ++node)
        to.set_state(from.primitive(&fields(0, node)), &fields(0, node));
      fields.bottomRows(fields.rows() - to.n_states) *=
          from.auxiliary_scale() / to.auxiliary_scale();
    }
  } // namespace

  template <int dim>
  DgReport start_with_dg(Solution<dim> &solution, const NavierStokes<dim> &physics,
                         const int degree)
  {
    const NavierStokes<dim> logarithmic(physics.flow());
    Solution<dim> dg = solution;
    dg.fields = solution.fields.topRows(physics.n_states);
    change_unknowns(dg.fields, physics, logarithmic);
    dg.fields = WeakForm<dim>(physics.flow(), 1).to_unknowns(dg.fields);

    DgReport report;
    Vector viscosity;
    for (int reached = 1; reached <= degree; ++reached)
    {
      set_degree(dg, reached);
      GalerkinSystem<dim> system(dg, {physics.flow(), reached}, {});
      const DgReport last =
          march(system, viscosity, reached < degree ? steps_at_lower_degree : steps_at_last_degree);
      report = {report.steps + last.steps, last.residual_ratio};
      dg = system.solution();
    }
    set_degree(dg, solution.degree);
    solution.fields = with_sigma(GalerkinSystem<dim>(dg, {physics.flow(), dg.degree}, {})).fields;
    change_unknowns(solution.fields, logarithmic, physics);
    return report;
  }

  template DgReport start_with_dg(Solution<2> &, const NavierStokes<2> &, int);
  template DgReport start_with_dg(Solution<3> &, const NavierStokes<3> &, int);
} // namespace mdgice::internal
