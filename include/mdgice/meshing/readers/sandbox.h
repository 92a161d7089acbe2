#pragma once

#include <functional>
#include <string>

namespace mdgice::internal
{
  /// What came of work that ran in a sandbox.
  struct SandboxResult
  {
    enum class Ending
    {
      returned,
      started_a_program,
      exited,
      timed_out,
      crashed,
      unavailable
    };

    Ending ending = Ending::crashed;

    /// What the work returned, if it did.
    std::string bytes;
  };

  /// Runs `work` in a child process that can read files and compute, and nothing else: the kernel
  /// ends it if it starts a program, and discards what it prints or saves. It may use `seconds` of
  /// processor time and 8 GB. Where the kernel cannot confine it, the work is not done unless it is
  /// `trusted`.
  SandboxResult run_in_sandbox(const std::function<std::string()> &work, int seconds, bool trusted);

  /// For work in a sandbox: the path of a file in memory that holds `bytes`.
  std::string file_in_memory(const std::string &bytes);
} // namespace mdgice::internal
