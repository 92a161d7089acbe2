#include <mdgice/base/physical_units.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/readers/sandbox.h>

#include <gmsh.h>

#include <algorithm>
#include <map>

namespace mdgice::internal
{
  namespace
  {
    constexpr std::uintmax_t cad_size_limit = 20'000'000;
    constexpr int cad_seconds = 60;

    std::string step_unit(const std::string &text)
    {
      const std::string key = name_key(text);
      for (const auto &[mark, symbol] : {std::pair("unit('inch'", "in"),
                                         {"unit('foot'", "ft"},
                                         {"(.milli.,.metre.)", "mm"},
                                         {"(.centi.,.metre.)", "cm"},
                                         {"($,.metre.)", "m"}})
        if (key.find(mark) != std::string::npos)
          return symbol;
      return "mm";
    }

    /// The 14th parameter of the global section, whose strings are counted and wrap at column 72.
    std::string iges_unit(const std::string &text)
    {
      constexpr std::size_t n_columns = 72;
      std::string global;
      for (const std::string_view line : split(text, "\r\n"))
        if (line.size() > n_columns && line[n_columns] == 'G')
          global += line.substr(0, n_columns);

      const char delimiter = global.rfind("1H", 0) == 0 && global.size() > 2 ? global[2] : ',';
      std::size_t at = 0;
      for (int parameter = 1; parameter < 14 && at < global.size(); ++parameter)
      {
        const std::size_t end =
            std::min(global.find_first_not_of(" 0123456789", at), global.size());
        if (global[end] == 'H')
          at = end + 1 + std::min(std::strtoul(&global[at], nullptr, 10), global.size());
        at = std::min(global.find(delimiter, at), global.size() - 1) + 1;
      }
      const std::map<long, std::string> symbols = {{1, "in"}, {4, "ft"}, {6, "m"}, {10, "cm"}};
      const auto found = symbols.find(std::strtol(global.c_str() + at, nullptr, 10));
      return found == symbols.end() ? "mm" : found->second;
    }

    /// Whether the file has only curves, or faces in one plane.
    bool is_drawing()
    {
      constexpr double thinnest_solid = 1e-3;
      Point<3> low;
      Point<3> high;
      gmsh::model::getBoundingBox(-1, -1, low[0], low[1], low[2], high[0], high[1], high[2]);
      return gmsh::model::getDimension() < 2 ||
             (high - low).minCoeff() <= thinnest_solid * (high - low).norm();
    }

    RawMesh sampled_curves()
    {
      // Enough for a spline to follow a free curve's curvature to a part in a thousand.
      constexpr int n_steps = 96;
      gmsh::vectorpair curves;
      gmsh::model::getEntities(curves, 1);
      if (curves.empty())
        throw InputError("the file holds no curves. Export the body's outline again.");

      RawMesh mesh;
      mesh.dimension = 2;
      mesh.is_outline = true;
      for (const auto &[dimension, tag] : curves)
      {
        std::vector<double> first;
        std::vector<double> last;
        gmsh::model::getParametrizationBounds(1, tag, first, last);
        const Vector parameters = Vector::LinSpaced(n_steps + 1, first.at(0), last.at(0));
        std::vector<double> coordinates;
        gmsh::model::getValue(1, tag, {parameters.begin(), parameters.end()}, coordinates);

        RawMesh::Block &block = mesh.blocks.emplace_back(RawMesh::Block{1, 2, 2});
        block.labels.assign(n_steps, tag);
        for (int step = 0; step <= n_steps; ++step)
        {
          const int point = static_cast<int>(mesh.points.size());
          mesh.points.emplace_back(&coordinates.at(std::size_t(3) * step));
          if (step > 0)
            block.nodes.insert(block.nodes.end(), {point - 1, point});
        }
      }
      return mesh;
    }
  } // namespace

  RawMesh read_cad(const std::filesystem::path &path, const Meshing meshing)
  {
    // IGES counts the bytes of its records and strings, so they go to OpenCASCADE as they are.
    const bool is_step = name_key(path.extension().string()).rfind(".st", 0) == 0;
    const std::string bytes = read_bytes(path, "CAD file", cad_size_limit);
    const std::string text = is_step ? decode_text(bytes, path.string()) : bytes;
    const auto read = [&]
    {
      start_gmsh();
      gmsh::vectorpair shapes;
      gmsh::model::occ::importShapes(file_in_memory(text), shapes, false,
                                     is_step ? "step" : "iges");
      gmsh::model::occ::synchronize();
      return is_drawing() ? sampled_curves()
                          : meshed_model(meshing == Meshing::surface ? meshing : Meshing::sketch);
    };
    RawMesh mesh = read_in_sandbox(read, path, {"Gmsh", cad_seconds});

    // OpenCASCADE gives millimetres. Going back to the file's own unit restores its numbers.
    mesh.unit = is_step ? step_unit(text) : iges_unit(text);
    for (Point<3> &point : mesh.points)
      point /= 1000 * length_unit(mesh.unit).metres;
    return mesh;
  }
} // namespace mdgice::internal
