#include <mdgice/base/text.h>
#include <mdgice/meshing/readers/sandbox.h>

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <boost/iostreams/device/array.hpp>
#include <boost/iostreams/device/back_inserter.hpp>
#include <boost/iostreams/stream.hpp>
#include <boost/serialization/vector.hpp>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    /// The same calls write a mesh in the sandbox, and read it outside.
    template <typename Archive>
    void transfer(Archive &archive, RawMesh &mesh)
    {
      const auto fields = [&](auto &&...values) { (archive & ... & values); };
      const auto count = [&](auto &list)
      {
        std::size_t size = list.size();
        fields(size);
        list.resize(size);
        return size;
      };
      fields(mesh.unit, mesh.dimension, mesh.degree, mesh.is_script, mesh.is_outline,
             mesh.is_in_zones, mesh.axis);
      if (const std::size_t n_points = count(mesh.points); n_points > 0)
        fields(boost::serialization::make_array(mesh.points[0].data(), 3 * n_points));
      count(mesh.groups);
      for (RawMesh::Group &group : mesh.groups)
        fields(group.dimension, group.number, group.name, group.condition);
      count(mesh.blocks);
      for (RawMesh::Block &block : mesh.blocks)
        fields(block.dimension, block.n_vertices, block.n_nodes, block.groups, block.labels,
               block.nodes, block.weights);
    }

    /// A damaged file may have corrupted the child's memory, so its indices are checked.
    bool is_consistent(const RawMesh &mesh)
    {
      const auto are_below = [](const Indices &indices, const std::size_t size)
      {
        return std::all_of(indices.begin(), indices.end(),
                           [&](const std::size_t i) { return i < size; });
      };
      const auto is_sound = [&](const RawMesh::Block &block)
      {
        return block.dimension >= 0 && block.dimension < block.n_vertices &&
               block.n_vertices <= std::min(8, block.n_nodes) &&
               block.nodes.size() == block.labels.size() * block.n_nodes &&
               are_below(block.nodes, mesh.points.size()) &&
               are_below(block.groups, mesh.groups.size());
      };
      return std::all_of(mesh.blocks.begin(), mesh.blocks.end(), is_sound);
    }

    /// The child's reason to refuse the file, which is empty if it read the `mesh`. Nothing if its
    /// answer makes no sense.
    std::optional<std::string> unpack(const std::string &bytes, RawMesh &mesh)
    {
      try
      {
        boost::iostreams::stream<boost::iostreams::array_source> stream(bytes.data(), bytes.size());
        boost::archive::binary_iarchive archive(stream);
        std::string refusal;
        transfer(archive >> refusal, mesh);
        return is_consistent(mesh) ? std::optional(refusal) : std::nullopt;
      }
      catch (const std::exception &)
      {
        return {};
      }
    }

    /// Runs in the sandbox. Returns the reason to refuse the file, if any.
    std::string try_reading(const std::function<RawMesh()> &read, const std::string &file,
                            const Library &library, RawMesh &mesh)
    {
      std::string message;
      try
      {
        mesh = read();
        return "";
      }
      catch (const InputError &error)
      {
        return error.what();
      }
      catch (const std::string &text)
      {
        message = text.empty() ? "Unknown error" : text;
      }
      catch (const std::bad_alloc &)
      {
        message = "Out of memory";
      }
      catch (const std::runtime_error &error)
      {
        message = error.what();
      }
      // The user knows a file in memory by another name.
      const std::string folder = "/proc/self/fd/";
      if (const std::size_t start = message.find(folder); start != std::string::npos)
        message.replace(
            start, message.find_first_not_of("0123456789", start + folder.size()) - start, file);
      return library.runs_a_script
                 ? library.name + " cannot mesh this file: " + quote(message) + ". Fix the script."
                 : library.name + " cannot read this file: " + quote(message) + ". Save it again.";
    }
  } // namespace

  int seconds_to_read(const std::filesystem::path &path)
  {
    require_file(path, "mesh file", mesh_size_limit);
    return 10 + static_cast<int>(std::filesystem::file_size(path) / 1'000'000);
  }

  RawMesh read_in_sandbox(const std::function<RawMesh()> &read, const std::filesystem::path &path,
                          const Library &library)
  {
    RawMesh mesh;
    const auto pack = [&]
    {
      const std::string refusal = try_reading(read, path.filename().string(), library, mesh);
      std::string packed;
      {
        boost::iostreams::stream<boost::iostreams::back_insert_device<std::string>> stream(packed);
        boost::archive::binary_oarchive archive(stream);
        transfer(archive << refusal, mesh);
      }
      return packed;
    };
    const std::string bytes = naming_file(path, [&] { return run_in_sandbox(pack, library); });

    const std::string refusal =
        unpack(bytes, mesh)
            .value_or(library.name +
                      " made a faulty mesh of this file. It is damaged: save it again.");
    if (!refusal.empty())
      throw InputError(path.string() + ": " + refusal);
    for (RawMesh::Group &group : mesh.groups)
      group.name = trim(decode_text(group.name, path.string()));
    return mesh;
  }
} // namespace mdgice::internal
