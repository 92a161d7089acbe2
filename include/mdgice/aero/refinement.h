#pragma once

#include <mdgice/meshing/spine_grid.h>

namespace mdgice::internal
{
  /// The columns and the layers of a SpineGrid that are to be halved.
  struct Marks
  {
    std::vector<bool> columns;
    std::vector<bool> layers;
  };

  /// Finds what holds the error. `excess` is each column's error in the heating, over what is
  /// allowed there.
  Marks mark_for_refinement(const SpineGrid &grid, const Solution<2> &solution,
                            const Vector &excess);

  /// The grid with the marked columns and layers halved.
  SpineGrid refined_grid(const SpineGrid &grid, const Marks &marks);

  /// The solution on that grid, at `degree`.
  Solution<2> refined_solution(const SpineGrid &grid, const Solution<2> &solution,
                               const Marks &marks, int degree);
} // namespace mdgice::internal
