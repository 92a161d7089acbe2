#pragma once

#include <mdgice/meshing/readers/raw_mesh.h>

#include <functional>

namespace mdgice::internal
{
  /// A library that can crash or loop on a damaged file, and the processor time that it may take.
  struct Library
  {
    std::string name;
    int seconds = 0;
    bool runs_a_script = false;
  };

  /// Runs `work` in a child process that can read files and compute, and nothing else: the kernel
  /// ends it if it starts a program, and discards what it prints or saves. Where the kernel cannot
  /// confine it, no script is run. Throws InputError unless the work returns.
  std::string run_in_sandbox(const std::function<std::string()> &work, const Library &library);

  /// Calls `read` in a sandbox, and brings its mesh back. It may throw the library's own message
  /// as a string, or an InputError. Either comes back as an InputError that names the file.
  RawMesh read_in_sandbox(const std::function<RawMesh()> &read, const std::filesystem::path &path,
                          const Library &library);

  /// The time allowed for reading a mesh. Throws InputError if the file is missing or too large.
  int seconds_to_read(const std::filesystem::path &path);

  /// For `read`: the path of a file in memory that holds `bytes`.
  std::string file_in_memory(const std::string &bytes);

  /// For `read`, if the library is Gmsh: the first call, and the one that meshes its model.
  void start_gmsh();
  RawMesh meshed_model(Meshing meshing);
} // namespace mdgice::internal
