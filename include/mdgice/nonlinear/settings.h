#pragma once

#include <mdgice/physics/navier_stokes.h>

#include <functional>
#include <string>
#include <vector>

namespace mdgice
{
  enum class StepStrategy
  {
    gain,
    rollback
  };

  enum class TestSpace
  {
    least_squares,
    orthonormal,
    nodal
  };

  /// The controls of one Levenberg-Marquardt solve.
  struct SolverSettings
  {
    StepStrategy strategy = StepStrategy::gain;
    TestSpace test_space = TestSpace::least_squares;
    int iterations = 30;
  };

  /// One solve of a continuation.
  struct Stage
  {
    int degree = 2;
    Conditions conditions;
    Formulation formulation;
    SolverSettings solver;
  };

  namespace internal
  {
    /// One entry of the case file's Solver subsection, which a listed stage may also set.
    struct StageOption
    {
      std::string name;
      std::string description;

      /// The accepted words, or none for a number from `minimum` to `maximum`.
      std::vector<std::string> choices;
      double minimum = 0;
      double maximum = 0;
      bool is_integer = false;

      /// The value as text, with all its digits. `set` takes a valid text only.
      std::function<std::string(const Stage &)> get;
      std::function<void(Stage &, const std::string &)> set;
    };

    /// The options for Stage::formulation and Stage::solver.
    std::vector<StageOption> stage_options();

    /// The defaults of all options under one strategy. Those of `rollback` are the paper's.
    Stage default_stage(StepStrategy strategy);
  } // namespace internal
} // namespace mdgice
