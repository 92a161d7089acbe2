#pragma once

#include <mdgice/problems/blunt_body/fitted/shock_layer.h>

namespace mdgice::internal
{
  /// The largest p-th difference of the state on the cells' edges, for each column (a row) and
  /// layer: along the wall, across it, and round the axis. It measures the highest mode, and so the
  /// error of the degree below. The states are logarithms and velocities over the freestream's, so
  /// it is relative.
  class Roughness
  {
  public:
    /// The layer must outlive this.
    template <int dim>
    Roughness(const ShockLayer<dim> &layer, bool resolves_profiles);

    /// Whether a higher degree will lower the error everywhere. At a second shock it does not.
    bool is_smooth() const;

    /// The largest error of the temperature across the layers, over what a profile is allowed.
    double profile_ratio() const { return profile_ratios.maxCoeff(); }

    /// The plan with the columns, layers and slices divided that hold the error. `error_ratio` is
    /// each column's estimated error in the heating, over what is allowed there.
    LayerPlan refined_plan(const Vector &error_ratio, bool loses_momentum) const;

  private:
    struct Marks
    {
      std::vector<bool> columns;
      std::vector<bool> layers;
      bool slices = false;
    };

    void mark_column(int column, Marks &marks) const;
    void mark_roughest(Marks &marks) const;

    /// The largest in any direction, above the reported wall.
    Matrix reported() const;

    const LayerPlan &plan;
    std::pair<int, int> reported_edges;
    Matrix along;
    Matrix across;
    Matrix around;

    /// For each layer; zero unless profiles are to be resolved.
    Vector profile_ratios;
  };
} // namespace mdgice::internal
