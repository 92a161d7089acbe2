#include <mdgice/base/parallel.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/galerkin/reported_solution.h>
#include <mdgice/galerkin/wall_projection.h>

namespace mdgice::internal
{
  template <int dim>
  Solution<dim> with_sigma(const GalerkinSystem<dim> &system)
  {
    const FluidView<dim> &view = system.form().physics();
    Solution<dim> result = system.solution();
    const int n = result.nodes_per_cell();
    result.fields.resize(view.n_reported_fields(), Eigen::NoChange);
    parallel_for(result.mesh->n_cells(),
                 [&](const int cell)
                 {
                   const IntegralPoints<dim> nodes = system.nodes_of(cell);
                   for (int node = 0; node < n; ++node)
                     result.fields.col(cell * n + node) =
                         view.fields_of(system.integrands().gas_at(nodes, node));
                 });
    return result;
  }

  template <int dim>
  Solution<dim> reported_solution(const GalerkinSystem<dim> &system)
  {
    const FluidView<dim> &view = system.form().physics();
    Solution<dim> result = with_sigma(system);
    const Mesh<dim> &mesh = *result.mesh;
    const int n = result.nodes_per_cell();
    std::vector<const Face *> faces;
    for (const Face &face : mesh.faces())
      if (mesh.is_boundary(face, BoundaryKind::wall) &&
          !view.flow().wall_on(mesh.domain().patches[face.patch].name).slips)
        faces.push_back(&face);
    const std::vector<Matrix> fluxes = projected_wall_fluxes(system, faces);
    for (std::size_t index = 0; index < faces.size(); ++index)
    {
      const Face &face = *faces[index];
      const auto [nodes, wall] = system.nodes_of(face);
      int row = 0;
      for (const int node : face_lattice(result.degree, face.corners[0]))
        result.fields.col(face.cells[0] * n + node) =
            view.fields_of(wall->wall_gas(nodes, node, fluxes[index].row(row++)));
    }
    return result;
  }

  template Solution<2> with_sigma(const GalerkinSystem<2> &);
  template Solution<3> with_sigma(const GalerkinSystem<3> &);
  template Solution<2> reported_solution(const GalerkinSystem<2> &);
  template Solution<3> reported_solution(const GalerkinSystem<3> &);
} // namespace mdgice::internal
