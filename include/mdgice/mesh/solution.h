#pragma once

#include <mdgice/mesh/mesh.h>

#include <functional>

namespace mdgice
{
  /// Everything that MDG-ICE solves for: the fields, and the positions of the mesh's nodes.
  template <int dim>
  struct Solution
  {
    std::shared_ptr<const Mesh<dim>> mesh;

    /// The polynomial degree of the fields, 1 to 6.
    int degree = 1;

    /// A row per field: the state y, then the auxiliary variable sigma. A column per degree of
    /// freedom of Mesh::dof_handler(): the Lagrange nodes, cell after cell.
    Matrix fields;

    /// The Euler vector: a row per geometry node.
    Matrix nodes;

    int nodes_per_cell() const { return static_cast<int>(fields.cols()) / mesh->n_cells(); }

    /// The columns of `fields` that belong to one cell.
    auto cell_fields(const int cell) const
    {
      return fields.middleCols(Eigen::Index(cell) * nodes_per_cell(), nodes_per_cell());
    }

    /// The positions of a cell's geometry nodes, a row each.
    Matrix cell_nodes(int cell) const;
  };

  /// Values of all fields as a function of position.
  template <int dim>
  using FieldFunction = std::function<Vector(const Point<dim> &)>;

  /// A solution that interpolates `function` on the domain's initial mesh.
  template <int dim>
  Solution<dim> make_solution(const Domain<dim> &domain, int degree, int geometry_degree,
                              const FieldFunction<dim> &function);

  /// Replaces the fields by the interpolant of `function`.
  template <int dim>
  void interpolate(Solution<dim> &solution, const FieldFunction<dim> &function);

  /// Changes the degree of the fields. Raising it leaves them as they are.
  template <int dim>
  void set_degree(Solution<dim> &solution, int degree);
} // namespace mdgice
