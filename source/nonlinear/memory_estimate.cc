#include <mdgice/linear/elimination_tree.h>
#include <mdgice/nonlinear/continuation.h>
#include <mdgice/nonlinear/least_squares.h>

namespace mdgice::internal
{
  template <int dim>
  double memory_estimate(const Mesh<dim> &mesh, const int degree, const int n_fields)
  {
    const Discretization<dim> discretization(std::make_shared<Mesh<dim>>(mesh), degree, n_fields,
                                             TestSpace::least_squares);
    const BlockPattern pattern = normal_pattern(discretization);
    double numbers = EliminationTree(pattern).n_stored();

    // The pointwise derivatives of each cell and face, and the regularisation of each cell.
    for (int block = 0; block < static_cast<int>(discretization.blocks().size()); ++block)
      numbers += discretization.blocks()[block].n_rows() *
                 (block < mesh.n_cells() ? (dim + 1) * (n_fields + dim) : 2 * n_fields + dim * dim);
    numbers += mesh.n_cells() * std::pow(dim * mesh.cell_nodes(0).size(), 2);

    constexpr double n_vectors = 60;
    constexpr double libraries = 200e6;
    return sizeof(double) * (numbers + n_vectors * pattern.n_unknowns) + libraries;
  }

  template double memory_estimate(const Mesh<2> &, int, int);
  template double memory_estimate(const Mesh<3> &, int, int);
} // namespace mdgice::internal
