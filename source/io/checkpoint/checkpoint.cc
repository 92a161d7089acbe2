#include "hdf5_file.h"

#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/io/checkpoint.h>
#include <mdgice/io/files.h>
#include <mdgice/io/formatting.h>

#include <fstream>

namespace mdgice::internal
{
  namespace
  {
    /// Raise it when older releases would misread the file, and keep reading the older versions.
    constexpr int format_version = 3;
    constexpr const char *version_attribute = "mdgice_checkpoint_version";

    void require(const bool condition, const std::string &path)
    {
      if (!condition)
        throw Hdf5Error(path + " does not fit the rest");
    }

    /// A list of rows as a matrix.
    template <typename Scalar, typename Row>
    Eigen::MatrixX<Scalar> stack(const std::vector<Row> &rows, const int width)
    {
      Eigen::MatrixX<Scalar> matrix(rows.size(), width);
      for (int row = 0; row < matrix.rows(); ++row)
        std::copy_n(rows[row].begin(), width, matrix.row(row).begin());
      return matrix;
    }

    template <typename Row>
    std::vector<Row> unstack(const Matrix &matrix)
    {
      std::vector<Row> rows(matrix.rows());
      for (int row = 0; row < matrix.rows(); ++row)
        std::copy_n(matrix.row(row).begin(), matrix.cols(), rows[row].begin());
      return rows;
    }

    Matrix read_columns(const Hdf5Reader &file, const std::string &path, const int width)
    {
      Matrix matrix = file.read_matrix(path);
      require(matrix.cols() == width && matrix.allFinite(), path);
      return matrix;
    }

    Matrix read_indices(const Hdf5Reader &file, const std::string &path, const int width,
                        const std::size_t count)
    {
      Matrix matrix = read_columns(file, path, width);
      require((matrix.array() >= 0).all() && (matrix.array() < double(count)).all(), path);
      return matrix;
    }

    int read_degree(const Hdf5Reader &file, const std::string &name)
    {
      // No run writes a higher one, and a damaged one could ask for any amount of memory.
      constexpr int highest_degree = 10;
      const int degree = file.read_attribute(name).value_or(0);
      require(degree >= 1 && degree <= highest_degree, name);
      return degree;
    }

    template <int dim>
    void write_domain(Hdf5Writer &file, const Domain<dim> &domain)
    {
      file.write_matrix("domain/vertices", stack<double>(domain.vertices, dim));
      file.write_integers("domain/cells", stack<int>(domain.cells, dim + 1));
      const int n = lattice_size(dim, domain.curved_degree);
      Matrix curved(n * domain.curved_cells.size(), dim);
      for (std::size_t cell = 0; cell < domain.curved_cells.size(); ++cell)
        curved.middleRows(n * Eigen::Index(cell), n) = domain.curved_cells[cell];
      file.write_matrix("domain/curved_cells", curved);
      file.write_attribute("curved_degree", domain.curved_degree);

      for (std::size_t number = 0; number < domain.patches.size(); ++number)
      {
        const BoundaryPatch<dim> &patch = domain.patches[number];
        const std::string group = "domain/patches/" + std::to_string(number) + '/';
        file.write_text(group + "name", patch.name);
        file.write_text(group + "kind",
                        boundary_kind_names.at(static_cast<std::size_t>(patch.kind)));
        file.write_text(group + "shape", patch.shape->type());
        file.write_numbers(group + "coefficients", patch.shape->coefficients());
        file.write_integers(group + "faces", stack<int>(patch.faces, dim));
        file.write_numbers(group + "frozen", {patch.frozen ? 1. : 0.});
      }
    }

    template <int dim>
    BoundaryPatch<dim> read_patch(const Hdf5Reader &file, const std::string &group,
                                  const std::size_t n_vertices)
    {
      const auto *const kind = std::find(boundary_kind_names.begin(), boundary_kind_names.end(),
                                         file.read_text(group + "kind"));
      require(kind != boundary_kind_names.end(), group + "kind");
      BoundaryPatch<dim> patch;
      patch.name = file.read_text(group + "name");
      patch.kind = static_cast<BoundaryKind>(kind - boundary_kind_names.begin());
      patch.shape = restore_shape<dim>(file.read_text(group + "shape"),
                                       file.read_numbers(group + "coefficients"));
      patch.faces =
          unstack<std::array<int, dim>>(read_indices(file, group + "faces", dim, n_vertices));
      patch.frozen = file.read_matrix(group + "frozen").any();
      return patch;
    }

    template <int dim>
    Domain<dim> read_domain(const Hdf5Reader &file)
    {
      Domain<dim> domain;
      domain.vertices = unstack<Point<dim>>(read_columns(file, "domain/vertices", dim));
      domain.cells = unstack<std::array<int, dim + 1>>(
          read_indices(file, "domain/cells", dim + 1, domain.vertices.size()));
      require(!domain.cells.empty(), "domain/cells");

      domain.curved_degree = read_degree(file, "curved_degree");
      const int n = lattice_size(dim, domain.curved_degree);
      const Matrix curved = read_columns(file, "domain/curved_cells", dim);
      require(curved.rows() == 0 || std::size_t(curved.rows()) == n * domain.cells.size(),
              "domain/curved_cells");
      for (int first = 0; first < curved.rows(); first += n)
        domain.curved_cells.emplace_back(curved.middleRows(first, n));

      const std::size_t n_patches = file.list("domain/patches").size();
      for (std::size_t number = 0; number < n_patches; ++number)
        domain.patches.push_back(read_patch<dim>(
            file, "domain/patches/" + std::to_string(number) + '/', domain.vertices.size()));
      return domain;
    }

    template <int dim>
    Eigen::MatrixXi cell_nodes(const Mesh<dim> &mesh)
    {
      std::vector<Indices> rows(mesh.n_cells());
      for (int cell = 0; cell < mesh.n_cells(); ++cell)
        rows[cell] = mesh.cell_nodes(cell);
      return stack<int>(rows, lattice_size(dim, mesh.geometry_degree()));
    }

    template <int dim>
    Solution<dim> read_solution(const Hdf5Reader &file)
    {
      Solution<dim> solution;
      solution.mesh =
          std::make_shared<Mesh<dim>>(read_domain<dim>(file), read_degree(file, "geometry_degree"));
      const Matrix numbers = cell_nodes(*solution.mesh).template cast<double>();
      const Matrix stored = read_columns(file, "solution/cell_nodes", int(numbers.cols()));
      require(stored.rows() == numbers.rows() && stored == numbers, "solution/cell_nodes");
      solution.nodes = read_columns(file, "solution/nodes", dim);
      require(solution.nodes.rows() == solution.mesh->n_nodes(), "solution/nodes");

      solution.degree = read_degree(file, "state_degree");
      solution.fields = file.read_matrix("solution/fields").transpose();
      require(solution.fields.rows() > 0 &&
                  solution.fields.cols() == numbers.rows() * lattice_size(dim, solution.degree),
              "solution/fields");
      return solution;
    }

    void write_record(Hdf5Writer &file, const std::string &group, const Record &record)
    {
      for (const auto &[name, numbers] : record.numbers)
        file.write_numbers(group + "/numbers/" + name, numbers);
      for (const auto &[name, text] : record.texts)
        file.write_text(group + "/texts/" + name, text);
    }

    Record read_record(const Hdf5Reader &file, const std::string &group)
    {
      Record record;
      for (const std::string &name : file.list(group + "/numbers"))
        record.numbers[name] = file.read_numbers(group + "/numbers/" + name);
      for (const std::string &name : file.list(group + "/texts"))
        record.texts[name] = file.read_text(group + "/texts/" + name);
      return record;
    }

    using StageRow = std::array<double, 6>;

    void write_stages(Hdf5Writer &file, const std::vector<StageMesh> &stages)
    {
      std::vector<StageRow> rows;
      for (const StageMesh &stage : stages)
      {
        file.write_matrix("stages/nodes/" + std::to_string(rows.size()), stage.nodes);
        rows.push_back({{double(stage.stage), double(stage.iteration), double(stage.degree),
                         stage.conditions.mach, stage.conditions.reynolds,
                         stage.conditions.wall_temperature}});
      }
      file.write_matrix("stages/table", stack<double>(rows, StageRow().size()));
    }

    std::vector<StageMesh> read_stages(const Hdf5Reader &file, const int dim)
    {
      std::vector<StageMesh> stages;
      for (const StageRow &row :
           unstack<StageRow>(read_columns(file, "stages/table", StageRow().size())))
        stages.push_back(
            {int(row[0]),
             int(row[1]),
             int(row[2]),
             {row[3], row[4], row[5]},
             read_columns(file, "stages/nodes/" + std::to_string(stages.size()), dim)});
      return stages;
    }

    [[noreturn]] void refuse(const std::filesystem::path &file, const std::string &complaint,
                             const std::string &remedy = "Restore a copy, or start anew without "
                                                         "--restart.")
    {
      throw InputError("The checkpoint " + file.string() + ' ' + complaint + ". " + remedy);
    }

    /// HDF5 refuses foreign, truncated and damaged files all alike. Its superblock tells them
    /// apart.
    void check_superblock(const std::filesystem::path &file)
    {
      require_file(file, "checkpoint", std::numeric_limits<std::uintmax_t>::max());
      constexpr std::string_view signature = "\x89HDF\r\n\x1a\n";
      constexpr std::size_t size_offset = 28;
      std::string header(size_offset + 8, '\0');
      std::ifstream(file, std::ios::binary).read(header.data(), std::streamsize(header.size()));

      const std::uintmax_t size = std::filesystem::file_size(file);
      const std::size_t known = std::min<std::uintmax_t>(size, signature.size());
      if (header.compare(0, known, signature.substr(0, known)) != 0)
        refuse(file, "is not an mdgice checkpoint: it is not an HDF5 file");
      std::uintmax_t full_size = 0;
      if (const char version = header[signature.size()]; version == 2 || version == 3)
        for (std::size_t byte = header.size(); byte-- > size_offset;)
          full_size = 256 * full_size + static_cast<unsigned char>(header[byte]);
      if (size < std::max<std::uintmax_t>(full_size, header.size()))
        refuse(file, "is truncated: it ends after " + std::to_string(size) + " bytes");
    }

    void check_format(const Hdf5Reader &file, const std::filesystem::path &path, const int dim)
    {
      const std::optional<int> version = file.read_attribute(version_attribute);
      if (!version)
        refuse(path, "is not an mdgice checkpoint: it is an HDF5 file of some other program");
      if (*version > format_version)
        refuse(path,
               "is of a newer format: it has version " + std::to_string(*version) +
                   ", and this release reads up to version " + std::to_string(format_version),
               "Use the newer mdgice that wrote it, or start anew without --restart.");
      require(*version >= 1, version_attribute);
      if (const int stored = file.read_attribute("dimension").value_or(0); stored != dim)
        refuse(path,
               "does not match the case: it has " + std::to_string(stored) + " dimensions, not " +
                   std::to_string(dim),
               "Choose another folder with --output.");
    }
  } // namespace

  template <int dim>
  void write_checkpoint(const std::filesystem::path &file, const Checkpoint<dim> &checkpoint)
  try
  {
    const Solution<dim> &solution = checkpoint.solution;
    Hdf5Writer writer;
    writer.write_attribute(version_attribute, format_version);
    writer.write_attribute("dimension", dim);
    writer.write_attribute("state_degree", solution.degree);
    writer.write_attribute("geometry_degree", solution.mesh->geometry_degree());
    writer.write_text("parameters", checkpoint.parameters);
    write_domain(writer, solution.mesh->domain());
    writer.write_integers("solution/cell_nodes", cell_nodes(*solution.mesh));
    writer.write_matrix("solution/nodes", solution.nodes);
    writer.write_matrix("solution/fields", solution.fields.transpose());
    write_record(writer, "solver", checkpoint.solver);
    write_record(writer, "driver", checkpoint.driver);
    write_stages(writer, checkpoint.stages);
    write_atomically(file, writer.finish());
    sync_folder(file.parent_path());
  }
  catch (const Hdf5Error &error)
  {
    throw OutputError("Cannot put " + file.string() + " together: " + error.what() + '.');
  }

  template <int dim>
  Checkpoint<dim> read_checkpoint(const std::filesystem::path &file)
  try
  {
    check_superblock(file);
    const Hdf5Reader reader(file);
    check_format(reader, file, dim);
    try
    {
      return {read_solution<dim>(reader), read_record(reader, "solver"),
              read_record(reader, "driver"), reader.read_text("parameters"),
              read_stages(reader, dim)};
    }
    catch (const InputError &error) // The mesh or a shape makes no sense.
    {
      throw Hdf5Error(error.what());
    }
  }
  catch (const Hdf5Error &error)
  {
    refuse(file, std::string("is corrupt: ") + error.what());
  }

  template void write_checkpoint(const std::filesystem::path &, const Checkpoint<2> &);
  template void write_checkpoint(const std::filesystem::path &, const Checkpoint<3> &);
  template Checkpoint<2> read_checkpoint(const std::filesystem::path &);
  template Checkpoint<3> read_checkpoint(const std::filesystem::path &);
} // namespace mdgice::internal
