#pragma once

#include <mdgice/aero/problem.h>
#include <mdgice/geometry/wall_3d.h>
#include <mdgice/stages/guide.h>

namespace mdgice::internal
{
  /// What a solver with a fitted bow shock makes its grids from.
  struct ShockFitting
  {
    /// A forebody, as make_forebody() gives it.
    std::shared_ptr<const WallCurve> wall;

    /// Multiplies the number of columns and of layers of the first grid.
    double refinement = 1;

    /// In three dimensions, a wall of such forebodies takes its place, with the first grid's slices
    /// round it. Refinement keeps within the `memory`, in bytes.
    std::shared_ptr<const Wall3d> wall_3d = {};
    int n_slices = 0;
    double memory = 0;

    /// Whether the user gave only the upper half of a symmetric plane body, and gets only that
    /// back.
    bool is_half = false;

    /// See make_grid_lines().
    std::vector<double> kinks = {};
  };

  /// The first grid, between the wall and an estimate of the shock.
  template <int dim>
  Domain<dim> first_domain(const ShockFitting &fitting, const Flow &flow);

  /// Solves the flow of a gas with no continuation, from an estimate of the shock layer. It then
  /// raises the degree, and splits columns and layers, until the heating is as accurate all along
  /// the wall as `settings` ask.
  ///
  /// With the same target and accuracy, a guide that loads a checkpoint retraces the uninterrupted
  /// run. Otherwise it goes on from the stored flow, if that is near enough. Pass `will_load` to
  /// spare the first estimate.
  template <int dim>
  std::shared_ptr<Guide<dim>> make_fitting_guide(std::shared_ptr<const Problem<dim>> problem,
                                                 const ContinuationSettings &settings,
                                                 const ShockFitting &fitting,
                                                 bool will_load = false);
} // namespace mdgice::internal
