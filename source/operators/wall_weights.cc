#include <mdgice/base/parallel.h>
#include <mdgice/operators/wall_weights.h>

namespace mdgice::internal
{
  template <int dim>
  Vector wall_distances(const Solution<dim> &solution, const double far)
  {
    const Mesh<dim> &mesh = *solution.mesh;
    std::vector<std::pair<Point<dim>, const Shape<dim> *>> wall;
    for (const Face &face : mesh.faces())
      if (mesh.is_boundary(face, BoundaryKind::wall))
        for (const int node : mesh.face_nodes(face))
          wall.emplace_back(solution.nodes.row(node),
                            mesh.domain().patches[face.patch].shape.get());

    Vector distances(mesh.n_nodes());
    parallel_for(mesh.n_nodes(),
                 [&](const int node)
                 {
                   const Point<dim> point = solution.nodes.row(node);
                   double nearest = far * far;
                   const Shape<dim> *shape = nullptr;
                   for (const auto &[position, its_shape] : wall)
                     if ((position - point).squaredNorm() < nearest)
                     {
                       nearest = (position - point).squaredNorm();
                       shape = its_shape;
                     }
                   distances[node] = std::sqrt(nearest);
                   if (shape != nullptr)
                     distances[node] =
                         std::min(distances[node], (shape->project(point).point - point).norm());
                 });
    return distances;
  }

  template <int dim>
  Vector wall_weights(const Solution<dim> &solution, const double weight, const double reach)
  {
    Vector weights = Vector::Ones(solution.mesh->n_cells());
    if (weight == 1)
      return weights;
    const Vector distances = wall_distances(solution, 10 * reach);
    for (int cell = 0; cell < weights.size(); ++cell)
    {
      const double distance = distances(solution.mesh->cell_nodes(cell)).maxCoeff();
      weights[cell] += (weight - 1) * std::exp(-std::pow(distance / reach, 2));
    }
    return weights;
  }

  template Vector wall_distances(const Solution<2> &, double);
  template Vector wall_distances(const Solution<3> &, double);
  template Vector wall_weights(const Solution<2> &, double, double);
  template Vector wall_weights(const Solution<3> &, double, double);
} // namespace mdgice::internal
