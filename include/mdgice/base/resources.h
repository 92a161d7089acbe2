#pragma once

#include <string>

namespace mdgice
{
  /// The processes that solve one problem together. Each must make the same calls on the solver,
  /// with the same arguments, and each ends up with the whole solution.
  class Ranks
  {
  public:
    /// This process alone.
    Ranks() = default;

    /// All the processes that `mpirun` or `srun` has started. It starts MPI if they are several,
    /// unless the program has done so.
    static Ranks world();

    int size() const { return n_ranks; }
    int rank() const { return own_rank; }

    /// Those that share this machine's memory, this one included.
    int size_on_machine() const { return n_neighbours; }

  private:
    int n_ranks = 1;
    int own_rank = 0;
    int n_neighbours = 1;
  };

  /// What a solve may use beside this process and its memory.
  struct Resources
  {
    Ranks ranks;

    /// If not empty, the linear solver keeps its factor on disk, in this folder.
    std::string scratch_folder;
  };
} // namespace mdgice
