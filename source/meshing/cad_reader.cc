#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/sandbox.h>
#include <mdgice/meshing/sandboxed_reader.h>

#include <gmsh.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    constexpr std::uintmax_t cad_size_limit = 20'000'000;
    constexpr int cad_seconds = 60;

    /// Enough for a spline to follow a free curve's curvature to a part in a thousand.
    constexpr int lines_per_curve = 96;

    struct DeclaredUnit
    {
      /// As STEP and IGES declare it, in lower case and without spaces.
      std::array<std::string_view, 3> marks;
      std::string_view symbol;
      double millimetres;
    };

    /// OpenCASCADE gives millimetres. Going back to the file's own unit restores its numbers.
    DeclaredUnit declared_unit(const std::string &text)
    {
      constexpr std::array<DeclaredUnit, 5> units = {
          {{{{"unit('inch'", ",4hinch,", ",2hin,"}}, "in", 25.4},
           {{{"unit('foot'", ",4hfeet,", ",2hft,"}}, "ft", 304.8},
           {{{"(.milli.,.metre.)", "unit('millimetre'", ",2hmm,"}}, "mm", 1},
           {{{"(.centi.,.metre.)", "unit('centimetre'", ",2hcm,"}}, "cm", 10},
           {{{"($,.metre.)", "unit('metre'", ",1hm,"}}, "m", 1000}}};
      const std::string key = name_key(text);
      for (const DeclaredUnit &unit : units)
        for (const std::string_view mark : unit.marks)
          if (key.find(mark) != std::string::npos)
            return unit;
      return units[2];
    }

    double mass_of(const gmsh::vectorpair &shapes, Point<3> &centre)
    {
      double total = 0;
      centre.setZero();
      for (const auto &[dimension, tag] : shapes)
      {
        double mass = 0;
        Point<3> own;
        gmsh::model::occ::getMass(dimension, tag, mass);
        gmsh::model::occ::getCenterOfMass(dimension, tag, own[0], own[1], own[2]);
        total += mass;
        centre += mass * own;
      }
      centre /= total;
      return total;
    }

    Point<3> model_size()
    {
      Point<3> low;
      Point<3> high;
      gmsh::model::getBoundingBox(-1, -1, low[0], low[1], low[2], high[0], high[1], high[2]);
      return high - low;
    }

    /// A rectangle that has the line through `centre` along `axis` for one side.
    int add_half_plane(const Point<3> &centre, const int axis, const Point<3> &outwards)
    {
      const double size = 2 * model_size().norm();
      const Point<3> along = Point<3>::Unit(axis);
      Indices corners;
      for (const auto &[ahead, out] : {std::pair(-1, 0), {1, 0}, {1, 1}, {-1, 1}})
      {
        const Point<3> corner = centre + size * (ahead * along + out * outwards);
        corners.push_back(gmsh::model::occ::addPoint(corner[0], corner[1], corner[2]));
      }
      Indices sides(corners.size());
      for (std::size_t side = 0; side < sides.size(); ++side)
        sides[side] = gmsh::model::occ::addLine(corners[side], corners[(side + 1) % sides.size()]);
      return gmsh::model::occ::addPlaneSurface({gmsh::model::occ::addCurveLoop(sides)});
    }

    gmsh::vectorpair common_part(const std::pair<int, int> &tool, const gmsh::vectorpair &shapes)
    {
      gmsh::vectorpair parts;
      std::vector<gmsh::vectorpair> origins;
      gmsh::model::occ::intersect({tool}, shapes, parts, origins);
      gmsh::model::occ::synchronize();
      return parts;
    }

    /// The curves in which half a plane cuts faces. Two faces have no common part, so they are
    /// found among the edges of what a box on that half plane holds.
    gmsh::vectorpair cut_faces(const gmsh::vectorpair &faces, const Point<3> &centre,
                               const int axis)
    {
      constexpr double precision = 1e-6;
      const double size = model_size().norm();
      const Point<3> corner = centre - size * Point<3>::Unit(axis);
      const int box =
          gmsh::model::occ::addBox(corner[0], corner[1], corner[2], 2 * size, 2 * size, 2 * size);
      gmsh::vectorpair edges;
      gmsh::model::getBoundary(common_part({3, box}, faces), edges, true, false);
      const int across = axis == 2 ? 1 : 2;
      gmsh::vectorpair curves;
      for (const auto &edge : edges)
        if (Point<3> middle; mass_of({edge}, middle) > precision * size &&
                             std::abs(middle[across] - centre[across]) < precision * size)
          curves.push_back(edge);
      return curves;
    }

    /// The faces in which half a plane through the axis cuts solids, or the curves in which it cuts
    /// faces. By Pappus's theorems they sweep the shapes' volume or area if these are of
    /// revolution.
    gmsh::vectorpair half_section(const gmsh::vectorpair &shapes, const int axis)
    {
      Point<3> centre;
      const double measure = mass_of(shapes, centre);
      const Point<3> outwards = Point<3>::Unit(axis == 0 ? 1 : 0);
      gmsh::vectorpair section =
          shapes[0].first == 3 ? common_part({2, add_half_plane(centre, axis, outwards)}, shapes)
                               : cut_faces(shapes, centre, axis);
      Point<3> own_centre;
      const double own = mass_of(section, own_centre);
      constexpr double quadrature_error = 1e-3;
      if (!(std::abs(2 * pi * outwards.dot(own_centre - centre) * own / measure - 1) <
            quadrature_error))
        throw InputError(std::string("the shape is no body of revolution about a line along ") +
                         "xyz"[axis] + ". Check Flow/Direction, or export the body's outline " +
                         "as curves in a plane.");
      return section;
    }

    void add_curve(const int tag, RawMesh &mesh)
    {
      std::vector<double> first;
      std::vector<double> last;
      gmsh::model::getParametrizationBounds(1, tag, first, last);
      std::vector<double> parameters;
      for (int step = 0; step <= lines_per_curve; ++step)
        parameters.push_back(first.at(0) + (last.at(0) - first.at(0)) * step / lines_per_curve);
      std::vector<double> coordinates;
      gmsh::model::getValue(1, tag, parameters, coordinates);

      // OpenCASCADE gives a pole a curve of no length.
      constexpr double its_precision = 1e-7;
      const auto at = [&](const int step) { return Point<3>(&coordinates.at(3 * step)); };
      if ((at(lines_per_curve / 2) - at(0)).norm() < its_precision)
        return;
      RawMesh::Block &block = mesh.blocks.emplace_back(RawMesh::Block{1, 2, 2, {}, {}, {}, {}});
      for (int step = 0; step <= lines_per_curve; ++step)
      {
        const int point = static_cast<int>(mesh.points.size());
        mesh.points.push_back(at(step));
        if (step == 0)
          continue;
        block.labels.push_back(tag);
        block.nodes.insert(block.nodes.end(), {point - 1, point});
      }
    }

    void import_shapes(const std::string &text, const std::filesystem::path &path)
    {
      const bool is_step = name_key(path.extension().string()).rfind(".st", 0) == 0;
      start_gmsh();
      gmsh::vectorpair shapes;
      gmsh::model::occ::importShapes(file_in_memory(text), shapes, false,
                                     is_step ? "step" : "iges");
      gmsh::model::occ::synchronize();
    }

    /// Calls `read` on the file's shapes, and brings its mesh to the file's unit.
    RawMesh read_shapes(const std::filesystem::path &path, const std::function<RawMesh()> &read)
    {
      const std::string text = read_text_file(path, "CAD file", cad_size_limit);
      const auto import_and_read = [&]
      {
        import_shapes(text, path);
        return read();
      };
      RawMesh mesh = read_in_sandbox(import_and_read, path, {"Gmsh", cad_seconds, false});
      const DeclaredUnit unit = declared_unit(text);
      mesh.unit = unit.symbol;
      for (Point<3> &point : mesh.points)
        point /= unit.millimetres;
      return mesh;
    }

    /// The section of a solid or a shell comes back with a dimension of 2, and curves with one
    /// of 1.
    RawMesh read_curves(const int axis)
    {
      constexpr double thinnest_shell = 1e-3;
      gmsh::vectorpair solids;
      gmsh::vectorpair faces;
      gmsh::vectorpair curves;
      gmsh::model::getEntities(solids, 3);
      gmsh::model::getEntities(faces, 2);
      const bool is_shell = solids.empty() && !faces.empty() &&
                            model_size().minCoeff() > thinnest_shell * model_size().norm();
      if (is_shell)
        curves = half_section(faces, axis);
      else if (solids.empty())
        gmsh::model::getEntities(curves, 1);
      else
        gmsh::model::getBoundary(half_section(solids, axis), curves, true, false);
      if (curves.empty())
        throw InputError("the file holds no curves. Export the body's outline again.");

      RawMesh mesh;
      mesh.dimension = solids.empty() && !is_shell ? 1 : 2;
      for (const auto &curve : curves)
        add_curve(std::abs(curve.second), mesh);
      return mesh;
    }
  } // namespace

  RawMesh read_cad(const std::filesystem::path &path, const int axis, bool &is_revolved)
  {
    RawMesh mesh = read_shapes(path, [&] { return read_curves(axis); });
    is_revolved = mesh.dimension == 2;
    mesh.dimension = 2;
    mesh.is_outline = true;
    return mesh;
  }

  RawMesh read_cad_surface(const std::filesystem::path &path)
  {
    return read_shapes(path, [] { return meshed_model(Meshing::surface); });
  }
} // namespace mdgice::internal
