#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/mesh/curving.h>
#include <mdgice/mesh/solution.h>

namespace mdgice
{
  template <int dim>
  Matrix Solution<dim>::cell_nodes(const int cell) const
  {
    const Indices &numbers = mesh->cell_nodes(cell);
    Matrix positions(numbers.size(), dim);
    for (int local = 0; local < positions.rows(); ++local)
      positions.row(local) = nodes.row(numbers[local]);
    return positions;
  }

  template <int dim>
  Solution<dim> make_solution(const Domain<dim> &domain, const int degree,
                              const int geometry_degree, const FieldFunction<dim> &function)
  {
    Solution<dim> solution;
    solution.mesh = std::make_shared<Mesh<dim>>(domain, geometry_degree);
    solution.degree = degree;
    solution.nodes = internal::initial_nodes(*solution.mesh);
    interpolate(solution, function);
    return solution;
  }

  template <int dim>
  void interpolate(Solution<dim> &solution, const FieldFunction<dim> &function)
  {
    const Mesh<dim> &mesh = *solution.mesh;
    const Matrix geometry =
        internal::tabulate(mesh.geometry_degree(), internal::lattice_points(dim, solution.degree))
            .values;
    const Eigen::Index n = geometry.rows();
    solution.fields.resize(function(solution.nodes.row(0)).size(), n * mesh.n_cells());
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
    {
      const Matrix positions = geometry * solution.cell_nodes(cell);
      for (int node = 0; node < n; ++node)
        solution.fields.col(cell * n + node) = function(positions.row(node));
    }
  }

  template <int dim>
  void set_degree(Solution<dim> &solution, const int degree)
  {
    if (degree == solution.degree)
      return;
    const Matrix transfer =
        internal::tabulate(solution.degree, internal::lattice_points(dim, degree))
            .values.transpose();
    const Eigen::Index n = transfer.cols();
    Matrix fields(solution.fields.rows(), n * solution.mesh->n_cells());
    for (int cell = 0; cell < solution.mesh->n_cells(); ++cell)
      fields.middleCols(cell * n, n) = solution.cell_fields(cell) * transfer;
    solution.fields = fields;
    solution.degree = degree;
  }

  template struct Solution<2>;
  template struct Solution<3>;
  template Solution<2> make_solution(const Domain<2> &, int, int, const FieldFunction<2> &);
  template Solution<3> make_solution(const Domain<3> &, int, int, const FieldFunction<3> &);
  template void interpolate(Solution<2> &, const FieldFunction<2> &);
  template void interpolate(Solution<3> &, const FieldFunction<3> &);
  template void set_degree(Solution<2> &, int);
  template void set_degree(Solution<3> &, int);
} // namespace mdgice
