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

    /// Newton's method for the edge where two surfaces meet: each step goes to the nearest point
    /// of both tangent planes. Where the surfaces are tangent, the edge is undefined, so it stops.
    template <int dim>
    Point<dim> project_to_edge(const Shape<dim> &first, const Shape<dim> &second, Point<dim> point)
    {
      constexpr int n_steps = 6;
      constexpr double sine_of_tangency = 0.01;
      for (int step = 0; step < n_steps; ++step)
      {
        const auto foot = first.project(point);
        const auto other = second.project(foot.point);
        const Point<dim> across = other.normal - other.normal.dot(foot.normal) * foot.normal;
        if (across.norm() < sine_of_tangency)
          return other.point;
        point =
            foot.point + other.normal.dot(other.point - foot.point) / across.squaredNorm() * across;
      }
      return point;
    }
  } // namespace

  template <int dim>
  Point<dim> project_to_patches(const Domain<dim> &domain, const Indices &patches,
                                const Point<dim> &point)
  {
    if (patches.empty() || patches.size() >= dim)
      return point;
    const Shape<dim> &first = *domain.patches[patches[0]].shape;
    return patches.size() == 1 ? first.project(point).point
                               : project_to_edge(first, *domain.patches[patches[1]].shape, point);
  }

  template <int dim>
  void project_to_boundary(const Mesh<dim> &mesh, Matrix &nodes)
  {
    for (int node = 0; node < mesh.n_nodes(); ++node)
      nodes.row(node) =
          project_to_patches<dim>(mesh.domain(), mesh.node_patches(node), nodes.row(node));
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
      constexpr double least_sine = 0.1;
      if (!extend_basis(basis, patch.shape->project(position).normal, least_sine))
        return Tensor<dim>::Zero();
    }

    // Below 1 / sqrt(dim), so that enough of the axes keep this much to complete the basis.
    constexpr double least_remainder = 0.5;
    Tensor<dim> frame = Tensor<dim>::Zero();
    for (int axis = 0, column = 0; axis < dim; ++axis)
      if (extend_basis<dim>(basis, Point<dim>::Unit(axis), least_remainder))
        frame.col(column++) = basis.back();
    return frame;
  }

  template Point<2> project_to_patches(const Domain<2> &, const Indices &, const Point<2> &);
  template Point<3> project_to_patches(const Domain<3> &, const Indices &, const Point<3> &);
  template void project_to_boundary(const Mesh<2> &, Matrix &);
  template void project_to_boundary(const Mesh<3> &, Matrix &);
  template Tensor<2> sliding_frame(const Mesh<2> &, int, const Point<2> &, bool);
  template Tensor<3> sliding_frame(const Mesh<3> &, int, const Point<3> &, bool);
} // namespace mdgice::internal
