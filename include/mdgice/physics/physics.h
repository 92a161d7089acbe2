#pragma once

#include <mdgice/mesh/domain.h>

#include <array>

namespace mdgice
{
  /// The base of an equation set
  ///
  ///     div F(y, sigma) + S(y, sigma, x) = 0,     sigma - G(y) grad y + R(y, x) = 0,
  ///
  /// with `states` components of y and `auxiliaries` of sigma. The derived type supplies, as
  /// templates on the number type:
  ///
  ///     Flux<Number>      flux(const Fields<Number> &) const;
  ///     Auxiliary<Number> constitutive_law(const State<Number> &, const Gradient<Number> &) const;
  ///     Fields<Number>    outside(BoundaryKind, const Fields<Number> &inside,
  ///                               const Direction<Number> &position,
  ///                               const Direction<Number> &outward_normal) const;
  ///
  /// The constitutive law must be linear in the gradient. The type may also replace any member
  /// below. For MDG-ICE, a flux may take the position and a source the state's gradient:
  ///
  ///     Flux<Number> flux(const Fields<Number> &, const Direction<Number> &position) const;
  ///     void add_source(const Fields<Number> &, const Gradient<Number> &,
  ///                     const Direction<Number> &position, State<Number> &sum) const;
  template <int dimension, int states, int auxiliaries>
  struct Physics
  {
    static constexpr int dim = dimension;
    static constexpr int n_states = states;
    static constexpr int n_auxiliaries = auxiliaries;
    static constexpr int n_fields = states + auxiliaries;

    template <typename Number>
    using Direction = std::array<Number, dim>;
    template <typename Number>
    using State = std::array<Number, n_states>;
    template <typename Number>
    using Auxiliary = std::array<Number, n_auxiliaries>;

    /// The state followed by the auxiliary variable.
    template <typename Number>
    using Fields = std::array<Number, n_fields>;
    template <typename Number>
    using Flux = std::array<Direction<Number>, n_states>;
    template <typename Number>
    using Gradient = std::array<Direction<Number>, n_states>;

    /// Whether S and R are in use.
    bool has_sources() const { return false; }

    /// Adds S to `sum`.
    template <typename Number>
    void add_source(const Fields<Number> & /*fields*/, const Direction<Number> & /*position*/,
                    State<Number> & /*sum*/) const
    {
    }

    /// Adds R to `sum`.
    template <typename Number>
    void add_constitutive_source(const State<Number> & /*state*/,
                                 const Direction<Number> & /*position*/,
                                 Auxiliary<Number> & /*sum*/) const
    {
    }

    /// Adds to a face's constitutive rows, given the jump of y times the scaled normal.
    template <typename Number>
    void add_jump_penalty(const Gradient<Number> & /*jump*/, Auxiliary<Number> & /*sum*/) const
    {
    }

    /// Adds to a boundary face's conservation rows.
    template <typename Number>
    void add_boundary_penalty(BoundaryKind /*kind*/, const Fields<Number> & /*inside*/,
                              const Direction<Number> & /*scaled_normal*/,
                              State<Number> & /*sum*/) const
    {
    }

    /// Each patch of the boundary has a copy of the physics, which is first told the patch's name.
    void set_patch(const std::string & /*name*/) {}

    /// The relative change between two states that increment limiting bounds.
    double relative_change(const State<double> & /*before*/, const State<double> & /*after*/) const
    {
      return 0;
    }

    /// The viscous flux over sigma. A continuation rescales sigma when this changes.
    double auxiliary_scale() const { return 1; }

    /// The thickness of the thinnest layer that the equations can form.
    double viscous_length() const { return 0; }

    /// What messages call the equation for one field.
    std::string equation_name(const int row) const { return "equation " + std::to_string(row); }

    template <typename Number>
    static State<Number> state_of(const Fields<Number> &fields)
    {
      State<Number> state;
      std::copy_n(fields.begin(), n_states, state.begin());
      return state;
    }
  };
} // namespace mdgice
