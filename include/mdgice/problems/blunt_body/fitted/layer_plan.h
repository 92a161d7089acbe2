#pragma once

#include <mdgice/galerkin/weak_form.h>
#include <mdgice/problems/blunt_body/fitted/layer_estimate.h>
#include <mdgice/problems/blunt_body/fitted/shock_fitting.h>
#include <mdgice/problems/blunt_body/grid/stack_grid.h>

namespace mdgice::internal
{
  /// The numbers that define the grid of a shock layer on a given wall.
  struct LayerPlan
  {
    int n_layers() const { return static_cast<int>(fractions.cols()) - 1; }

    /// The columns; in three dimensions, those of a meridian.
    GridLines grid_lines;

    /// See StackGrid.
    Matrix fractions;
    int n_slices = 0;
  };

  /// The wall that the solver holds. It goes on behind the reported wall over an outflow buffer,
  /// and is only the upper half of a symmetric plane body.
  template <int dim>
  class SolvedWall
  {
  public:
    SolvedWall(ShockFitting given, const Flow &flow);

    /// In three dimensions, the typical meridian.
    const WallCurve &curve() const { return *meridian; }

    /// That of the flow, for its unknowns.
    WeakForm<dim> form() const { return {flow, 1}; }

    /// Whether the output also shows the lower half.
    bool is_mirrored() const { return has_image; }

    /// The columns of the reported wall are those from the first edge up to the second.
    std::pair<int, int> reported_edges(const GridLines &grid_lines) const;

    GridLines first_grid_lines() const;
    int least_slices() const { return fitting.n_slices; }

    /// The same wall, with a first grid that is finer by a `factor` each way.
    SolvedWall refined(double factor) const;

    /// In three dimensions it is that of a wind along the axis. `thickness` multiplies the distance
    /// to its shock.
    LayerEstimate estimate(const GridLines &grid_lines, const Conditions &conditions,
                           double thickness = 1) const;

    /// The layers that an estimate on these columns calls for.
    LayerPlan first_plan(const GridLines &grid_lines, const LayerEstimate &estimate) const;

    StackGrid<dim> make_grid(const LayerPlan &plan) const;

  private:
    ShockFitting fitting;
    Flow flow;
    bool has_image = false;
    std::shared_ptr<const Wall3d> wall_3d;
    std::shared_ptr<const WallCurve> meridian;
  };

  /// LayerPlan::fractions for the columns of an estimate.
  Matrix layer_fractions(const LayerEstimate &estimate, int n_columns, int n_layers);
} // namespace mdgice::internal
