#pragma once

#include <mdgice/aero/problem.h>
#include <mdgice/meshing/wall_curve.h>
#include <mdgice/nonlinear/staged_solver.h>

namespace mdgice::internal
{
  /// What a solver with a fitted bow shock makes its grids from.
  struct ShockFitting
  {
    /// A forebody, as make_forebody() gives it.
    std::shared_ptr<const WallCurve> wall;

    /// Multiplies the number of columns and of layers of the first grid.
    double refinement = 1;
  };

  /// The first grid, between the wall and an estimate of the shock.
  Domain<2> first_domain(const ShockFitting &fitting, const Flow &flow);

  /// Solves the flow of a gas with no continuation, from an estimate of the shock layer. It then
  /// raises the degree, and splits columns and layers, until the heating is as accurate all along
  /// the wall as `settings` ask.
  ///
  /// It resumes from the `record` that save() gave, unless that is null. With the same target and
  /// accuracy it retraces the uninterrupted run. Otherwise it goes on from the stored flow, if that
  /// is near enough.
  std::unique_ptr<StagedSolver<2>> make_fitting_solver(std::shared_ptr<const Problem<2>> problem,
                                                       const ContinuationSettings &settings,
                                                       const ShockFitting &fitting,
                                                       const Record *record = nullptr);
} // namespace mdgice::internal
