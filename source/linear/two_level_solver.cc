#include <mdgice/base/parallel.h>
#include <mdgice/linear/two_level_solver.h>

#include <deal.II/lac/solver_gmres.h>
#include <deal.II/lac/vector.h>

#include <Eigen/LU>

#include <numeric>
#include <utility>

namespace mdgice::internal
{
  namespace
  {
    /// GMRES does not restart. A system that needs more is better served by a shorter time step.
    constexpr unsigned int most_iterations = 80;

    /// A linear map, as deal.II's solvers take it.
    struct LinearMap
    {
      void vmult(dealii::Vector<double> &result, const dealii::Vector<double> &vector) const
      {
        Vector::Map(result.data(), result.size()) =
            function(Vector::Map(vector.data(), vector.size()));
      }

      std::function<Vector(const Vector &)> function;
    };
  } // namespace

  TwoLevelSolver::TwoLevelSolver(const CellLayout &layout, Matrix coarse_shapes,
                                 std::unique_ptr<SparseLU> coarse_solver, const Ranks &ranks)
      : layout(layout)
      , shapes(std::move(coarse_shapes))
      , matrix(layout, ranks)
      , coarse_rows(layout, ranks)
      , coarse_solver(std::move(coarse_solver))
  {
  }

  Matrix TwoLevelSolver::restricted(const Eigen::Ref<const Matrix> &rows) const
  {
    const Eigen::Index n_fields = rows.rows() / shapes.rows();
    Matrix result(n_fields * shapes.cols(), rows.cols());
    Matrix::Map(result.data(), shapes.cols(), n_fields * rows.cols()).noalias() =
        shapes.transpose() * Matrix::Map(rows.data(), shapes.rows(), n_fields * rows.cols());
    return result;
  }

  /// The `rows` are already tested with the coarse shapes.
  void TwoLevelSolver::add_coarse_rows(const CellRows<Matrix> &rows)
  {
    const auto of_cell = [&](const int cell)
    {
      Indices unknowns(coarse_size());
      std::iota(unknowns.begin(), unknowns.end(), cell * coarse_size());
      return unknowns;
    };
    const auto of_border = [&](Indices unknowns)
    {
      for (int &unknown : unknowns)
        unknown += layout.n_cells * coarse_size();
      return unknowns;
    };
    const auto by_coarse_unknowns = [&](const Matrix &block) -> Matrix
    { return restricted(Matrix(block.transpose())).transpose(); };

    const int cell = rows.cells[0];
    const Indices own = of_cell(cell);
    SparseEntries &result = entries[cell - layout.first_cell] = {};
    Matrix inverse;
    couplings[cell].resize(Eigen::Index(rows.cells.size()));
    for (int k = 0; k < couplings[cell].size(); ++k)
    {
      const Matrix block = by_coarse_unknowns(rows.blocks[k]);
      result.add(own, of_cell(rows.cells[k]), block);
      if (is_direct())
        continue;
      if (k == 0)
        inverse = block.partialPivLu().inverse();
      couplings[cell][k] = inverse.lazyProduct(block).norm();
    }
    result.add(own, of_border(rows.border), rows.by_border);
    if (!rows.border_rows.empty())
    {
      result.add(of_border(rows.border_rows), own, by_coarse_unknowns(rows.border_by_cell));
      result.add(of_border(rows.border_rows), of_border(rows.border), rows.border_by_border);
    }
  }

  void TwoLevelSolver::assemble(const RowFunction &function)
  {
    const auto add_cell = [&](const int index)
    {
      const int cell = layout.first_cell + index;
      CellRows<Matrix> rows = function(cell);
      if (is_direct())
        return add_coarse_rows(rows);
      CellRows<Matrix> tested = {rows.cells,           {},
                                 rows.border,          restricted(rows.by_border),
                                 rows.border_rows,     rows.border_by_cell,
                                 rows.border_by_border};
      for (const Matrix &block : rows.blocks)
        tested.blocks.push_back(restricted(block));
      add_coarse_rows(tested);
      coarse_rows.set_rows(cell, std::move(tested));
      matrix.set_rows(cell, std::move(rows));
    };
    couplings.resize(layout.n_cells);
    entries.resize(layout.end_cell - layout.first_cell);
    parallel_for(static_cast<int>(entries.size()), add_cell);
  }

  bool TwoLevelSolver::factorize()
  {
    SparseEntries all;
    for (const SparseEntries &own : std::exchange(entries, {}))
    {
      all.rows.insert(all.rows.end(), own.rows.begin(), own.rows.end());
      all.columns.insert(all.columns.end(), own.columns.begin(), own.columns.end());
      all.values.insert(all.values.end(), own.values.begin(), own.values.end());
    }
    if (!is_direct())
      matrix.factorize(couplings);
    return coarse_solver->factorize(std::move(all));
  }

  Vector TwoLevelSolver::solve_coarse(const Vector &right_hand_side) const
  {
    const Eigen::Index n_fields = layout.first_of_border() / shapes.rows();
    const Vector coarse = coarse_solver->solve(right_hand_side);
    Vector result(layout.n_unknowns());
    Matrix::Map(result.data(), shapes.rows(), n_fields).noalias() =
        shapes * Matrix::Map(coarse.data(), shapes.cols(), n_fields);
    result.tail(layout.n_border) = coarse.tail(layout.n_border);
    return result;
  }

  /// The preconditioner acts from the left. The residual that GMRES lowers is then nearly the error
  /// of the unknowns, however unlike the cells' sizes are.
  TwoLevelSolver::Result TwoLevelSolver::solve(const Vector &right_hand_side,
                                               const double tolerance)
  {
    Vector coarse(layout.n_cells * coarse_size() + layout.n_border);
    coarse << restricted(right_hand_side.head(layout.first_of_border())),
        right_hand_side.tail(layout.n_border);
    Vector preconditioned = solve_coarse(coarse);
    if (!is_direct())
      preconditioned = matrix.relax(right_hand_side, preconditioned);
    if (is_direct() || !preconditioned.allFinite() || preconditioned.isZero(0))
      return {preconditioned, 0};

    using Solver = dealii::SolverGMRES<dealii::Vector<double>>;
    dealii::SolverControl control(most_iterations, tolerance * preconditioned.norm(), false, false);
    dealii::PrimitiveVectorMemory<dealii::Vector<double>> memory;
    dealii::Vector<double> solution(preconditioned.size());
    // The preconditioned matrix is the identity, less what both corrections leave of an error.
    const Vector zero = Vector::Zero(preconditioned.size());
    const LinearMap system = {
        [&](const Vector &vector) -> Vector
        {
          if (vector.isZero(0))
            return Vector::Zero(vector.size());
          const Vector rough = vector - solve_coarse(coarse_rows.multiply(vector, coarse_size()));
          return vector - matrix.relax(zero, rough);
        }};
    try
    {
      Solver(control, memory, Solver::AdditionalData(most_iterations + 2))
          .solve(system, solution,
                 dealii::Vector<double>(preconditioned.begin(), preconditioned.end()),
                 LinearMap{[](const Vector &vector) { return vector; }});
    }
    catch (const dealii::SolverControl::NoConvergence &)
    {
      // The result says how far it came.
    }
    return {Vector::Map(solution.data(), preconditioned.size()),
            control.last_value() / preconditioned.norm()};
  }
} // namespace mdgice::internal
