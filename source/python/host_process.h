#pragma once

/// What a solve needs to share a process with other solves and with the user's own code.
namespace mdgice::internal
{
  /// Makes a fork in any other thread wait while this thread computes. OpenBLAS ends its threads at
  /// a fork, so a call that is under way would never return. Reading a mesh or a CAD file forks.
  class ForkGuard
  {
  public:
    /// With `is_computing` false, it lifts this thread's guard for as long as it lives.
    explicit ForkGuard(bool is_computing);
    ~ForkGuard();

    ForkGuard(const ForkGuard &) = delete;
    ForkGuard &operator=(const ForkGuard &) = delete;

  private:
    bool was_computing;
  };

  /// MUMPS needs MPI, even on one rank. Left to itself, Open MPI would take over the signals of a
  /// crash, and leave variables in the environment that break any MPI program which Python starts.
  void start_mpi_without_traces();
} // namespace mdgice::internal
