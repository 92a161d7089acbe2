#pragma once

#include <mdgice/problems/blunt_body/fitted/shock_relations.h>
#include <mdgice/problems/blunt_body/grid/grid_lines.h>

namespace mdgice::internal
{
  /// A grid line in wind axes: the first coordinate runs with the wind, the second across it.
  struct WindLine
  {
    double arc_length;
    Point<2> foot;
    Point<2> direction;

    /// The wall's angle to the wind, pi / 2 at the nose, and its curvature.
    double slope;
    double curvature;
  };

  /// The grid lines from the nose to each rear end, as indices.
  std::vector<Indices> sides_from(int nose, int n_lines);

  /// The distance along each grid line to the bow shock. It errs on the thin side, since a layer
  /// that starts too thick fills with dead gas from the outflow.
  Vector estimate_shock_distances(const std::vector<WindLine> &grid_lines, int nose,
                                  const ShockRelations &gas);

  /// An engineering estimate of a shock layer, which sizes its grid and starts its solution. It
  /// joins the gas behind the estimated shock to Newtonian flow along the wall, over a locally
  /// similar boundary layer.
  class LayerEstimate
  {
  public:
    /// `thickness` multiplies the distance to the shock.
    LayerEstimate(const WallCurve &wall, const GridLines &columns, const Flow &flow,
                  double thickness = 1);

    const NavierStokes<2> &equations() const { return gas.equations(); }

    /// The number of layers that the boundary layer and the flow outside it call for, times a
    /// factor.
    int n_layers(double refinement) const;

    /// The edges of the layers, as fractions of the distance to the shock.
    Vector layer_fractions(double column, int n_layers) const;

    /// From the wall to the shock.
    double distance(const double column) const { return row_at(column)[shock_distance]; }

    /// Chooses how much of each grid line holds hot, light gas, so that it carries the mass that
    /// has crossed the shock. It is costly, and only gas_at() needs it.
    void balance_mass();
    Primitive<2> gas_at(double column, double height) const;

    /// The kinematic viscosity of any eddies.
    double eddies_at(double column, double height) const;

  private:
    /// What the estimate holds for a grid line.
    enum Quantity
    {
      shock_distance,
      shock_pressure,
      shock_velocity_x,
      shock_velocity_y,
      wall_pressure,
      edge_velocity_x,
      edge_velocity_y,

      /// The height per unit of the boundary layer's similarity variable, at the total enthalpy.
      viscous_scale,

      /// The height of the sublayer in which a falling pressure balances friction.
      acceleration_scale,

      /// Of a turbulent layer: its thickness, the viscous length and the friction velocity of its
      /// wall, and the weight of its profile beside the laminar one.
      turbulent_thickness,
      wall_unit,
      friction_velocity,
      turbulent_weight,

      /// The larger it is, the nearer to the wall the gas from the nose stays.
      mixing_exponent,
      n_quantities
    };
    using Row = Eigen::Matrix<double, n_quantities, 1>;

    void find_shock_states();
    void find_edge_states(const Indices &side);
    void find_viscous_scales(const Indices &side);
    void find_acceleration_scales(const Indices &side);
    void find_turbulent_scales(const Indices &side);

    Row row_at(double column) const;
    Primitive<2> gas_at(const Row &row, double height) const;

    /// The height at which the boundary layer's speed is tanh(`level`) times the edge's.
    double boundary_layer_height(const Row &row, double level) const;

    double displacement(const Row &row) const;

    /// The number of layers that are wanted below a height.
    double layers_below(const Row &row, double height) const;
    double relaxing_layers(const Row &row, double height) const;

    ShockRelations gas;
    double total_enthalpy;
    double wall_enthalpy;
    bool is_reacting;
    int nose;
    std::vector<WindLine> grid_lines;

    /// From wind axes to x and y.
    Tensor<2> rotation;
    std::vector<Row> rows;
  };
} // namespace mdgice::internal
