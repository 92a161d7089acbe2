#pragma once

#include <mdgice/physics/fluid/fluid_view.h>

namespace mdgice::internal
{
  /// What does not depend on the unknowns at a quadrature point.
  template <int dim>
  struct PointData
  {
    double weight = 0;
    double artificial_viscosity = 0;

    /// In a turbulent flow: the nearest point of a wall, and the intermittency there.
    Point<dim> foot = Point<dim>::Zero();
    double intermittency = 1;
  };

  /// The points of an integral over a cell, or over one of its faces as that cell sees it.
  template <int dim>
  struct IntegralPoints
  {
    /// For the cell and for any neighbour, a row for each point. It has the unknowns and then the
    /// coordinates, each as its value and its derivatives by the cell's reference coordinates.
    std::array<Matrix, 2> jets;
    std::vector<PointData<dim>> data;

    /// On a face: minus the reference gradient of the barycentric coordinate that vanishes there,
    /// in the cell and in its neighbour.
    std::array<Point<dim>, 2> normals;
    std::optional<BoundaryKind> boundary;

    /// Pseudo-time adds to the derivatives alone. A cell's step is the Courant number times its
    /// size, and the shock's is that number times the `shock_distance`.
    double inverse_courant = 0;
    double shock_distance = 1;
  };

  /// A part is a function's value or one of its reference derivatives. Of several indices, the
  /// first runs fastest.
  struct PointDerivatives
  {
    /// A row for each equation and unknown. A column for each part of that unknown, part of the
    /// test function, and point.
    Matrix by_state;

    /// A row for each part of each coordinate. A column for each equation, part of the test
    /// function, and point.
    Matrix by_geometry;
  };

  /// The integrands of the conservative form for one Fluid: Galerkin cells, HLLC faces, the
  /// symmetric interior penalty, and a fitted shock. doc/method.md has the equations.
  template <int dim>
  class Integrands
  {
  public:
    virtual ~Integrands() = default;

    /// A column for each conservation law, and a last one for the equation of the shock. It has the
    /// factors on a test function at all points, and then those on each reference derivative.
    virtual Matrix values(const IntegralPoints<dim> &points) const = 0;

    /// Those, differentiated by one side's state, and by its coordinates if the mesh moves.
    virtual PointDerivatives derivatives(const IntegralPoints<dim> &points, int side,
                                         bool mesh_moves) const = 0;

    /// The numerical viscous flux into a wall, with its penalty: a row for each point.
    virtual Matrix wall_fluxes(const IntegralPoints<dim> &points) const = 0;

    /// The gas at one point, with the viscous fluxes of its gradient.
    virtual LocalGas<dim> gas_at(const IntegralPoints<dim> &points, int point) const = 0;

    /// The gas as a wall imposes it, where that takes this `flux`.
    virtual LocalGas<dim> wall_gas(const IntegralPoints<dim> &points, int point,
                                   const Vector &flux) const = 0;

    virtual double sound_speed(const Vector &unknowns) const = 0;
  };

  /// The conservative form of a flow, at one degree. Fluid describes its unknowns.
  template <int dim>
  class WeakForm
  {
  public:
    /// The gas beyond an outflow has a density lower by the fraction `suction`. Nothing else sets
    /// the pressure in a boundary layer there, and it would drift towards separation. A real one
    /// speeds up towards the low pressure of the base.
    WeakForm(const Flow &flow, const int degree, const double suction = 0.1)
        : degree(degree)
        , suction(suction)
        , view(flow)
    {
    }

    const FluidView<dim> &physics() const { return view; }

    /// For each unknown, a change that counts as much as a factor e in the pressure.
    Vector units() const;
    int n_states() const { return static_cast<int>(units().size()); }

    /// Turns each column from a state of NavierStokes into the unknowns. The composition is that of
    /// equilibrium, and the turbulence that of the freestream.
    Matrix to_unknowns(const Matrix &states) const;

    /// Those within the gas, or on the patch of this name.
    std::unique_ptr<const Integrands<dim>> integrands(const std::string &patch = "") const;

    /// The fraction of the artificial viscosity that diffuses. The rest is a bulk viscosity.
    double diffusing_fraction = 1;
    int degree;
    double suction;

  private:
    FluidView<dim> view;
  };

  /// Each is slow to compile, and has a file of its own.
  template <int dim, typename Medium, bool is_turbulent>
  std::unique_ptr<const Integrands<dim>> make_integrands(const WeakForm<dim> &form,
                                                         const std::string &patch);
} // namespace mdgice::internal
