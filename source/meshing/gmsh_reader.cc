#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/raw_mesh.h>
#include <mdgice/meshing/sandbox.h>

#include <gmsh.h>

#include <algorithm>
#include <cstring>
#include <map>
#include <numeric>
#include <unordered_map>

// Gmsh runs scripts, and can crash or loop on a damaged file, so it only ever runs in a sandbox.
namespace mdgice::internal
{
  namespace
  {
    constexpr std::uintmax_t script_size_limit = 20'000'000;

    /// Carries values out of the sandbox: the same calls write them there and read them here.
    struct Archive
    {
      std::string bytes;
      bool reading = false;
      std::size_t position = 0;

      void transfer(void *data, const std::size_t size)
      {
        if (size == 0)
          return;
        if (reading)
          position += bytes.copy(static_cast<char *>(data), size, position);
        else
          bytes.append(static_cast<const char *>(data), size);
      }

      template <typename List>
      void transfer_size(List &list)
      {
        std::size_t size = list.size();
        transfer(&size, sizeof(size));
        list.resize(size);
      }

      template <typename... Lists>
      void transfer_lists(Lists &...lists)
      {
        ((transfer_size(lists), transfer(lists.data(), lists.size() * sizeof(lists[0]))), ...);
      }

      template <typename... Numbers>
      void transfer_numbers(Numbers &...numbers)
      {
        (transfer(&numbers, sizeof(numbers)), ...);
      }

      void transfer(std::string &error, RawMesh &mesh)
      {
        transfer_lists(error, mesh.points);
        transfer_numbers(mesh.dimension, mesh.degree);
        transfer_size(mesh.groups);
        for (RawMesh::Group &group : mesh.groups)
        {
          transfer_numbers(group.dimension, group.number);
          transfer_lists(group.name);
        }
        transfer_size(mesh.blocks);
        for (RawMesh::Block &block : mesh.blocks)
        {
          transfer_numbers(block.dimension, block.n_vertices, block.n_nodes);
          transfer_lists(block.groups, block.labels, block.nodes, block.weights);
        }
      }
    };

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
      for (double &weight : weights)
        if (std::abs(weight - std::round(weight)) < 1e-9)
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

    /// Returns the position in `groups` of each dimension and number.
    std::map<std::pair<int, int>, int> extract_groups(RawMesh &mesh)
    {
      gmsh::vectorpair groups;
      gmsh::model::getPhysicalGroups(groups);
      std::map<std::pair<int, int>, int> positions;
      for (const auto &[dimension, number] : groups)
      {
        positions[{dimension, number}] = static_cast<int>(mesh.groups.size());
        mesh.groups.push_back({dimension, number, ""});
        gmsh::model::getPhysicalName(dimension, number, mesh.groups.back().name);
      }
      return positions;
    }

    RawMesh extract_mesh()
    {
      RawMesh mesh;
      const auto point_positions = extract_points(mesh);
      const auto group_positions = extract_groups(mesh);
      mesh.degree = highest_order();
      gmsh::vectorpair entities;
      gmsh::model::getEntities(entities);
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
            block.groups.push_back(group_positions.at({dimension, std::abs(number)}));
          block.labels = labels[i];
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

    /// Runs in the sandbox. `load` gives Gmsh a mesh.
    std::string packed_mesh(const std::function<void()> &load)
    {
      RawMesh mesh;
      std::string error;
      try
      {
        gmsh::initialize(0, nullptr, false);
        gmsh::option::setNumber("General.NumThreads", 1);
        load();
        mesh = extract_mesh();
      }
      catch (const std::string &message)
      {
        error = message.empty() ? "Unknown error" : message;
      }
      catch (const std::bad_alloc &)
      {
        error = "Out of memory";
      }
      Archive archive;
      archive.transfer(error, mesh);
      return std::move(archive.bytes);
    }

    std::string complaint(const SandboxResult::Ending ending, const int seconds)
    {
      switch (ending)
      {
      case SandboxResult::Ending::started_a_program:
        return "the script, or a file that it loads, tries to run a shell command, which is not "
               "allowed. Remove the command (System, SystemCall, OnelabRun and the like).";
      case SandboxResult::Ending::exited:
        return "the script ends Gmsh before the mesh is made. Remove the command Exit.";
      case SandboxResult::Ending::timed_out:
        return "Gmsh did not finish within the limit of " + std::to_string(seconds) +
               " s. Look for an endless loop or a tiny mesh size, or give a finished .msh file.";
      case SandboxResult::Ending::unavailable:
        return "this system has no seccomp filter with which to run a script safely. Mesh it "
               "with gmsh, and give the .msh file.";
      default:
        return "Gmsh crashed on this file. If it is a mesh, it is damaged: save it again. If it is "
               "a script, look for a file that includes itself, and try it in gmsh.";
      }
    }

    /// Gmsh's message, with the user's name for the file that it read from memory.
    std::string with_file_name(std::string message, const std::string &file)
    {
      const std::string folder = "/proc/self/fd/";
      if (const std::size_t start = message.find(folder); start != std::string::npos)
        message.replace(
            start, message.find_first_not_of("0123456789", start + folder.size()) - start, file);
      return message;
    }

    RawMesh run_gmsh(const std::function<void()> &load, const std::filesystem::path &path,
                     const int seconds, const bool is_script)
    {
      SandboxResult result = run_in_sandbox([&] { return packed_mesh(load); }, seconds, !is_script);
      if (result.ending != SandboxResult::Ending::returned)
        throw InputError(path.string() + ": " + complaint(result.ending, seconds));
      RawMesh mesh;
      std::string error;
      Archive{std::move(result.bytes), true}.transfer(error, mesh);
      if (!error.empty())
        throw InputError(path.string() + ": Gmsh cannot " + (is_script ? "mesh" : "read") +
                         " this file: " + quote(with_file_name(error, path.filename().string())) +
                         (is_script ? ". Mend the script." : ". Save the mesh again."));
      for (RawMesh::Group &group : mesh.groups)
        group.name = trim(decode_text(group.name, path.string()));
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

    void mesh_the_model()
    {
      // An exception cannot leave the mesher's parallel loops, so errors are collected instead.
      gmsh::option::setNumber("General.AbortOnError", 0);
      gmsh::logger::start();
      const int dimension = gmsh::model::getDimension();
      Indices types;
      gmsh::model::mesh::getElementTypes(types, dimension);
      if (types.empty() && dimension > 0)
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

  RawMesh read_msh(const std::filesystem::path &path)
  {
    // A copy in memory has no option file beside it, and its header marks it as no script.
    const std::string bytes =
        normalised_msh(read_bytes(path, "mesh file", mesh_size_limit), path.string());
    const int seconds = 10 + static_cast<int>(bytes.size() / 1'000'000);
    return run_gmsh([&] { gmsh::open(file_in_memory(bytes)); }, path, seconds, false);
  }

  RawMesh read_geo(const std::filesystem::path &path, const int seconds)
  {
    const std::string bytes = read_bytes(path, "Gmsh script", script_size_limit);
    const std::string text = decode_text(bytes, path.string());
    const std::filesystem::path absolute = std::filesystem::absolute(path);
    // Gmsh reads no byte-order mark, and loses part of a last line that has no line end.
    const bool is_plain = text == bytes && !text.empty() && text.back() == '\n';
    const auto load = [&]
    {
      gmsh::open(is_plain ? absolute.string()
                          : file_in_memory(with_absolute_paths(text, absolute.parent_path())));
      mesh_the_model();
    };
    RawMesh mesh = run_gmsh(load, path, seconds, true);
    drop_ungrouped_cells(mesh);
    return mesh;
  }
} // namespace mdgice::internal
