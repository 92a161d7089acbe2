#pragma once

#include <mdgice/meshing/readers/raw_mesh.h>

#include <functional>

namespace mdgice::internal
{
  /// A library that can crash or loop on a damaged file.
  struct Library
  {
    /// What messages call it.
    std::string name;

    /// The processor time that it may take.
    int seconds = 0;

    bool runs_a_script = false;
  };

  /// Calls `read` in a sandbox, and brings its mesh back. It may throw the library's own message
  /// as a string, or an InputError. Either comes back as an InputError that names the file.
  RawMesh read_in_sandbox(const std::function<RawMesh()> &read, const std::filesystem::path &path,
                          const Library &library);

  /// For `read`, if the library is Gmsh.
  void start_gmsh();

  /// For `read`: meshes the model that Gmsh holds.
  RawMesh meshed_model(Meshing meshing);
} // namespace mdgice::internal
