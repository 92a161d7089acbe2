#pragma once

#include <mdgice/galerkin/convective_flux.h>

namespace mdgice::internal
{
  /// The integrands of the conservative form at one quadrature point, for any number type: Galerkin
  /// cells, HLLC faces, the symmetric interior penalty, and a fitted shock. doc/method.md has
  /// the equations.
  ///
  /// The unknowns are (ln p, v, ln e). In any gas their polynomials can hold one pressure across a
  /// boundary layer. If they could not, the error would drive the slow gas at the nose.
  template <int dim>
  class WeakForm
  {
  public:
    using Gas = NavierStokes<dim>;
    static constexpr int n_states = Gas::n_states;

    /// The unknowns and then the coordinates, each as its value and its derivatives by the cell's
    /// reference coordinates.
    template <typename Number>
    using Jet = std::array<std::array<Number, 1 + dim>, n_states + dim>;

    /// The factors on a test function and on its reference derivatives: for each conservation law,
    /// and last for the equation of the shock.
    template <typename Number>
    using Rows = std::array<std::array<Number, 1 + dim>, n_states + 1>;

    template <typename Number>
    using State = std::array<Number, n_states>;
    template <typename Number>
    using Direction = std::array<Number, dim>;
    template <typename Number>
    using Gradient = std::array<Direction<Number>, n_states>;

    /// What does not depend on the unknowns.
    struct PointData
    {
      double weight = 0;
      double artificial_viscosity = 0;

      /// Pseudo-time adds to the derivatives alone. A cell's step is the Courant number times its
      /// size, and the shock's is that number times the `shock_distance`.
      double inverse_courant = 0;
      double shock_distance = 1;

      /// On a face: minus the reference gradient of the barycentric coordinate that vanishes there,
      /// in the cell and in its neighbour.
      std::array<Point<dim>, 2> normals;
    };

    /// A jet in physical space. Its state is that of NavierStokes: (ln rho, v, ln e).
    template <typename Number>
    struct Sample
    {
      Sample(const GasModel &model, const Jet<Number> &jet);

      /// A constant, from plain numbers.
      template <typename Plain>
      explicit Sample(const Sample<Plain> &plain);

      State<Number> state;
      Gradient<Number> gradient;
      Direction<Number> position;

      /// The gradient of each reference coordinate.
      std::array<Direction<Number>, dim> inverse;
      Number determinant;
    };

    template <typename Number>
    struct FaceGeometry
    {
      FaceGeometry(const Sample<Number> &sample, const Point<dim> &reference_normal);

      /// Of unit length, out of the cell.
      Direction<Number> normal;
      Number inverse_height;
    };

    /// The gas beyond an outflow has a density lower by the fraction `suction`. Nothing else sets
    /// the pressure in a boundary layer there, and it would drift towards separation. A real one
    /// speeds up towards the low pressure of the base.
    WeakForm(const Flow &flow, const int degree, const double suction = 0.1)
        : gas(flow)
        , degree(degree)
        , suction(suction)
    {
    }

    /// Of the artificial viscosity. The rest is a bulk viscosity, which leaves shear layers alone.
    double diffusing_fraction = 1;

    const Gas &physics() const { return gas; }
    void set_patch(const std::string &name) { gas.set_patch(name); }

    /// Turns each column from the state of NavierStokes into the unknowns, or back.
    Matrix to_unknowns(Matrix states) const;
    Matrix to_states(Matrix unknowns) const;

    template <typename Number>
    Rows<Number> in_cell(const Sample<Number> &own, const PointData &data) const;

    /// The rows of the `own` side.
    template <typename Number>
    Rows<Number> on_interface(const Sample<Number> &own, const Sample<Number> &other,
                              const PointData &data) const;

    template <typename Number>
    Rows<Number> on_boundary(BoundaryKind kind, const Sample<Number> &own,
                             const PointData &data) const;

    /// The state that a wall or a plane of symmetry imposes.
    template <typename Number>
    State<Number> boundary_state(BoundaryKind kind, const Sample<Number> &own,
                                 const Direction<Number> &normal) const;

    /// The numerical viscous flux out through such a boundary, with its penalty.
    template <typename Number>
    State<Number> boundary_viscous_flux(BoundaryKind kind, const Sample<Number> &own,
                                        const State<Number> &imposed,
                                        const FaceGeometry<Number> &face) const;

    /// The state followed by its sigma. Without a position, that is linear in the gradient.
    template <typename Number>
    typename Gas::template Fields<Number> fields(const State<Number> &state,
                                                 const Gradient<Number> &gradient,
                                                 const Direction<Number> *position) const;

  private:
    /// The factor on the jump, over the cell's height.
    double penalty() const { return 2. * degree * (degree + 1); }

    template <typename Number>
    MovingGas<dim, Number> moving_gas(const State<Number> &state) const
    {
      return {gas, gas.primitive(state.data())};
    }

    /// The measure of a body of revolution, per radian.
    template <typename Number>
    Number radius(const Sample<Number> &sample) const
    {
      return gas.flow().axisymmetric ? sample.position[1] : Number(1.);
    }

    template <typename Number>
    Gradient<Number> viscous_flux(const typename Gas::template Fields<Number> &all,
                                  const Gradient<Number> &gradient,
                                  double artificial_viscosity) const;

    /// The viscous flux along the normal on one side of a face, when the gradient gains `lift`
    /// times the jump from that side's state to `beyond`.
    template <typename Number>
    State<Number> penalized_flux(const Sample<Number> &side, const State<Number> &state,
                                 const State<Number> &beyond, const Direction<Number> &normal,
                                 const Number &lift, double artificial_viscosity) const;

    /// Tests a flux with the gradient of the test function.
    template <typename Number>
    static void test_with_gradient(const Sample<Number> &own, const Gradient<Number> &flux,
                                   const Number &weight, Rows<Number> &rows);

    /// The term that makes the interior penalty symmetric: the jump to `beyond`, tested with the
    /// viscous flux of the test function.
    template <typename Number>
    void add_symmetry_term(const Sample<Number> &own, const State<Number> &state,
                           const State<Number> &beyond, const Direction<Number> &normal,
                           const Number &weight, double artificial_viscosity,
                           Rows<Number> &rows) const;

    template <typename Number>
    Rows<Number> on_shock(const Sample<Number> &own, const PointData &data) const;

    Gas gas;
    int degree;
    double suction;
  };
} // namespace mdgice::internal

#include <mdgice/galerkin/weak_form_terms.h>
