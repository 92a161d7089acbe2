#include <mdgice/base/errors.h>
#include <mdgice/base/stopwatch.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/linear/two_level_solver.h>
#include <mdgice/nonlinear/kinsol.h>
#include <mdgice/nonlinear/pseudo_time.h>

namespace mdgice::internal
{
  namespace
  {
    /// A step in pseudo-time may be rough. What GMRES leaves of the last of Newton's stays in the
    /// answer of a fitted shock, and depends on the number of ranks.
    double linear_tolerance(const double courant, const bool has_fitted_shock)
    {
      if (courant < newton_courant)
        return 1e-2;
      return has_fitted_shock && courant > newton_courant ? 2e-4 : 1e-3;
    }

    /// A step changes no cell's state by more than 1, and no ln h by more than this.
    constexpr double largest_shock_change = 0.2;

    constexpr double lowest_courant = 1e-3;
    constexpr double highest_courant = 1e8;

    /// A step that would change more than a few cells by so much is not taken.
    constexpr double wild_change = 30;
    constexpr double few_cells = 0.01;

    /// The factor on the Courant number after a step. `is_local` if only a few cells were limited.
    double courant_factor(const double change, const bool is_local)
    {
      if (change < 1.5)
        return change < 0.3 ? 10 : 2.5;
      return is_local && change < 6 ? 1.3 : 0.6;
    }

    template <int dim>
    TwoLevelSolver make_linear_solver(const GalerkinSystem<dim> &system, const Resources &resources)
    {
      const CellLayout &layout = system.layout();
      const int coarse_size = (dim + 1) * system.n_states();
      Indices groups(layout.n_cells, coarse_size);
      groups.resize(layout.n_cells + layout.n_border, 1);
      return {layout, tabulate(1, lattice_points(dim, system.solution().degree)).values,
              dim == 2 && resources.ranks.size() == 1 && resources.scratch_folder.empty()
                  ? make_umfpack_lu(layout.n_cells * coarse_size + layout.n_border)
                  : make_mumps_lu(groups, resources),
              resources.ranks};
    }

    template <int dim>
    class PseudoTime
    {
    public:
      PseudoTime(GalerkinSystem<dim> &system, const double courant, const Resources &resources,
                 SolverWork &work)
          : system(system)
          , linear_solver(make_linear_solver(system, resources))
          , work(work)
          , courant(courant)
      {
      }

      /// Moves the system on from the iterate that has this residual, and returns the increment.
      Vector step(const Vector &residual)
      {
        constexpr double retreat = 5;
        const Vector before = system.unknowns();
        for (last = {}; courant > lowest_courant; courant /= retreat)
        {
          Vector increment = -newton_increment(residual);
          const bool is_local = limit(increment);
          if (!increment.allFinite() || (last.change > wild_change && !is_local))
            continue;
          system.set_unknowns(before + increment);
          if (!evaluate().allFinite())
          {
            system.set_unknowns(before);
            continue;
          }
          last.residual = latest.norm();
          last.courant = courant;
          courant = std::min(highest_courant, courant * courant_factor(last.change, is_local));
          last.next_courant = courant;
          return increment;
        }
        throw SolverError("the flow breaks down even in short steps");
      }

      const Vector &evaluate()
      {
        const Stopwatch watch(work.line_search);
        return latest = system.residual();
      }

      NewtonStep last;
      Vector latest;

    private:
      /// Not a number if there is none.
      Vector newton_increment(const Vector &residual)
      {
        const auto failure = Vector::Constant(residual.size(), NAN);
        {
          const Stopwatch watch(work.linearization);
          linear_solver.assemble([&](const int cell) { return system.linearize(cell, courant); });
        }
        ++last.factorisations;
        ++work.factorisations;
        if (const Stopwatch watch(work.factorisation); !linear_solver.factorize())
          return failure;
        const Stopwatch watch(work.substitution);
        // A step that GMRES has hardly begun would be short, and so look like convergence.
        constexpr double hardly_begun = 0.1;
        const auto result =
            linear_solver.solve(residual, linear_tolerance(courant, system.layout().n_border > 0));
        return result.residual < hardly_begun ? result.solution : Vector(failure);
      }

      /// Shortens the whole increment for the shock, and then each cell's by itself. Returns
      /// whether only a few cells needed that.
      bool limit(Vector &increment)
      {
        const CellLayout &layout = system.layout();
        const double shock_change =
            layout.n_border > 0 ? increment.tail(layout.n_border).lpNorm<Eigen::Infinity>() : 0;
        const double fraction = std::min(1., largest_shock_change / shock_change);
        increment *= fraction;

        const Vector units = system.form().units();
        const Vector weights = units.cwiseInverse()
                                   .transpose()
                                   .replicate(layout.block_size / units.size(), 1)
                                   .reshaped();
        Vector changes(layout.n_cells);
        for (int cell = 0; cell < layout.n_cells; ++cell)
        {
          auto own = increment.segment(cell * weights.size(), weights.size());
          changes[cell] = own.cwiseProduct(weights).template lpNorm<Eigen::Infinity>();
          own /= std::max(1., changes[cell]);
        }
        const double largest = changes.maxCoeff(&last.cell);
        last.change = largest / fraction;
        last.length = fraction / std::max(1., largest);
        return double((changes.array() > 1).count()) <= few_cells * layout.n_cells;
      }

      GalerkinSystem<dim> &system;
      TwoLevelSolver linear_solver;
      SolverWork &work;
      double courant;
    };
  } // namespace

  template <int dim>
  void solve_in_pseudo_time(GalerkinSystem<dim> &system, const double courant,
                            const Resources &resources, SolverWork &work,
                            const NewtonMonitor &monitor)
  {
    PseudoTime<dim> march(system, courant, resources, work);
    const auto function = [&](const Vector & /*iterate*/) -> Vector
    {
      if (march.latest.size() == 0)
        return march.evaluate();
      if (!monitor(march.last))
        return {};
      // The monitor may have changed that viscosity.
      return system.has_artificial_viscosity() ? march.evaluate() : march.latest;
    };
    run_kinsol(system.unknowns(), {function, [&] { return march.step(Vector(march.latest)); }});
  }

  /// A cell has a block for itself and for each neighbour, and their coarse rows. The rest was
  /// measured, and is mostly the direct solver's.
  template <int dim>
  double galerkin_memory(const double n_cells, const int n_states, const int degree,
                         const Ranks &ranks)
  {
    constexpr double libraries = 200e6;
    const double rest = (dim == 2 ? 6e4 : 4e5) * std::pow(n_states / (dim + 2.), 2);
    const double size = n_states * lattice_size(dim, degree);
    return libraries +
           n_cells / ranks.size() *
               ((dim + 2) * size * (size + n_states * (dim + 1)) * sizeof(float) + rest);
  }

  template double galerkin_memory<2>(double, int, int, const Ranks &);
  template double galerkin_memory<3>(double, int, int, const Ranks &);
  template void solve_in_pseudo_time(GalerkinSystem<2> &, double, const Resources &, SolverWork &,
                                     const NewtonMonitor &);
  template void solve_in_pseudo_time(GalerkinSystem<3> &, double, const Resources &, SolverWork &,
                                     const NewtonMonitor &);
} // namespace mdgice::internal
