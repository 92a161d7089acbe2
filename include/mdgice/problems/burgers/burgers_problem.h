#pragma once

#include <mdgice/aero/problem.h>

namespace mdgice
{
  /// The paper's first case: a wave that steepens into a shock, on the plane of space and time.
  std::shared_ptr<const Problem<2>> make_burgers_problem(double viscosity);
} // namespace mdgice
