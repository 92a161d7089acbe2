#pragma once

#include <mdgice/meshing/grids/third_dimension.h>
#include <mdgice/stages/stages.h>

namespace mdgice
{
  /// The solution of a plane or axisymmetric gas flow, on its mesh extruded or revolved. Revolving
  /// thin cells folds them, and then there is none: revolve a flow of a lower Reynolds number.
  std::optional<Solution<3>> lift_flow(const Solution<2> &section, const ThirdDimension &third);

  namespace internal
  {
    /// A two-dimensional flow, from whose solution a three-dimensional one starts.
    struct Section
    {
      Domain<2> domain;
      ThirdDimension third;
      Flow flow;
      ContinuationSettings settings;
    };

    /// The section of a flow that is to be solved with `settings`, up to a Reynolds number. There
    /// is none if even the first of the listed stages exceeds that.
    std::optional<Section> plan_section(Domain<2> domain, const ThirdDimension &third, Flow flow,
                                        ContinuationSettings settings, double reynolds);
  } // namespace internal
} // namespace mdgice
