#pragma once

#include <mdgice/physics/navier_stokes.h>

namespace mdgice::internal
{
  /// The pointwise fluxes of a conventional DG method for the conservative state: Rusanov's for
  /// convection, and the incomplete interior penalty for the true and the artificial viscosity.
  template <int dim>
  class DgFlux
  {
    using Gas = NavierStokes<dim>;
    using Fields = typename Gas::template Fields<double>;

  public:
    static constexpr int n_states = Gas::n_states;
    using State = Eigen::Matrix<double, n_states, 1>;

    /// A column per direction.
    using Gradient = Eigen::Matrix<double, n_states, dim>;

    /// The state, followed by its gradient or by the flux.
    using Jet = Eigen::Matrix<double, n_states, 1 + dim>;

    /// A point of a face.
    struct FacePoint
    {
      Point<dim> position;

      /// Of unit length, out of the first cell.
      Point<dim> normal;

      /// The inverse length over which a jump counts as a gradient.
      double penalty;
    };

    explicit DgFlux(const Flow &flow)
        : gas(flow, {true, false, 0, 0})
    {
    }

    /// The equations, for a conservative state and an unscaled sigma.
    const Gas &physics() const { return gas; }

    /// The state and its sigma.
    Fields fields(const State &state, const Gradient &gradient, const Point<dim> &position) const
    {
      typename Gas::template Gradient<double> slopes;
      for (int row = 0; row < n_states; ++row)
        slopes[row] = to_array<dim>(gradient.row(row));
      const auto sigma = gas.constitutive_law(to_array<n_states>(state), slopes);
      typename Gas::template Auxiliary<double> hoop = {};
      if (has_sources_at(position))
        gas.add_constitutive_source(to_array<n_states>(state), to_array<dim>(position), hoop);

      Fields all;
      std::transform(sigma.begin(), sigma.end(), hoop.begin(),
                     std::copy(state.begin(), state.end(), all.begin()), std::minus<>());
      return all;
    }

    /// What a cell integrates against a test function and its gradient: the source, and minus the
    /// flux.
    Jet in_cell(const Jet &jet, const Point<dim> &position, const double viscosity) const
    {
      const Fields all = fields(jet.col(0), gradient_of(jet), position);
      std::array<double, n_states> source = {};
      if (has_sources_at(position))
        gas.add_source(all, to_array<dim>(position), source);
      Jet result;
      result << Eigen::Map<const State>(source.data()), viscosity * gradient_of(jet) - flux(all);
      return result;
    }

    /// The numerical flux between two cells with these artificial viscosities.
    State on_interface(const std::array<Jet, 2> &sides, const FacePoint &at,
                       const std::array<double, 2> &viscosities) const
    {
      const Gradient lift =
          at.penalty * (sides[0].col(0) - sides[1].col(0)) * at.normal.transpose();
      std::array<Fields, 2> all;
      State artificial = State::Zero();
      for (int side = 0; side < 2; ++side)
      {
        const Gradient gradient = gradient_of(sides[side]) - lift;
        all[side] = fields(sides[side].col(0), gradient, at.position);
        artificial += viscosities[side] / 2 * gradient * at.normal;
      }
      return rusanov(all[0], all[1], at.normal) - artificial;
    }

    /// The numerical flux out of the domain. Artificial viscosity carries nothing there.
    State on_boundary(const BoundaryKind kind, const Jet &jet, const FacePoint &at) const
    {
      const auto outside_of = [&](const Fields &inside)
      { return gas.outside(kind, inside, to_array<dim>(at.position), to_array<dim>(at.normal)); };
      const State beyond = state_of(outside_of(fields(jet.col(0), Gradient::Zero(), at.position)));
      const Gradient lift = at.penalty * (jet.col(0) - beyond) * at.normal.transpose();
      Fields inside = fields(jet.col(0), gradient_of(jet) - lift, at.position);
      if (kind == BoundaryKind::wall && !gas.wall_model().slips())
        std::copy(beyond.begin(), beyond.end(), inside.begin());
      return rusanov(inside, outside_of(inside), at.normal);
    }

    double wave_speed(const State &state) const
    {
      const Primitive<dim> local = gas.primitive(state.data());
      return Eigen::Map<const Point<dim>>(local.velocity.data()).norm() + gas.sound_speed(local);
    }

  private:
    /// The sources divide by the radius, so the nodes on the axis go without.
    bool has_sources_at(const Point<dim> &position) const
    {
      constexpr double round_off = 1e-12;
      return gas.has_sources() && position[1] > round_off;
    }

    template <int size, typename Entries>
    static std::array<double, size> to_array(const Entries &entries)
    {
      std::array<double, size> result;
      std::copy_n(entries.begin(), size, result.begin());
      return result;
    }

    static State state_of(const Fields &all) { return Eigen::Map<const State>(all.data()); }
    static Gradient gradient_of(const Jet &jet) { return jet.template rightCols<dim>(); }

    Gradient flux(const Fields &all) const
    {
      const auto rows = gas.flux(all);
      Gradient result;
      for (int row = 0; row < n_states; ++row)
        std::copy_n(rows[row].begin(), dim, result.row(row).begin());
      return result;
    }

    State rusanov(const Fields &inside, const Fields &outside, const Point<dim> &normal) const
    {
      const double speed = std::max(wave_speed(state_of(inside)), wave_speed(state_of(outside)));
      return ((flux(inside) + flux(outside)) * normal +
              speed * (state_of(inside) - state_of(outside))) /
             2;
    }

    Gas gas;
  };
} // namespace mdgice::internal
