#pragma once

#include <mdgice/mesh/mesh.h>
#include <mdgice/operators/grid_term.h>

namespace mdgice::internal
{
  /// Damps the motion of every node alike: the paper's identity term, with a floor on its weight.
  /// For the mesh's increment du and a test motion v, it adds lambda_u du . v at each node.
  template <int dim>
  class IdentityTerm : public GridTerm<dim>
  {
  public:
    IdentityTerm(std::shared_ptr<const Mesh<dim>> mesh, const double weight, const double floor)
        : mesh(std::move(mesh))
        , weight(weight)
        , floor(floor)
        , n_cells_at_node(Vector::Zero(this->mesh->n_nodes()))
    {
      for (int cell = 0; cell < this->mesh->n_cells(); ++cell)
        n_cells_at_node(this->mesh->cell_nodes(cell)).array() += 1;
    }

    Matrix jacobian(const GridCell<dim> &cell) const override
    {
      const double lambda = std::max(weight * cell.residual_norm, floor) * cell.damping;
      const Vector fractions = n_cells_at_node(mesh->cell_nodes(cell.index)).cwiseInverse();
      return (lambda * fractions).cwiseSqrt().replicate(dim, 1).eval().asDiagonal();
    }

  private:
    std::shared_ptr<const Mesh<dim>> mesh;
    double weight;
    double floor;
    Vector n_cells_at_node;
  };
} // namespace mdgice::internal
