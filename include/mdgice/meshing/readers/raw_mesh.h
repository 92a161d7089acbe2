#pragma once

#include <mdgice/base/errors.h>
#include <mdgice/base/types.h>

#include <array>
#include <filesystem>
#include <optional>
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

      /// The boundary condition that the file gives it, such as BCWallViscous, if any.
      std::string condition = {};
    };

    /// Elements of one type that belong to the same groups.
    struct Block
    {
      int dimension = 0;
      int n_vertices = 0;
      int n_nodes = 0;

      /// Positions in `groups`.
      Indices groups = {};

      /// What the file calls each element.
      std::vector<std::size_t> labels = {};

      /// Positions in `points`: element after element, each starting with its vertices.
      Indices nodes = {};

      /// For cells, if `degree` exceeds 1: the weight of each node at each point of a grid of
      /// (degree + 1)^dimension points on the unit square or cube. Nodes run fastest, then x.
      std::vector<double> weights = {};

      int size() const { return static_cast<int>(labels.size()); }
      const int *element(const std::size_t index) const { return &nodes[index * n_nodes]; }
    };

    std::vector<Point<3>> points;
    std::vector<Group> groups;
    std::vector<Block> blocks;

    /// The highest dimension and the highest order of any element.
    int dimension = 0;
    int degree = 1;

    /// Whether Gmsh has just made it from a script, with nodes of its own within the faces.
    bool is_script = false;

    /// Whether lines along the boundary stand for a plane mesh, or for a drawing.
    bool is_outline = false;

    /// Whether each zone has nodes of its own, so that those which zones share are repeated.
    bool is_in_zones = false;

    /// The unit of length that the file declares (m, cm, mm, in or ft), if any.
    std::string unit = {};

    /// The coordinate axis about which the file says that a plane mesh revolves, or -1.
    int axis = -1;

    /// The line and the text of an entry by which another program turns the flow, if any.
    std::string turn_of_flow = {};

    /// The block of this type and these groups, from position `first` on. It is added if it is new.
    Block &block_like(const Block &pattern, std::size_t first);
  };

  /// How much of a Gmsh script is to be meshed.
  enum class Meshing
  {
    cells,

    /// The boundary of a plane script, and the cells of a 3D one.
    outline,

    /// The surfaces, with enough nodes to tell a meridian.
    sketch,

    /// The surfaces, finely enough to tell their curvature.
    surface
  };

  /// Makes the InputErrors of `step` name a file, and end with one more `remedy`.
  template <typename Step>
  std::invoke_result_t<Step> naming_file(const std::filesystem::path &file, const Step &step,
                                         const std::string &remedy = "")
  {
    try
    {
      return step();
    }
    catch (const InputError &error)
    {
      throw InputError(file.string() + ": " + error.what() + remedy);
    }
  }

  /// Reads any of the formats below, by its contents and its extension. Another program's
  /// format is refused by name. All the readers throw InputError.
  RawMesh read_mesh_file(const std::filesystem::path &path, Meshing meshing = Meshing::cells);

  RawMesh read_msh(const std::filesystem::path &path);
  RawMesh read_geo(const std::filesystem::path &path, int seconds = 60,
                   Meshing meshing = Meshing::cells);
  RawMesh read_su2(const std::filesystem::path &path);
  RawMesh read_plot3d(const std::filesystem::path &path);
  RawMesh read_cgns(const std::filesystem::path &path);
  RawMesh read_stl(const std::filesystem::path &path);

  /// The curves of a drawing in STEP or IGES, as an outline; or else the surfaces of its solid.
  RawMesh read_cad(const std::filesystem::path &path, Meshing meshing);

  /// Whether the name is that of a STEP, an IGES or an STL file, which has no cells of gas.
  bool is_surface_file(const std::filesystem::path &path);

  /// The edges of a polygon or the faces of a polyhedron, as positions among its vertices, in
  /// order around each. They are the same in Gmsh, VTK and CGNS.
  const std::vector<Indices> &facets_of(const RawMesh::Block &block);

  /// Sets the mesh's degree and its cells' weights, for elements of order 1 or 2 that are numbered
  /// as in VTK and CGNS. Returns false if cells of both orders are mixed.
  bool set_quadratic_weights(RawMesh &mesh);

  /// Adds the cells between the last points of the mesh, which form a grid of these sizes with the
  /// first index running fastest. A size of 1 takes a dimension away.
  void add_structured_cells(RawMesh &mesh, const std::array<int, 3> &sizes);

  /// Makes a group of each side of such a grid if it is 3D, such as "block 1 kmin", since
  /// nothing else can name its wall.
  void add_sides(RawMesh &mesh, const std::array<int, 3> &sizes, int number);
} // namespace mdgice::internal
