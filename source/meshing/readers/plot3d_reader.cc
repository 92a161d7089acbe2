#include <mdgice/base/text.h>
#include <mdgice/meshing/readers/mesh_text.h>
#include <mdgice/meshing/readers/raw_mesh.h>

#include <algorithm>
#include <cstring>
#include <utility>

// A Plot3D file does not say which variant it is. Only the right one accounts for its length.
namespace mdgice::internal
{
  namespace
  {
    template <typename Number>
    Number number_at(const std::string_view bytes, const std::size_t offset, const bool is_swapped)
    {
      std::array<char, sizeof(Number)> copy{};
      bytes.copy(copy.data(), copy.size(), offset);
      if (is_swapped)
        std::reverse(copy.begin(), copy.end());
      Number number{};
      std::memcpy(&number, copy.data(), copy.size());
      return number;
    }

    /// The numbers of a file, by their offsets in bytes. Those of a text have been made doubles.
    struct Numbers
    {
      std::string_view bytes;
      bool is_swapped;
      std::size_t real_size;
      std::size_t integer_size = sizeof(std::int32_t);

      double integer(const std::size_t offset) const
      {
        return integer_size == sizeof(double) ? real(offset)
                                              : number_at<std::int32_t>(bytes, offset, is_swapped);
      }

      double real(const std::size_t offset) const
      {
        return real_size == sizeof(float) ? number_at<float>(bytes, offset, is_swapped)
                                          : number_at<double>(bytes, offset, is_swapped);
      }
    };

    /// The sizes of the blocks, and where their coordinates start.
    struct Heading
    {
      int dimension = 3;
      std::vector<std::array<int, 3>> sizes;
      std::size_t end = 0;
      double n_points = 0;
    };

    std::optional<Heading> read_heading(const Numbers &numbers, const bool counts_blocks,
                                        const int dimension)
    {
      Heading heading = {dimension, {}};
      const auto next_count = [&]
      {
        const std::size_t offset = std::exchange(heading.end, heading.end + numbers.integer_size);
        const double count = heading.end <= numbers.bytes.size() ? numbers.integer(offset) : 0;
        const bool is_count = count >= 1 && count <= double(numbers.bytes.size());
        return is_count && count == std::round(count) ? static_cast<int>(count) : 0;
      };
      const int n_blocks = counts_blocks ? next_count() : 1;
      for (int block = 0; block < n_blocks; ++block)
      {
        std::array<int, 3> &sizes = heading.sizes.emplace_back();
        for (int d = 0; d < 3; ++d)
          sizes[d] = d < dimension ? next_count() : 1;
        if (std::count(sizes.begin(), sizes.end(), 0) > 0 ||
            std::count(sizes.begin(), sizes.end(), 1) > 1)
          return {};
        heading.n_points += double(sizes[0]) * sizes[1] * sizes[2];
      }
      return n_blocks > 0 ? std::optional(heading) : std::nullopt;
    }

    /// The order of a block's numbers: each coordinate of the whole block in turn; the same plane
    /// by plane of k; or point by point with k running fastest, as GridPro has them.
    enum class Layout
    {
      whole,
      planes,
      points
    };

    /// One way to read a file. The right one has the shortest edges.
    struct Reading
    {
      std::vector<Point<3>> points;
      std::vector<bool> is_blanked;
      double edge_lengths = INFINITY;
    };

    /// `blank_size` is that of the IBLANK flag of a point. It gives up once the edges are longer
    /// than those of a `rival`.
    Reading read_blocks(const Numbers &numbers, const Heading &heading,
                        const std::size_t blank_size, const Layout layout, Reading rival)
    {
      Reading reading = {{}, {}, 0};
      const std::size_t point_size = heading.dimension * numbers.real_size + blank_size;
      for (const std::array<int, 3> &sizes : heading.sizes)
      {
        const std::size_t first = reading.points.size();
        const std::size_t row = sizes[0];
        const std::size_t plane = row * sizes[1];
        const std::size_t run = layout == Layout::whole    ? plane * sizes[2]
                                : layout == Layout::planes ? plane
                                                           : 1;
        for (std::size_t own = 0; own < plane * sizes[2]; ++own)
        {
          const std::size_t index =
              layout != Layout::points
                  ? own
                  : (own % row * sizes[1] + own % plane / row) * sizes[2] + own / plane;
          const std::size_t start = heading.end + (first + index - index % run) * point_size;
          Point<3> &point = reading.points.emplace_back(0, 0, 0);
          for (int d = 0; d < heading.dimension; ++d)
            point[d] = numbers.real(start + (d * run + index % run) * numbers.real_size);
          const std::size_t flags = start + run * (point_size - blank_size);
          const double flag =
              blank_size == 0 ? 1 : numbers.integer(flags + index % run * blank_size);
          reading.is_blanked.push_back(flag == 0);
          for (const auto &[step, period] :
               {std::pair<std::size_t, std::size_t>(1, row), {row, plane}, {plane, own + 1}})
            if (own % period >= step)
              reading.edge_lengths += (point - reading.points[first + own - step]).norm();
          if (flag != std::round(flag) || reading.edge_lengths >= rival.edge_lengths)
            return rival;
        }
      }
      const auto &flags = reading.is_blanked;
      return std::find(flags.begin(), flags.end(), false) == flags.end() ? rival
                                                                         : std::move(reading);
    }

    /// Without the elements that have a blanked point.
    RawMesh mesh_of(const Heading &heading, const Reading &reading)
    {
      RawMesh mesh;
      for (const std::array<int, 3> &sizes : heading.sizes)
      {
        const auto first = reading.points.begin() + std::ptrdiff_t(mesh.points.size());
        mesh.points.insert(mesh.points.end(), first,
                           first + std::ptrdiff_t(sizes[0]) * sizes[1] * sizes[2]);
        add_sides(mesh, sizes, static_cast<int>(&sizes - heading.sizes.data()) + 1);
        add_structured_cells(mesh, sizes);
      }
      for (RawMesh::Block &block : mesh.blocks)
      {
        std::size_t n_kept = 0;
        for (std::size_t element = 0; element < block.labels.size(); ++element)
          if (const int *nodes = block.element(element);
              std::none_of(nodes, nodes + block.n_nodes,
                           [&](const int node) { return reading.is_blanked[node]; }))
          {
            std::memmove(&block.nodes[n_kept * block.n_nodes], nodes, block.n_nodes * sizeof(int));
            block.labels[n_kept++] = block.labels[element];
          }
        block.labels.resize(n_kept);
        block.nodes.resize(n_kept * block.n_nodes);
      }
      return mesh;
    }

    std::optional<RawMesh> read_any_variant(const Numbers &numbers)
    {
      for (const bool counts_blocks : {true, false})
        for (const int dimension : {3, 2})
          if (const auto heading = read_heading(numbers, counts_blocks, dimension))
            for (const std::size_t blank_size : {std::size_t(0), numbers.integer_size})
            {
              if (heading->n_points * double(dimension * numbers.real_size + blank_size) !=
                  double(numbers.bytes.size() - heading->end))
                continue;
              Reading best;
              for (const Layout layout : {Layout::whole, Layout::planes, Layout::points})
                best = read_blocks(numbers, *heading, blank_size, layout, std::move(best));
              if (!best.points.empty())
                return mesh_of(*heading, best);
            }
      return {};
    }

    /// The contents of Fortran's records, each of which stands between two copies of its length.
    template <typename Marker>
    std::optional<std::string> record_contents(const std::string_view bytes, const bool is_swapped)
    {
      std::string contents;
      for (std::size_t offset = 0; offset < bytes.size();)
      {
        const std::size_t room = bytes.size() - offset;
        const auto length = number_at<Marker>(bytes, offset, is_swapped);
        if (room < 2 * sizeof(Marker) || length > room - 2 * sizeof(Marker) ||
            number_at<Marker>(bytes, offset + sizeof(Marker) + length, is_swapped) != length)
          return {};
        contents += bytes.substr(offset + sizeof(Marker), length);
        offset += length + 2 * sizeof(Marker);
      }
      return contents;
    }

    std::optional<RawMesh> read_binary(const std::string &bytes)
    {
      for (const bool is_swapped : {false, true})
      {
        std::optional<std::string> contents = record_contents<std::uint32_t>(bytes, is_swapped);
        if (!contents)
          contents = record_contents<std::uint64_t>(bytes, is_swapped);
        for (const std::size_t real_size : {sizeof(double), sizeof(float)})
          if (auto mesh = read_any_variant({contents ? *contents : bytes, is_swapped, real_size}))
            return mesh;
      }
      return {};
    }

    /// Commas separate numbers too, and Fortran's list output may write three zeros as 3*0.0.
    std::vector<double> text_numbers(std::string bytes, const std::string &file)
    {
      constexpr double most_numbers = double(mesh_size_limit) / sizeof(double);
      MeshText text(std::move(bytes), file, '#');
      std::vector<double> numbers;
      std::string row;
      while (const std::optional<std::string_view> line = text.next_line())
      {
        row = *line;
        std::replace(row.begin(), row.end(), ',', ' ');
        for (const std::string_view word : words_of(row))
        {
          const std::size_t star = word.find('*');
          const double count = star == std::string_view::npos
                                   ? 0
                                   : try_parse_number(word.substr(0, star)).value_or(0);
          if (count >= 1 && count == std::round(count) &&
              count + double(numbers.size()) <= most_numbers)
            numbers.insert(numbers.end(), std::size_t(count), text.number(word.substr(star + 1)));
          else
            numbers.push_back(text.number(word));
        }
      }
      return numbers;
    }
  } // namespace

  RawMesh read_plot3d(const std::filesystem::path &path)
  {
    std::string bytes = read_bytes(path, "mesh file", mesh_size_limit);
    std::string end = "byte " + std::to_string(bytes.size());
    std::optional<RawMesh> mesh;
    // The first count of a binary file has two zero bytes in a row, which even UTF-16 has not.
    if (bytes.substr(0, 4).find(std::string(2, '\0')) != std::string::npos)
      mesh = read_binary(bytes);
    else
    {
      const std::vector<double> numbers = text_numbers(std::move(bytes), path.string());
      end = "number " + std::to_string(numbers.size());
      const std::string_view view(reinterpret_cast<const char *>(numbers.data()),
                                  numbers.size() * sizeof(double));
      mesh = read_any_variant({view, false, sizeof(double), sizeof(double)});
    }
    if (!mesh)
      throw InputError(
          path.string() + ", " + end + ": the file does not end where a Plot3D " +
          "grid of the sizes at its start would. It is truncated, a solution file or " +
          "of another format, such as GridPro's with several blocks: save the grid " +
          "again. A table of the body's outline belongs under Geometry/Profile file.");
    return std::move(*mesh);
  }
} // namespace mdgice::internal
