#pragma once

#include <mdgice/base/types.h>

#include <filesystem>
#include <string>

namespace mdgice::internal
{
  constexpr std::uintmax_t mesh_size_limit = 500'000'000;

  /// The contents of a mesh file, unchecked but for every node number being that of a point.
  struct RawMesh
  {
    /// A physical group or a marker.
    struct Group
    {
      int dimension = 0;
      int number = 0;
      std::string name;
    };

    /// Elements of one type that belong to the same groups.
    struct Block
    {
      int dimension = 0;
      int n_vertices = 0;
      int n_nodes = 0;

      /// Positions in `groups`.
      Indices groups;

      /// What the file calls each element.
      std::vector<std::size_t> labels;

      /// Positions in `points`: element after element, each starting with its vertices.
      Indices nodes;

      /// For cells, if `degree` exceeds 1: the weight of each node at each point of a grid of
      /// (degree + 1)^dimension points on the unit square or cube. Nodes run fastest, then x.
      std::vector<double> weights;

      const int *element(const std::size_t index) const { return &nodes[index * n_nodes]; }
    };

    std::vector<Point<3>> points;
    std::vector<Group> groups;
    std::vector<Block> blocks;

    /// The highest dimension and the highest order of any element.
    int dimension = 0;
    int degree = 1;
  };

  /// These throw InputError.
  RawMesh read_msh(const std::filesystem::path &path);
  RawMesh read_geo(const std::filesystem::path &path, int seconds = 60);
  RawMesh read_su2(const std::filesystem::path &path);

  /// Checks the outline of a .msh file, and returns it in the spelling that Gmsh reads.
  std::string normalised_msh(std::string bytes, const std::string &file);

  /// The words between spaces and tabs.
  std::vector<std::string_view> words_of(std::string_view line);
} // namespace mdgice::internal
