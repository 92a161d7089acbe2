#include <mdgice/base/text.h>
#include <mdgice/meshing/readers/mesh_text.h>
#include <mdgice/meshing/readers/sandbox.h>

#include <gmsh.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <unordered_map>

// Gmsh runs scripts, and can crash or loop on a damaged file, so it only ever runs in a sandbox.
namespace mdgice::internal
{
  namespace
  {
    constexpr std::uintmax_t script_size_limit = 20'000'000;

    /// An empty block for a Gmsh element type, and the type's order.
    std::pair<RawMesh::Block, int> describe(const int type)
    {
      RawMesh::Block block;
      std::string name;
      int order = 0;
      std::vector<double> positions;
      gmsh::model::mesh::getElementProperties(type, name, block.dimension, order, block.n_nodes,
                                              positions, block.n_vertices);
      return {block, order};
    }

    int highest_order()
    {
      Indices types;
      gmsh::model::mesh::getElementTypes(types);
      int order = 1;
      for (const int type : types)
        order = std::max(order, describe(type).second);
      return order;
    }

    std::vector<double> grid_weights(const int type, const RawMesh::Block &block, const int degree)
    {
      const bool is_simplex = block.n_vertices == block.dimension + 1;
      std::vector<double> grid;
      for (int k = 0; k <= (block.dimension == 3 ? degree : 0); ++k)
        for (int j = 0; j <= degree; ++j)
          for (int i = 0; i <= degree; ++i)
            for (const double index : {i, j, k})
              grid.push_back(is_simplex ? index / degree : 2 * index / degree - 1);
      std::vector<double> weights;
      int n_components = 0;
      int n_orientations = 0;
      gmsh::model::mesh::getBasisFunctions(type, grid, "Lagrange", n_components, weights,
                                           n_orientations);
      // A grid point that is a node must come out as that node, to the last bit.
      constexpr double round_off = 1e-9;
      for (double &weight : weights)
        if (std::abs(weight - std::round(weight)) < round_off)
          weight = std::round(weight);
      return weights;
    }

    /// Returns the position in `points` of each node tag.
    std::unordered_map<std::size_t, int> extract_points(RawMesh &mesh)
    {
      std::vector<std::size_t> tags;
      std::vector<double> coordinates;
      std::vector<double> parameters;
      gmsh::model::mesh::getNodes(tags, coordinates, parameters, -1, -1, false, false);
      std::unordered_map<std::size_t, int> positions(tags.size());
      // In the order of their tags, the points are the same in every format.
      std::vector<std::size_t> order(tags.size());
      std::iota(order.begin(), order.end(), 0);
      std::sort(order.begin(), order.end(),
                [&](const auto a, const auto b) { return tags[a] < tags[b]; });
      for (const std::size_t node : order)
      {
        positions[tags[node]] = static_cast<int>(mesh.points.size());
        mesh.points.emplace_back(&coordinates[3 * node]);
      }
      return positions;
    }

    /// The seams between partitions bear the numbers of their cells' groups, and ghost cells repeat
    /// those of another partition.
    bool is_made_by_partitioning(const int dimension, const int entity)
    {
      int parent_dimension = -1;
      int parent = -1;
      gmsh::model::getParent(dimension, entity, parent_dimension, parent);
      std::string type;
      gmsh::model::getType(dimension, entity, type);
      return parent_dimension > dimension || type.rfind("Ghost", 0) == 0;
    }

    gmsh::vectorpair own_entities()
    {
      gmsh::vectorpair all;
      gmsh::model::getEntities(all);
      gmsh::vectorpair own;
      std::set<int> named;
      std::set<int> present;
      for (const auto &[dimension, entity] : all)
      {
        Indices partitions;
        Indices types;
        gmsh::model::getPartitions(dimension, entity, partitions);
        gmsh::model::mesh::getElementTypes(types, dimension, entity);
        named.insert(partitions.begin(), partitions.end());
        if (is_made_by_partitioning(dimension, entity))
          continue;
        own.emplace_back(dimension, entity);
        if (dimension > 1 && !types.empty())
          present.insert(partitions.begin(), partitions.end());
      }
      if (!present.empty() && present != named)
        throw InputError("the file holds only some partitions of a mesh. Save all in one file.");
      return own;
    }

    RawMesh extract_mesh(const gmsh::vectorpair &entities)
    {
      RawMesh mesh;
      const auto point_positions = extract_points(mesh);
      gmsh::vectorpair groups;
      gmsh::model::getPhysicalGroups(groups);
      for (const auto &[dimension, number] : groups)
      {
        mesh.groups.push_back({dimension, number, ""});
        gmsh::model::getPhysicalName(dimension, number, mesh.groups.back().name);
      }
      mesh.degree = highest_order();
      for (const auto &[dimension, entity] : entities)
      {
        Indices numbers;
        Indices types;
        std::vector<std::vector<std::size_t>> labels;
        std::vector<std::vector<std::size_t>> nodes;
        gmsh::model::getPhysicalGroupsForEntity(dimension, entity, numbers);
        gmsh::model::mesh::getElements(types, labels, nodes, dimension, entity);
        for (std::size_t i = 0; i < types.size(); ++i)
        {
          RawMesh::Block &block = mesh.blocks.emplace_back(describe(types[i]).first);
          for (const int number : numbers)
            block.groups.push_back(static_cast<int>(
                std::find(groups.begin(), groups.end(), std::pair(dimension, std::abs(number))) -
                groups.begin()));
          block.labels = std::move(labels[i]);
          for (const std::size_t node : nodes[i])
            block.nodes.push_back(point_positions.at(node));
          if (block.nodes.size() != block.labels.size() * block.n_nodes)
            throw std::string("Elements of type " + std::to_string(types[i]) + " are unknown");
          if (block.dimension > 1 && block.n_vertices <= 4 && mesh.degree > 1 && mesh.degree <= 4)
            block.weights = grid_weights(types[i], block, mesh.degree);
          mesh.dimension = std::max(mesh.dimension, block.dimension);
        }
      }
      return mesh;
    }

    /// A copy of a script does not lie in its `folder`, so the files that it names need theirs.
    std::string with_absolute_paths(const std::string &script, const std::filesystem::path &folder)
    {
      std::string result;
      bool names_a_file = false;
      for (const std::string_view piece : split(script, "\""))
      {
        if (names_a_file && !piece.empty() && piece[0] != '/')
          result += (folder / "").string();
        result.append(piece).push_back('"');
        const std::string_view before = piece.substr(0, piece.find_last_not_of(" \t\n(") + 1);
        names_a_file = false;
        for (const std::string_view command : {"Include", "Merge", "ShapeFromFile"})
          names_a_file |= before.size() >= command.size() &&
                          before.substr(before.size() - command.size()) == command;
      }
      result.back() = '\n';
      return result;
    }

    /// The curves around the surfaces that Gmsh would save.
    gmsh::vectorpair outline_curves()
    {
      gmsh::vectorpair surfaces;
      gmsh::model::getEntities(surfaces, 2);
      gmsh::vectorpair grouped;
      for (const auto &surface : surfaces)
      {
        Indices numbers;
        gmsh::model::getPhysicalGroupsForEntity(2, surface.second, numbers);
        if (!numbers.empty())
          grouped.push_back(surface);
      }
      gmsh::vectorpair curves;
      gmsh::model::getBoundary(grouped.empty() ? surfaces : grouped, curves, true, false);
      for (auto &curve : curves)
        curve.second = std::abs(curve.second);
      return curves;
    }

    bool has_elements(const int dimension)
    {
      Indices types;
      gmsh::model::mesh::getElementTypes(types, dimension);
      return !types.empty();
    }

    void mesh_the_model(const int dimension)
    {
      // An exception cannot leave the mesher's parallel loops, so errors are collected instead.
      gmsh::option::setNumber("General.AbortOnError", 0);
      gmsh::logger::start();
      if (dimension > 0 && !has_elements(dimension))
        gmsh::model::mesh::generate(dimension);
      // Nodes within the faces tell the shape of the boundary however coarse the mesh is.
      if (highest_order() == 1)
        gmsh::model::mesh::setOrder(dimension == 3 ? 2 : 4);

      std::vector<std::string> log;
      gmsh::logger::get(log);
      const std::string mark = "Error: ";
      for (const std::string &line : log)
        if (line.rfind(mark, 0) == 0)
          throw std::string(line, mark.size());
    }

    /// As when Gmsh saves a mesh: if any cells are in a physical group, the others are left out.
    void drop_ungrouped_cells(RawMesh &mesh)
    {
      const auto is_grouped = [&](const RawMesh::Block &block)
      { return block.dimension == mesh.dimension && !block.groups.empty(); };
      const auto is_left_out = [&](const RawMesh::Block &block)
      { return block.dimension >= mesh.dimension - 1 && block.groups.empty(); };
      if (std::any_of(mesh.blocks.begin(), mesh.blocks.end(), is_grouped))
        mesh.blocks.erase(std::remove_if(mesh.blocks.begin(), mesh.blocks.end(), is_left_out),
                          mesh.blocks.end());
    }
  } // namespace

  void start_gmsh()
  {
    gmsh::initialize(0, nullptr, false);
    gmsh::option::setNumber("General.NumThreads", 1);
  }

  RawMesh meshed_model(const Meshing meshing)
  {
    gmsh::vectorpair groups;
    gmsh::model::getPhysicalGroups(groups);
    // A volume without groups is all wall.
    const bool is_surface =
        meshing == Meshing::sketch || meshing == Meshing::surface ||
        (meshing == Meshing::outline && groups.empty() && gmsh::model::getDimension() == 3);
    const int dimension = std::min(gmsh::model::getDimension(), is_surface ? 2 : 3);
    Point<3> low;
    Point<3> high;
    gmsh::model::getBoundingBox(-1, -1, low[0], low[1], low[2], high[0], high[1], high[2]);
    if (is_surface)
    {
      // The curvature has no bound at a sharp tip, so the faces need a least size.
      const bool is_fine = meshing == Meshing::surface;
      gmsh::option::setNumber("Mesh.MeshSizeFromCurvature", is_fine ? 32 : 12);
      gmsh::option::setNumber("Mesh.MeshSizeMin", (high - low).norm() / (is_fine ? 200 : 40));
    }
    // OpenCASCADE pads its bounding boxes.
    const bool is_flat = (high - low).minCoeff() < 1e-4 * (high - low).norm();
    const bool is_outline =
        meshing == Meshing::outline && dimension == 2 && is_flat && !has_elements(2);
    mesh_the_model(is_outline ? 1 : dimension);
    RawMesh mesh = extract_mesh(is_outline ? outline_curves() : own_entities());
    mesh.is_script = true;
    mesh.is_outline = is_outline;
    mesh.dimension = is_outline ? 2 : mesh.dimension;

    // Gmsh applies this only as it saves a mesh.
    double factor = 1;
    gmsh::option::getNumber("Mesh.ScalingFactor", factor);
    for (Point<3> &point : mesh.points)
      point *= factor;
    return mesh;
  }

  RawMesh read_msh(const std::filesystem::path &path)
  {
    // A copy in memory has no option file beside it, and its header marks it as no script.
    const std::string bytes =
        normalised_msh(read_bytes(path, "mesh file", mesh_size_limit), path.string());
    const auto read = [&]
    {
      start_gmsh();
      gmsh::open(file_in_memory(bytes));
      return extract_mesh(own_entities());
    };
    return read_in_sandbox(read, path, {"Gmsh", seconds_to_read(path)});
  }

  RawMesh read_stl(const std::filesystem::path &path)
  {
    const auto read = [&]
    {
      start_gmsh();
      gmsh::merge(path.string());
      RawMesh mesh = extract_mesh(own_entities());
      if (mesh.dimension != 2)
        throw InputError("the file holds no triangles. Export it as STL again.");
      return mesh;
    };
    return read_in_sandbox(read, path, {"Gmsh", seconds_to_read(path)});
  }

  RawMesh read_geo(const std::filesystem::path &path, const int seconds, const Meshing meshing)
  {
    const std::string bytes = read_bytes(path, "Gmsh script", script_size_limit);
    const std::string text = decode_text(bytes, path.string());
    const std::filesystem::path absolute = std::filesystem::absolute(path);
    // Gmsh reads no byte-order mark, and loses part of a last line that has no line end.
    const bool is_plain = text == bytes && !text.empty() && text.back() == '\n';
    const auto read = [&]
    {
      start_gmsh();
      gmsh::open(is_plain ? absolute.string()
                          : file_in_memory(with_absolute_paths(text, absolute.parent_path())));
      return meshed_model(meshing);
    };
    RawMesh mesh = read_in_sandbox(read, path, {"Gmsh", seconds, true});
    drop_ungrouped_cells(mesh);
    return mesh;
  }
} // namespace mdgice::internal
