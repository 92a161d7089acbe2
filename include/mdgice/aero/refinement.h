#pragma once

#include <mdgice/meshing/meridian_sampler.h>

namespace mdgice::internal
{
  /// The columns and the layers of a SpineGrid that are to be halved.
  struct Marks
  {
    std::vector<bool> columns;
    std::vector<bool> layers;

    /// Whether a body in three dimensions needs more slices.
    bool slices = false;

    /// Among the columns with too large an error.
    double largest_tail = 0;

    bool any() const;
  };

  /// The amplitude of the highest Chebyshev mode of a function on (0, 1).
  double chebyshev_tail(int degree, const std::function<Vector(double)> &function);

  /// That of the state, along the wall and across it, for each column (a row) and layer. The
  /// state's variables are logarithms and velocities over the freestream's, so it is relative.
  struct Tails
  {
    Matrix along;
    Matrix across;
  };

  Tails measure_tails(const MeridianSampler &sampler, int degree, int n_states);

  /// Finds what holds the error. `excess` is each column's error in the heating, over what is
  /// allowed there.
  Marks mark_for_refinement(const SpineGrid &grid, const Tails &tails, const Vector &excess);

  /// The grid with the marked columns and layers halved.
  SpineGrid refined_grid(const SpineGrid &grid, const Marks &marks);

  /// A flow in the coordinates of such a grid. The sampler must outlive it.
  class RefinedMeridian
  {
  public:
    RefinedMeridian(const MeridianSampler &sampler, Marks marks);

    const SpineGrid &grid() const { return fine; }

    /// See LayerHeights and SpineFields.
    Vector heights(double column) const;
    Vector fields(double column, double height) const;

  private:
    double coarse_column(double column) const;

    const MeridianSampler &sampler;
    Marks marks;
    SpineGrid fine;

    /// Of each coarse layer, a row for each edge of a coarse column.
    Matrix thicknesses;
  };
} // namespace mdgice::internal
