#include <mdgice/aero/diagnostics.h>
#include <mdgice/problems/blunt_body/resolved/axis_cusp.h>
#include <mdgice/problems/blunt_body/resolved/finishing_weights.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    template <int dim>
    std::vector<bool> nodes_on(const Mesh<dim> &mesh, const BoundaryKind kind)
    {
      std::vector<bool> result(mesh.n_nodes());
      for (const Face &face : mesh.faces())
        if (face.at_boundary() && mesh.domain().patches[face.patch].kind == kind)
          for (const int node : mesh.face_nodes(face))
            result[node] = true;
      return result;
    }
  } // namespace

  template <int dim>
  Vector finishing_weights(const Solution<dim> &solution, const GasView<dim> &physics)
  {
    // The weight grows with the square root of the undershoot. So a cell that has nearly lost its
    // undershoot keeps a large weight, and the next stage does not bring it back.
    constexpr double harmless_undershoot = 0.95;
    constexpr double undershoot_weight = 25;
    constexpr double rim_weight = 4;
    Vector weights =
        1 + undershoot_weight *
                (harmless_undershoot - cell_undershoots(solution, physics).array()).max(0).sqrt();

    const Mesh<dim> &mesh = *solution.mesh;
    const std::vector<bool> on_wall = nodes_on(mesh, BoundaryKind::wall);
    const std::vector<bool> on_outflow = nodes_on(mesh, BoundaryKind::outflow);
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
      if (std::any_of(mesh.cell_nodes(cell).begin(), mesh.cell_nodes(cell).end(),
                      [&](const int node) { return on_wall[node] && on_outflow[node]; }))
        weights[cell] = rim_weight;
    // A row scales with its cell's width round the axis, which vanishes there.
    if constexpr (dim == 3)
      for (int cell = 0; cell < mesh.n_cells(); ++cell)
        if (std::any_of(mesh.cell_nodes(cell).begin(), mesh.cell_nodes(cell).end(),
                        [&](const int node) { return is_on_axis(solution, node); }))
          weights[cell] *= rim_weight;
    return weights;
  }

  template Vector finishing_weights(const Solution<2> &, const GasView<2> &);
  template Vector finishing_weights(const Solution<3> &, const GasView<3> &);
} // namespace mdgice::internal
