#pragma once

#include <mdgice/app/input/case.h>

namespace mdgice::internal
{
  /// The bytes that this process may use: the least of the machine's memory, the limits of its
  /// control groups (containers, batch jobs) and that of `ulimit -v`.
  double usable_memory();

  /// The size of a case at its highest degree.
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

  /// Whether no other case may be solved in this process meanwhile. MUMPS cannot work on two
  /// systems at once, and a 3D case may refine its grid until it fills the memory.
  template <int dim>
  bool must_run_alone(const Case<dim> &problem_case, const Resources &resources);
} // namespace mdgice::internal
