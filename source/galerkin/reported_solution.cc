#include <mdgice/base/parallel.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/galerkin/reported_solution.h>
#include <mdgice/galerkin/wall_projection.h>

namespace mdgice::internal
{
  namespace
  {
    /// The fields of gas at rest on a wall that takes this momentum and heat.
    template <int dim>
    Vector wall_fields(const WeakForm<dim> &form,
                       const typename WeakForm<dim>::template Sample<double> &sample,
                       const std::array<double, dim> &outwards, const Vector &flux)
    {
      const NavierStokes<dim> &physics = form.physics();
      auto state = form.boundary_state(BoundaryKind::wall, sample, outwards);
      Primitive<dim> gas = physics.primitive(state.data());
      const double heat = flux[NavierStokes<dim>::energy_row];
      if (physics.wall_model().balances_heat() && heat > 0)
      {
        const auto [density, energy] = physics.gas_model().state_at(
            physics.pressure(gas),
            physics.wall_model().balancing_temperature(heat, physics.temperature(gas)));
        gas = {density, {}, energy};
        physics.set_state(gas, state.data());
      }

      const Point<dim> normal = -Point<dim>(outwards.data());
      const Point<dim> traction = flux.segment<dim>(1);
      const Point<dim> slope = (traction - traction.dot(normal) * normal) / physics.viscosity(gas);
      typename WeakForm<dim>::template Gradient<double> gradient = {};
      for (int i = 0; i < dim; ++i)
        Point<dim>::Map(gradient[1 + i].data()) = slope[i] * normal;
      auto fields = form.template fields<double>(state, gradient, nullptr);
      physics.set_conduction(heat * normal, fields.data());
      return Vector::Map(fields.data(), fields.size());
    }

    /// The same within the gas. On the axis, v_r / r is the slope of v_r.
    template <int dim>
    Vector inner_fields(const WeakForm<dim> &form,
                        typename WeakForm<dim>::template Sample<double> sample)
    {
      constexpr double round_off = 1e-12;
      const auto state = sample.state;
      if (form.physics().flow().axisymmetric && sample.position[1] < round_off)
      {
        sample.state[2] = sample.gradient[2][1];
        sample.position[1] = 1;
      }
      auto fields = form.fields(sample.state, sample.gradient, &sample.position);
      std::copy(state.begin(), state.end(), fields.begin());
      return Vector::Map(fields.data(), fields.size());
    }
  } // namespace

  template <int dim>
  Solution<dim> with_sigma(const GalerkinSystem<dim> &system)
  {
    const WeakForm<dim> &form = system.form();
    Solution<dim> result = system.solution();
    const Mesh<dim> &mesh = *result.mesh;
    const int n = result.nodes_per_cell();
    result.fields.resize(NavierStokes<dim>::n_fields, Eigen::NoChange);
    parallel_for(mesh.n_cells(),
                 [&](const int cell)
                 {
                   int column = cell * n;
                   for (const auto &sample : system.nodal_samples(cell))
                     result.fields.col(column++) = inner_fields(form, sample);
                 });
    return result;
  }

  template <int dim>
  Solution<dim> reported_solution(const GalerkinSystem<dim> &system)
  {
    Solution<dim> result = with_sigma(system);
    const Mesh<dim> &mesh = *result.mesh;
    const int n = result.nodes_per_cell();
    std::vector<const Face *> faces;
    for (const Face &face : mesh.faces())
      if (mesh.is_boundary(face, BoundaryKind::wall) &&
          !system.form_on(face).physics().wall_model().slips())
        faces.push_back(&face);
    const std::vector<Matrix> fluxes = projected_wall_fluxes(system, faces);
    for (std::size_t index = 0; index < faces.size(); ++index)
    {
      const Face &face = *faces[index];
      const auto samples = system.nodal_samples(face.cells[0]);
      int row = 0;
      for (const int node : face_lattice(result.degree, face.corners[0]))
      {
        const typename WeakForm<dim>::template FaceGeometry<double> geometry(
            samples[node], reference_normal(face.corners[0]));
        result.fields.col(face.cells[0] * n + node) = wall_fields<dim>(
            system.form_on(face), samples[node], geometry.normal, fluxes[index].row(row++));
      }
    }
    return result;
  }

  template Solution<2> with_sigma(const GalerkinSystem<2> &);
  template Solution<3> with_sigma(const GalerkinSystem<3> &);
  template Solution<2> reported_solution(const GalerkinSystem<2> &);
  template Solution<3> reported_solution(const GalerkinSystem<3> &);
} // namespace mdgice::internal
