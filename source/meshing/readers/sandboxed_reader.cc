#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/readers/sandbox.h>
#include <mdgice/meshing/readers/sandboxed_reader.h>

namespace mdgice::internal
{
  namespace
  {
    /// A mesh, or else what the library or our own code had against the file.
    struct Outcome
    {
      RawMesh mesh;
      std::string library_error;
      std::string refusal;
    };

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

      void transfer(Outcome &outcome)
      {
        RawMesh &mesh = outcome.mesh;
        transfer_lists(outcome.library_error, outcome.refusal, mesh.points, mesh.unit);
        transfer_numbers(mesh.dimension, mesh.degree, mesh.is_script, mesh.is_outline,
                         mesh.is_in_zones, mesh.axis);
        transfer_size(mesh.groups);
        for (RawMesh::Group &group : mesh.groups)
        {
          transfer_numbers(group.dimension, group.number);
          transfer_lists(group.name, group.condition);
        }
        transfer_size(mesh.blocks);
        for (RawMesh::Block &block : mesh.blocks)
        {
          transfer_numbers(block.dimension, block.n_vertices, block.n_nodes);
          transfer_lists(block.groups, block.labels, block.nodes, block.weights);
        }
      }
    };

    /// Runs in the sandbox.
    std::string packed_outcome(const std::function<RawMesh()> &read)
    {
      Outcome outcome;
      try
      {
        outcome.mesh = read();
      }
      catch (const std::string &message)
      {
        outcome.library_error = message.empty() ? "Unknown error" : message;
      }
      catch (const InputError &error)
      {
        outcome.refusal = error.what();
      }
      catch (const std::bad_alloc &)
      {
        outcome.library_error = "Out of memory";
      }
      catch (const std::runtime_error &error)
      {
        outcome.library_error = error.what();
      }
      Archive archive;
      archive.transfer(outcome);
      return std::move(archive.bytes);
    }

    std::string complaint(const SandboxResult::Ending ending, const Library &library)
    {
      switch (ending)
      {
      case SandboxResult::Ending::started_a_program:
        return "the script, or a file that it loads, tries to run a shell command, which is not "
               "allowed. Remove the command (System, SystemCall, OnelabRun and the like).";
      case SandboxResult::Ending::timed_out:
        return library.name + " did not finish within the limit of " +
               std::to_string(library.seconds) + " s. " +
               (library.runs_a_script
                    ? "Look for an endless loop or a tiny mesh size, or give a finished .msh file."
                    : "The file is damaged: save it again.");
      case SandboxResult::Ending::unavailable:
        return "this system has no seccomp filter with which to run a script safely. Mesh it "
               "with gmsh, and give the .msh file.";
      default:
        if (!library.runs_a_script)
          return library.name + " crashed on this file. It is damaged: save it again.";
        return ending == SandboxResult::Ending::exited
                   ? "the script ends Gmsh before the mesh is made. Remove the command Exit."
                   : "Gmsh crashed on this script. Look for a file that includes itself, and try "
                     "it in gmsh.";
      }
    }

    /// The library's message, with the user's name for the file that it read from memory.
    std::string with_file_name(std::string message, const std::string &file)
    {
      const std::string folder = "/proc/self/fd/";
      if (const std::size_t start = message.find(folder); start != std::string::npos)
        message.replace(
            start, message.find_first_not_of("0123456789", start + folder.size()) - start, file);
      return message;
    }
  } // namespace

  RawMesh read_in_sandbox(const std::function<RawMesh()> &read, const std::filesystem::path &path,
                          const Library &library)
  {
    const bool is_script = library.runs_a_script;
    SandboxResult result =
        run_in_sandbox([&] { return packed_outcome(read); }, library.seconds, !is_script);
    if (result.ending != SandboxResult::Ending::returned)
      throw InputError(path.string() + ": " + complaint(result.ending, library));
    Outcome outcome;
    Archive{std::move(result.bytes), true}.transfer(outcome);
    if (!outcome.refusal.empty())
      throw InputError(path.string() + ": " + outcome.refusal);
    if (!outcome.library_error.empty())
      throw InputError(
          path.string() + ": " + library.name + " cannot " + (is_script ? "mesh" : "read") +
          " this file: " + quote(with_file_name(outcome.library_error, path.filename().string())) +
          (is_script ? ". Fix the script." : ". Save it again."));
    for (RawMesh::Group &group : outcome.mesh.groups)
      group.name = trim(decode_text(group.name, path.string()));
    return std::move(outcome.mesh);
  }
} // namespace mdgice::internal
