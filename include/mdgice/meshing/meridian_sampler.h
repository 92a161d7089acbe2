#pragma once

#include <mdgice/meshing/spine_grid.h>

namespace mdgice::internal
{
  /// Reads a flow in the coordinates of a grid, which must outlive it.
  class MeridianSampler
  {
  public:
    explicit MeridianSampler(const SpineGrid &grid)
        : columns(grid)
    {
    }

    virtual ~MeridianSampler() = default;

    const SpineGrid &grid() const { return columns; }

    virtual double height(double column, double layer) const = 0;
    virtual Vector fields(double column, double layer) const = 0;

    /// See LayerHeights.
    Vector heights(double column) const;

    /// The inverse of height().
    double layer_at(double column, double height) const;

  private:
    const SpineGrid &columns;
  };

  /// For a solution on the grid itself, which must outlive it too.
  class SpineSampler : public MeridianSampler
  {
  public:
    SpineSampler(const SpineGrid &grid, const Solution<2> &solution);

    double height(double column, double layer) const override;
    Vector fields(double column, double layer) const override;

  private:
    /// The cell that holds a point, and the point's reference coordinates as a row.
    std::pair<int, Matrix> locate(double column, double layer) const;

    const Solution<2> &solution;
    Vector node_heights;
  };
} // namespace mdgice::internal
