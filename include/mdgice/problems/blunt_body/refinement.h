#pragma once

#include <mdgice/problems/blunt_body/shock_layer.h>

namespace mdgice::internal
{
  /// The plan with the columns, layers and slices divided that hold the error. `excess` is each
  /// column's estimated error in the heating, over what is allowed there.
  template <int dim>
  LayerPlan refined_plan(const ShockLayer<dim> &layer, const Vector &excess);
} // namespace mdgice::internal
