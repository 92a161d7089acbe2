#pragma once

#include "tables.h"

namespace mdgice::internal
{
  /// Points on the bow shock of a gas flow, as x, y and z. In two dimensions they are in order,
  /// towards the side of the lift.
  template <int dim>
  Table shock_table(const Run<dim> &run);
} // namespace mdgice::internal
