#pragma once

#include <mdgice/app/input/case.h>
#include <mdgice/app/run/surroundings.h>
#include <mdgice/problems/assessment.h>

namespace mdgice::internal
{
  template <int dim>
  struct FinishedRun
  {
    Run<dim> run;
    Assessment<dim> assessment;
  };

  /// Prints what the case is, its size and its warnings. Throws InputError if it does not fit.
  template <int dim>
  void introduce_case(const Case<dim> &problem_case, const RunOptions &options);

  /// Makes every test that run_case() makes before its first iteration, and writes no file.
  template <int dim>
  void check_case(const Case<dim> &given, const RunOptions &options);

  /// Solves a case with progress and a verdict on the screen, and writes checkpoints and results,
  /// however the solve ends. Of several ranks, only the first writes.
  template <int dim>
  FinishedRun<dim> run_case(const Case<dim> &given, const RunOptions &options);
} // namespace mdgice::internal
