#include <mdgice/base/parallel.h>
#include <mdgice/mesh/metric.h>
#include <mdgice/operators/cell_weights.h>

#include <Eigen/Geometry>

namespace mdgice::internal
{
  /// The nearest wall node names a shape, whose own nearest point is then found.
  template <int dim>
  Matrix wall_offsets(const Solution<dim> &solution)
  {
    const Mesh<dim> &mesh = *solution.mesh;
    using WallNode = std::pair<Point<dim>, const Shape<dim> *>;
    std::vector<WallNode> wall;
    for (const Face &face : mesh.faces())
      if (mesh.is_boundary(face, BoundaryKind::wall))
        for (const int node : mesh.face_nodes(face))
          wall.emplace_back(solution.nodes.row(node),
                            mesh.domain().patches[face.patch].shape.get());

    constexpr double far = 1e6;
    Matrix offsets = Matrix::Constant(mesh.n_nodes(), dim, far);
    parallel_for(wall.empty() ? 0 : mesh.n_nodes(),
                 [&](const int node)
                 {
                   const Point<dim> point = solution.nodes.row(node);
                   const auto [position, shape] = *std::min_element(
                       wall.begin(), wall.end(),
                       [&](const WallNode &a, const WallNode &b) {
                         return (a.first - point).squaredNorm() < (b.first - point).squaredNorm();
                       });
                   const Point<dim> to_node = point - position;
                   const Point<dim> to_shape = point - shape->project(point).point;
                   // Beyond the end of a wall, its shape may pass close by.
                   constexpr double farthest_foot = 0.5;
                   const bool is_beside = (to_node - to_shape).norm() < farthest_foot;
                   offsets.row(node) =
                       is_beside && to_shape.norm() < to_node.norm() ? to_shape : to_node;
                 });
    return offsets;
  }

  template <int dim>
  bool has_doubly_curved_wall(const Domain<dim> &domain)
  {
    Tensor<3> spread = Tensor<3>::Zero();
    if constexpr (dim == 3)
      for (const BoundaryPatch<3> &patch : domain.patches)
        for (const auto &[a, b, c] : patch.faces)
        {
          const std::vector<Point<3>> &at = domain.vertices;
          const Point<3> normal = (at[b] - at[a]).cross(at[c] - at[a]).normalized();
          if (patch.kind == BoundaryKind::wall)
            spread += normal * normal.transpose();
        }
    // Normals in all directions alike give 1 / 27, and those of an extrusion zero.
    constexpr double least_spread = 0.003;
    return spread.determinant() > least_spread * std::pow(spread.trace(), 3);
  }

  template <int dim>
  Vector wall_weights(const Solution<dim> &solution, const double weight, const double reach)
  {
    Vector weights = Vector::Ones(solution.mesh->n_cells());
    if (weight == 1)
      return weights;
    const Vector distances = wall_offsets(solution).rowwise().norm();
    for (int cell = 0; cell < weights.size(); ++cell)
    {
      const double distance = distances(solution.mesh->cell_nodes(cell)).maxCoeff();
      weights[cell] += (weight - 1) * std::exp(-std::pow(distance / reach, 2));
    }
    return weights;
  }

  template <int dim>
  Vector length_weights(const Solution<dim> &solution)
  {
    Vector weights = Vector::Ones(solution.mesh->n_cells());
    if constexpr (dim == 3)
    {
      const CellGeometry<3> geometry(solution.mesh->geometry_degree());
      for (int cell = 0; cell < weights.size(); ++cell)
        weights[cell] /= geometry.metric(solution.cell_nodes(cell)).lengths[0];
    }
    return weights;
  }

  template <int dim>
  Vector freestream_weights(const Solution<dim> &solution, const double weight)
  {
    // A cell whose first field varies by this much counts as half uniform.
    constexpr double faint_variation = 0.003;
    Vector weights(solution.mesh->n_cells());
    for (int cell = 0; cell < weights.size(); ++cell)
    {
      const Vector values = solution.cell_fields(cell).row(0);
      weights[cell] =
          1 + (weight - 1) / (1 + (values.maxCoeff() - values.minCoeff()) / faint_variation);
    }
    return weights;
  }

  template bool has_doubly_curved_wall(const Domain<2> &);
  template bool has_doubly_curved_wall(const Domain<3> &);
  template Vector length_weights(const Solution<2> &);
  template Vector length_weights(const Solution<3> &);
  template Vector freestream_weights(const Solution<2> &, double);
  template Vector freestream_weights(const Solution<3> &, double);
  template Matrix wall_offsets(const Solution<2> &);
  template Matrix wall_offsets(const Solution<3> &);
  template Vector wall_weights(const Solution<2> &, double, double);
  template Vector wall_weights(const Solution<3> &, double, double);
} // namespace mdgice::internal
