#include <mdgice/mesh/boundary_projection.h>

namespace mdgice::internal
{
  namespace
  {
    /// Removes from `direction` its parts along the orthonormal `basis`, and appends what is left
    /// to the basis, unless that is shorter than `least`.
    template <int dim>
    bool extend_basis(std::vector<Point<dim>> &basis, Point<dim> direction, const double least)
    {
      for (const Point<dim> &known : basis)
        direction -= known.dot(direction) * known;
      if (direction.norm() < least)
        return false;
      basis.push_back(direction.normalized());
      return true;
    }
  } // namespace

  template <int dim>
  void project_to_boundary(const Mesh<dim> &mesh, Matrix &nodes)
  {
    for (int node = 0; node < mesh.n_nodes(); ++node)
    {
      const Indices &patches = mesh.node_patches(node);
      if (patches.empty() || patches.size() >= dim)
        continue;
      // Alternating projections converge onto the edge where two surfaces meet.
      Point<dim> position = nodes.row(node);
      for (int sweep = 0; sweep < (patches.size() == 1 ? 1 : 30); ++sweep)
        for (const int patch : patches)
          position = mesh.domain().patches[patch].shape->project(position).point;
      nodes.row(node) = position;
    }
  }

  template <int dim>
  Tensor<dim> sliding_frame(const Mesh<dim> &mesh, const int node, const Point<dim> &position,
                            const bool slide_on_walls)
  {
    std::vector<Point<dim>> basis;
    for (const int index : mesh.node_patches(node))
    {
      const BoundaryPatch<dim> &patch = mesh.domain().patches[index];
      if (patch.frozen || (patch.kind == BoundaryKind::wall && !slide_on_walls))
        return Tensor<dim>::Zero();
      // Where patches meet tangentially, their normals do not tell the edge's direction.
      if (!extend_basis(basis, patch.shape->project(position).normal, 0.1))
        return Tensor<dim>::Zero();
    }

    Tensor<dim> frame = Tensor<dim>::Zero();
    for (int axis = 0, column = 0; axis < dim; ++axis)
      if (extend_basis<dim>(basis, Point<dim>::Unit(axis), 0.5))
        frame.col(column++) = basis.back();
    return frame;
  }

  template void project_to_boundary(const Mesh<2> &, Matrix &);
  template void project_to_boundary(const Mesh<3> &, Matrix &);
  template Tensor<2> sliding_frame(const Mesh<2> &, int, const Point<2> &, bool);
  template Tensor<3> sliding_frame(const Mesh<3> &, int, const Point<3> &, bool);
} // namespace mdgice::internal
