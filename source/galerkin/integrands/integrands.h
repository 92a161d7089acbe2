#pragma once

#include "terms.h"

#include <mdgice/operators/dual_numbers.h>

namespace mdgice::internal
{
  /// Evaluates the Terms of a fluid at all points of an integral.
  template <typename Fluid, int dim = Fluid::dim>
  class FluidIntegrands final : public Integrands<dim>
  {
  public:
    FluidIntegrands(const WeakForm<dim> &form, const std::string &patch)
        : setting{form, Fluid(form.physics().flow()), WallModel(form.physics().flow(), patch), {}}
    {
      NavierStokes<dim> on_patch = form.physics();
      on_patch.set_patch(patch);
      const Primitive<dim> gas = on_patch.freestream();
      Matrix state(dim + 2, 1);
      on_patch.set_state(gas, state.data());
      std::copy_n(form.to_unknowns(state).data(), n_states, setting.inflow.begin());
      const auto variables = setting.fluid.medium.entering({gas.density, gas.energy});
      for (int k = 0; k < int(variables.size()); ++k)
        setting.inflow[Fluid::row_of(k)] = variables[k];
    }

    Matrix values(const IntegralPoints<dim> &points) const override
    {
      const int n = static_cast<int>(points.data.size());
      Matrix result(n * (1 + dim), n_states + 1);
      for (int point = 0; point < n; ++point)
      {
        const Plain terms(setting, points, point);
        const auto rows = terms.rows();
        for (int row = 0; row <= n_states; ++row)
          for (int part = 0; part <= dim; ++part)
            result(part * n + point, row) = terms.inside().determinant > 0 ? rows[row][part] : NAN;
      }
      return result;
    }

    PointDerivatives derivatives(const IntegralPoints<dim> &points, const int side,
                                 [[maybe_unused]] const bool mesh_moves) const override
    {
      // Only in a plane does a fixed mesh come often enough to be worth its own numbers.
      if constexpr (dim == 2)
        if (!mesh_moves)
          return differentiate<0>(points, side);
      return differentiate<dim>(points, side);
    }

    Matrix wall_fluxes(const IntegralPoints<dim> &points) const override
    {
      Matrix result(points.data.size(), n_states);
      for (int point = 0; point < result.rows(); ++point)
      {
        const Plain terms(setting, points, point);
        const typename Plain::Face face(terms.inside(), points.normals[0]);
        const auto flux = terms.imposed_flux(terms.imposed_gas(face.normal), face);
        for (int row = 0; row < n_states; ++row)
          result(point, row) = -flux[row];
      }
      return result;
    }

    LocalGas<dim> gas_at(const IntegralPoints<dim> &points, const int point) const override
    {
      const Plain terms(setting, points, point);
      LocalGas<dim> result = reported(terms, terms.inside().gas);
      for (int j = 0; j < dim; ++j)
      {
        typename Plain::Direction axis = {};
        axis[j] = 1;
        const auto flux = terms.viscous_flux(axis);
        result.stress.col(j) = Point<dim>(&flux[1]);
        result.conduction[j] = flux[energy_row] - result.velocity.dot(result.stress.col(j));
      }
      return result;
    }

    LocalGas<dim> wall_gas(const IntegralPoints<dim> &points, const int point,
                           const Vector &flux) const override
    {
      const Plain terms(setting, points, point);
      const typename Plain::Face face(terms.inside(), points.normals[0]);
      auto gas = terms.imposed_gas(face.normal);
      if (const double heat = flux[energy_row] + setting.wall.radiative_heating(face.normal);
          setting.wall.balances_heat() && heat > 0)
      {
        gas.unknowns[energy_row] = setting.fluid.medium.heat_at(
            gas.pressure, setting.wall.balancing_temperature(heat, terms.temperature(gas)));
        gas = setting.fluid.at(gas.unknowns, 0);
      }

      LocalGas<dim> result = reported(terms, gas);
      const Point<dim> normal = -Point<dim>(face.normal.data());
      const Point<dim> traction(&flux[1]);
      const Point<dim> shear = traction - traction.dot(normal) * normal;
      result.stress = shear * normal.transpose() + normal * shear.transpose();
      result.conduction = flux[energy_row] * normal;
      for (int k = 0; k < Fluid::n_species; ++k)
        result.diffused_heat += gas.enthalpy_slopes[2 + k] * flux[Fluid::first_species + k];
      return result;
    }

    double sound_speed(const Vector &unknowns) const override
    {
      typename Plain::State state;
      std::copy_n(unknowns.data(), n_states, state.begin());
      return setting.fluid.at(state, 0).sound_speed();
    }

  private:
    static constexpr int n_states = Fluid::n_states;
    static constexpr int energy_row = Fluid::energy_row;
    using Plain = Terms<Fluid, double>;

    template <int n_coordinates>
    PointDerivatives differentiate(const IntegralPoints<dim> &points, const int side) const
    {
      constexpr int parts = 1 + dim;
      const int n = static_cast<int>(points.data.size());
      const int n_rows = n_states + (points.boundary == BoundaryKind::shock ? 1 : 0);
      PointDerivatives result = {Matrix(n_rows * n_states, parts * parts * n),
                                 Matrix(parts * n_coordinates, n_rows * parts * n)};
      for (int point = 0; point < n; ++point)
      {
        using Number = WideDual<(n_states + n_coordinates) * parts>;
        const auto rows = Terms<Fluid, Number>(setting, points, point, side).rows();
        for (int part = 0; part < parts; ++part)
          for (int row = 0; row < n_rows; ++row)
          {
            const double *slopes = rows[row][part].dx();
            const int test = point * parts + part;
            for (int field = 0; field < n_states; ++field)
              for (int by = 0; by < parts; ++by)
                result.by_state(field * n_rows + row, test * parts + by) = *slopes++;
            std::copy_n(slopes, parts * n_coordinates,
                        result.by_geometry.col(test * n_rows + row).data());
          }
      }
      return result;
    }

    /// Without its viscous fluxes.
    static LocalGas<dim> reported(const Plain &terms, const typename Plain::Gas &gas)
    {
      LocalGas<dim> result = {gas.density,
                              Point<dim>(&gas.unknowns[1]),
                              gas.energy,
                              gas.pressure,
                              terms.temperature(gas),
                              gas.sound_speed(),
                              {},
                              {},
                              gas.total_viscosity - gas.viscosity};
      std::copy_n(gas.unknowns.begin() + Fluid::first_species, Fluid::n_species,
                  result.fractions.begin());
      return result;
    }

    Setting<Fluid> setting;
  };

  template <int dim, typename Medium, bool is_turbulent>
  std::unique_ptr<const Integrands<dim>> make_integrands(const WeakForm<dim> &form,
                                                         const std::string &patch)
  {
    return std::make_unique<FluidIntegrands<Fluid<dim, Medium, is_turbulent>>>(form, patch);
  }
} // namespace mdgice::internal
