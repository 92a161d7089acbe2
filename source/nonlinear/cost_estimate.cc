#include <mdgice/linear/elimination_tree.h>
#include <mdgice/nonlinear/cost_estimate.h>
#include <mdgice/nonlinear/least_squares.h>

namespace mdgice::internal
{
  template <int dim>
  Cost estimate_cost(const Mesh<dim> &mesh, const int degree, const int n_fields,
                     const Resources &resources)
  {
    const Discretization<dim> discretization(std::make_shared<Mesh<dim>>(mesh), degree, n_fields,
                                             TestSpace::least_squares, resources.ranks);
    const BlockPattern pattern = normal_pattern(discretization);
    const EliminationTree tree(pattern);
    const double on_disk = resources.scratch_folder.empty() ? 0 : tree.factor_size();
    double numbers = tree.work_size() + tree.factor_size() - on_disk;

    // MUMPS's input and its copy of it, and a fraction of its fronts.
    numbers += 3 * std::pow(tree.patches.back().n_remaining(), 2);

    // The pointwise derivatives of each cell and face, and the regularisation of each cell.
    for (int block = 0; block < static_cast<int>(discretization.blocks().size()); ++block)
      if (discretization.owns(block))
        numbers +=
            discretization.blocks()[block].n_rows() *
            (block < mesh.n_cells() ? (dim + 1) * (n_fields + dim) : 2 * n_fields + dim * dim);
    numbers += pattern.n_cells * std::pow(dim * mesh.cell_nodes(0).size(), 2);

    constexpr double n_vectors = 60;
    constexpr double libraries = 200e6;
    return {sizeof(double) * (numbers + n_vectors * pattern.n_unknowns) + libraries,
            sizeof(double) * on_disk, tree.n_operations()};
  }

  template Cost estimate_cost(const Mesh<2> &, int, int, const Resources &);
  template Cost estimate_cost(const Mesh<3> &, int, int, const Resources &);
} // namespace mdgice::internal
