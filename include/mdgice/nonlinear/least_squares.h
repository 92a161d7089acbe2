#pragma once

#include <mdgice/linear/linear_solver.h>
#include <mdgice/mesh/validity.h>
#include <mdgice/nonlinear/settings.h>
#include <mdgice/nonlinear/sliding_frames.h>
#include <mdgice/nonlinear/solver_state.h>
#include <mdgice/operators/discretization.h>
#include <mdgice/operators/point_term.h>

namespace mdgice::internal
{
  /// The pattern of J^T J + R: the discretization's blocks, then one for each cell's geometry.
  template <int dim>
  BlockPattern normal_pattern(const Discretization<dim> &discretization);

  /// The regularised least-squares problem around an iterate, with all that a step strategy asks
  /// of it. An increment moves the fields, and each node in its sliding frame. All ranks make
  /// the same calls, and get the same answers.
  template <int dim>
  class LeastSquares
  {
  public:
    /// Analyses the problems of this solution's mesh and degree.
    LeastSquares(const Solution<dim> &solution, const SolverSettings &settings,
                 const Resources &resources = {});

    /// Whether the analysis serves this solution too.
    bool fits(const Solution<dim> &solution, const SolverSettings &settings) const;

    void pose(std::shared_ptr<const Equation<dim>> equation, const SolverSettings &settings,
              GridTerms<dim> terms, const Vector &cell_weights, PointTerms<dim> point_terms = {});

    /// Makes `unknowns` the iterate. Throws SolverError if the residual there is not finite.
    void linearize(const Vector &unknowns);

    const Discretization<dim> &discretization() const { return blocks; }
    const Vector &iterate() const { return point; }
    double residual_norm() const { return norm; }

    /// The norm by which the residual changes if each unknown does in its last digit.
    double round_off() const;

    /// The fraction of the residual's square by which the first increment from the iterate would
    /// lower the objective, if the problem were linear.
    double promised_fall() const { return promise.value_or(0); }

    /// J^T e, without the regularisation.
    const Vector &gradient() const { return flow_gradient; }

    /// Evaluates the regularisation of all cells, or of some.
    void regularize(const SolverState &state);
    void regularize(const SolverState &state, const Indices &cells);

    /// Factorises J^T J + R, and returns the Levenberg-Marquardt increment.
    Vector increment();

    /// The second-order term of the path along `increment` on which e changes linearly. It costs a
    /// residual and a substitution.
    Vector acceleration(const Vector &increment);

    /// What the linearization leaves out of the residual `rows` that an increment led to.
    Vector remainder(const Vector &increment, const Vector &rows) const;

    /// The increment that best cancels such a remainder. It costs a substitution.
    Vector correction(const Vector &remainder);

    /// The iterate after an increment, with its boundary nodes projected.
    Vector moved(const Vector &increment) const;

    /// Measures of a trial iterate: e, |e|, the square of the regularisation's rows, and the
    /// largest Physics::relative_change().
    Vector residual_rows(const Vector &trial) const;
    double residual_norm(const Vector &trial) const;
    double grid_objective(const Vector &trial) const;
    double relative_change(const Vector &trial) const;

    /// The cells whose determinant is not proved to exceed `bound`, or falls below `ratio` times
    /// the iterate's at a sample.
    Indices failing_cells(const Vector &trial, double bound, double ratio) const;

    /// Each cell's smallest sampled determinant.
    Vector smallest_determinants(const Vector &trial) const;

    const GridCell<dim> &grid_cell(const int cell) const { return grid[cell].cell; }

    /// Fills one block of J^T J + R, numbered as in normal_pattern().
    void fill_block(int block, Eigen::Ref<Matrix> lower) const;

    /// The work done since the last call.
    SolverWork take_work();

  private:
    struct GridBlock
    {
      GridCell<dim> cell;
      Indices unknowns;
      Matrix lower;
      Vector gradient;

      /// Those of the pointwise terms, on all of the cell's unknowns.
      Matrix point_jacobian;
      Vector point_gradient;
    };

    /// A value for each cell, each computed by the rank that owns the cell.
    Vector for_each_cell(const std::function<double(int)> &value) const;

    Matrix cell_nodes(const Vector &unknowns, int cell) const;
    Matrix sampled_states(const Vector &unknowns, int cell) const;
    void regularize_cell(const SolverState &state, GridBlock &block) const;
    void linearize_point_terms(GridBlock &block) const;
    Vector solve(const Vector &right_hand_side);
    void factorize();

    std::shared_ptr<const Mesh<dim>> mesh;
    int degree;
    Eigen::Index n_fields;
    SolverSettings settings;
    Discretization<dim> blocks;
    Resources resources;
    std::unique_ptr<LinearSolver> solver;
    CellGeometry<dim> geometry;
    ValidityTest validity;
    Matrix state_samples;
    GridTerms<dim> terms;
    PointTerms<dim> point_terms;

    Vector point;
    Vector residual;
    double norm = 0;
    std::optional<double> promise;
    Vector flow_gradient;
    SlidingFrames<dim> frames;
    std::vector<GridBlock> grid;
    double state_damping = 0;
    mutable SolverWork work;
  };
} // namespace mdgice::internal
