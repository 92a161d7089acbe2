#pragma once

#include <mdgice/app/input/case.h>

namespace mdgice::internal
{
  /// The bytes that this process may use: the least of the machine's memory, the limits of its
  /// control groups (containers, batch jobs) and that of `ulimit -v`.
  double usable_memory();

  /// That of a case at its highest degree.
  struct CaseSize
  {
    /// On a rank, in bytes.
    double memory = 0;

    /// For the screen: the cells, the unknowns and the memory.
    std::vector<std::string> lines;
  };

  /// Throws InputError if it needs over `memory` bytes on a machine. All ranks must call it.
  template <int dim>
  CaseSize check_size(const Case<dim> &problem_case, double memory, const Resources &resources);
} // namespace mdgice::internal
