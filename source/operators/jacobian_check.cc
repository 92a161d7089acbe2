#include <mdgice/operators/discretization.h>
#include <mdgice/operators/jacobian_check.h>

namespace mdgice
{
  namespace
  {
    double block_error(internal::ResidualBlock block, Vector unknowns)
    {
      Vector rows(block.n_rows());
      block.linearize(unknowns, rows);
      const Vector own = unknowns(block.unknowns());
      const auto residual = [&](const Vector &trial)
      {
        unknowns(block.unknowns()) = trial;
        block.evaluate(unknowns, rows);
        return rows;
      };
      return jacobian_error(residual, block.jacobian(), own);
    }

    template <int dim>
    internal::Discretization<dim> discretize(const Solution<dim> &solution, const int n_fields)
    {
      if (solution.fields.rows() != n_fields)
        throw std::invalid_argument("the solution must have " + std::to_string(n_fields) +
                                    " fields");
      return {solution.mesh, solution.degree, n_fields, TestSpace::least_squares};
    }

    template <int dim, typename Error>
    double largest_among_cells(const Solution<dim> &solution, const Error &error)
    {
      GridCell<dim> cell;
      cell.geometry_degree = solution.mesh->geometry_degree();
      cell.residual_norm = 1;
      const internal::CellGeometry<dim> geometry(cell.geometry_degree);
      double largest = 0;
      for (; cell.index < solution.mesh->n_cells(); ++cell.index)
      {
        cell.nodes = solution.cell_nodes(cell.index);
        cell.metric = geometry.metric(cell.nodes);
        largest = std::max(largest, error(cell));
      }
      return largest;
    }
  } // namespace

  double jacobian_error(const std::function<Vector(const Vector &)> &function,
                        const Matrix &jacobian, const Vector &point)
  {
    if (jacobian.rows() != function(point).size() || jacobian.cols() != point.size())
      throw std::invalid_argument(
          "a Jacobian needs a row for each value of its function, and a column for each argument");
    Matrix differences(jacobian.rows(), jacobian.cols());
    for (int column = 0; column < point.size(); ++column)
    {
      // Below the usual cube root of the round-off, since cells are smaller than 1.
      const double step = 1e-7 * std::max(1., std::abs(point[column]));
      const Vector change = step * Vector::Unit(point.size(), column);
      differences.col(column) = (function(point + change) - function(point - change)) / (2 * step);
    }
    if (!jacobian.allFinite() || !differences.allFinite())
      return HUGE_VAL;
    const auto largest = [](const Matrix &entries) { return entries.lpNorm<Eigen::Infinity>(); };
    return largest(jacobian - differences) /
           std::max({largest(jacobian), largest(differences), std::numeric_limits<double>::min()});
  }

  template <int dim>
  double jacobian_error(const std::shared_ptr<const Equation<dim>> &equation,
                        const Solution<dim> &solution)
  {
    internal::Discretization<dim> discretization = discretize(solution, equation->n_fields());
    discretization.set_equation(equation, Vector::Ones(solution.mesh->n_cells()));
    double largest = 0;
    for (const internal::ResidualBlock &block : discretization.blocks())
      largest = std::max(largest, block_error(block, internal::pack(solution)));
    return largest;
  }

  template <int dim>
  double jacobian_error(const PointTerm<dim> &term, const Solution<dim> &solution)
  {
    const internal::Discretization<dim> discretization = discretize(solution, term.n_fields());
    return largest_among_cells(
        solution,
        [&](const GridCell<dim> &cell)
        {
          const auto pointwise = term.on_cell(cell);
          return block_error(
              discretization.blocks()[cell.index].with_operator(*pointwise, term.n_rows()),
              internal::pack(solution));
        });
  }

  template <int dim>
  double jacobian_error(const GridTerm<dim> &term, const Solution<dim> &solution)
  {
    return largest_among_cells(
        solution,
        [&](const GridCell<dim> &cell)
        {
          const auto residual = [&](const Vector &nodes)
          { return term.residual(cell, nodes.reshaped(cell.nodes.rows(), dim)); };
          return jacobian_error(residual, term.jacobian(cell), cell.nodes.reshaped());
        });
  }

  template double jacobian_error(const std::shared_ptr<const Equation<2>> &, const Solution<2> &);
  template double jacobian_error(const std::shared_ptr<const Equation<3>> &, const Solution<3> &);
  template double jacobian_error(const PointTerm<2> &, const Solution<2> &);
  template double jacobian_error(const PointTerm<3> &, const Solution<3> &);
  template double jacobian_error(const GridTerm<2> &, const Solution<2> &);
  template double jacobian_error(const GridTerm<3> &, const Solution<3> &);
} // namespace mdgice
