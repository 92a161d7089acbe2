#include "wall_fixture.h"

#include <mdgice/base/text.h>

#include <cgnslib.h>

#include <cstring>
#include <iomanip>
#include <map>
#include <numeric>

namespace mdgice::internal
{
  namespace
  {
    using ::testing::AllOf;
    using ::testing::Contains;
    using ::testing::HasSubstr;

    /// The nodes of a finite-volume grid around the front of the unit circle, which faces +x. Its
    /// first cells are a millionth thick.
    struct Grid
    {
      std::array<int, 3> sizes;
      std::vector<Point<3>> points;
    };

    Grid polar_grid(const double from, const double to, const std::vector<double> &levels = {0})
    {
      Grid grid = {{{13, 9, static_cast<int>(levels.size())}}, {}};
      for (const double z : levels)
        for (int j = 0; j < grid.sizes[1]; ++j)
          for (int i = 0; i < grid.sizes[0]; ++i)
          {
            const double angle = from + (to - from) * i / (grid.sizes[0] - 1);
            const double radius = 1 + (j == 0 ? 0 : 1e-6 * std::pow(7., j - 1));
            grid.points.emplace_back(-radius * std::cos(angle), radius * std::sin(angle), z);
          }
      return grid;
    }

    /// One of the variants of Plot3D.
    struct Plot3d
    {
      int real_size;
      bool counts_blocks;
      int dimension;
      bool has_blanks;
      bool has_records;
      bool is_swapped;

      /// A `real_size` of 0 stands for text.
      template <typename Number>
      std::string bytes_of(const Number number) const
      {
        if (real_size == 0)
          return number_text(number) + (has_records ? ",\r\n" : " ");
        std::string bytes(sizeof(Number), ' ');
        std::memcpy(bytes.data(), &number, sizeof(Number));
        return is_swapped ? std::string(bytes.rbegin(), bytes.rend()) : bytes;
      }

      std::string record(const std::string &contents) const
      {
        const std::string mark = has_records && real_size > 0 ? bytes_of(int(contents.size())) : "";
        return mark + contents + mark;
      }

      std::string operator()(const std::vector<Grid> &blocks) const
      {
        std::string sizes;
        std::string coordinates;
        for (const Grid &block : blocks)
        {
          std::string own;
          for (int d = 0; d < dimension; ++d)
          {
            sizes += bytes_of(block.sizes[d]);
            for (const Point<3> &point : block.points)
              own += real_size == 4 ? bytes_of(float(point[d])) : bytes_of(point[d]);
          }
          for (std::size_t point = 0; has_blanks && point < block.points.size(); ++point)
            own += bytes_of(1);
          coordinates += record(own);
        }
        return (counts_blocks ? record(bytes_of(int(blocks.size()))) : "") + record(sizes) +
               coordinates;
      }
    };

    const Plot3d plot3d_text = {0, true, 3, false, false, false};

    TEST_F(Wall, EveryVariantOfPlot3d)
    {
      for (int variant = 0; variant < 3 * 32; ++variant)
      {
        SCOPED_TRACE(variant);
        const auto bit = [&](const int place) { return (variant >> place) % 2 == 1; };
        const Plot3d format = {variant / 32 * 4, bit(0), bit(1) ? 3 : 2, bit(2), bit(3), bit(4)};
        const std::vector<double> levels =
            bit(1) && bit(2) ? std::vector{-0.5, 0.5} : std::vector{0.};
        const std::string bytes =
            format(format.counts_blocks ? std::vector{polar_grid(0.3, -pi / 2, levels),
                                                      polar_grid(0.3, pi / 2, levels)}
                                        : std::vector{polar_grid(-pi / 2, pi / 2, levels)});
        EXPECT_EQ(expect_circle(scratch.write("grid.x", bytes)).nodes.size(),
                  (bit(0) ? 25 : 13) * levels.size());
        EXPECT_THAT(refused(scratch.write("grid.x", bytes.substr(0, bytes.size() - 50))),
                    AllOf(HasSubstr("grid.x, "), HasSubstr("truncated")));
      }
      const Grid grid = polar_grid(0, pi / 2);
      const std::string flat = Plot3d{0, false, 2, false, false, false}({grid});
      const std::string text =
          "\xEF\xBB\xBF" + flat.substr(0, 5) + "1\r\n" + flat.substr(5) + "117*0.0D+00";
      expect_circle(scratch.write("grid.xyz", text));
      EXPECT_NEAR(area_of_cells(scratch.write("grid", plot3d_text({polar_grid(0, -pi / 2), grid}))),
                  pi / 2 * (std::pow(grid.points.back().norm(), 2) - 1), 1e-4);
    }

    TEST_F(Wall, TheThinFacesOfAnOutflowAreNoSymmetryLine)
    {
      for (const double from : {-pi / 2, 0.})
      {
        Grid grid = polar_grid(from, pi / 2);
        for (Point<3> &point : grid.points)
          point = (1 + std::pow(std::abs(point.norm() - 1), 1.5)) * point.normalized();
        EXPECT_EQ(expect_circle(scratch.write("a.x", plot3d_text({grid}))).is_half, from == 0);
      }
    }

    TEST_F(Wall, Plot3dMayBeWrittenPlaneByPlane)
    {
      const std::vector<double> levels = {0, 0.5, 1};
      std::string text = "1\n13 9 3\n";
      for (const double level : levels)
        for (int d = 0; d < 3; ++d)
          for (const Point<3> &point : polar_grid(0, pi / 2, {level}).points)
            text += number_text(point[d]) + "\n";
      EXPECT_EQ(expect_circle(scratch.write("a.x", text), 1, {0, 0, 0.5}).nodes.size(), 39U);
    }

    TEST_F(Wall, BlankedPointsOfPlot3dAreNoWall)
    {
      // The last three rays are blanked, and lie off the circle.
      Grid grid = polar_grid(0, 2 * pi / 3);
      std::string flags;
      for (std::size_t point = 0; point < grid.points.size(); ++point)
      {
        flags += point % 13 < 10 ? " 1" : " 0";
        grid.points[point] *= point % 13 < 10 ? 1 : 1.3;
      }
      EXPECT_EQ(expect_circle(scratch.write("a.x", plot3d_text({grid}) + flags)).nodes.size(), 10U);
    }

    TEST_F(Wall, TheSidesOfASolidPlot3dBlockAreGroups)
    {
      const std::vector<double> levels = {0, 1, 2};
      const Grid upper = polar_grid(0, pi / 2, levels);
      EXPECT_EQ(
          expect_circle(scratch.write("a.x", plot3d_text({upper})), 1, {0, 0, 1}).nodes.size(),
          39U);

      const std::filesystem::path two =
          scratch.write("b.x", plot3d_text({upper, polar_grid(0, -pi / 2, levels)}));
      EXPECT_THAT(refused(two), HasSubstr("\"block 2 jmin\" (9) within (-1, -1, 0) to (0, 0, 2)"));
      settings.wall = {"block 1 jmin", "block 2 jmin"};
      expect_circle(two, 1, {0, 0, 1});

      Grid revolved = upper;
      for (Point<3> &point : revolved.points)
        point = Point<3>(point[0], point[1] * std::cos(point[2]), point[1] * std::sin(point[2]));
      settings.wall = {};
      settings.axisymmetric = true;
      expect_circle(scratch.write("c.x", plot3d_text({revolved})));
    }

    /// Starts a file with one zone, in millimetres. The zone and its base have the number 1.
    int start_cgns(const std::filesystem::path &path, const Grid &grid, const int cell_dimension,
                   const std::vector<cgsize_t> &sizes, const int n_coordinates = 3)
    {
      int file = 0;
      int index = 0;
      EXPECT_EQ(cg_open(path.c_str(), CG_MODE_WRITE, &file), CG_OK);
      cg_base_write(file, "Base", cell_dimension, n_coordinates, &index);
      cg_goto(file, 1, "end");
      cg_units_write(Kilogram, Millimeter, Second, Kelvin, Degree);
      cg_zone_write(file, 1, "Zone", sizes.data(), sizes.size() == 3 ? Unstructured : Structured,
                    &index);
      for (int d = 0; d < n_coordinates; ++d)
      {
        std::vector<double> values;
        for (const Point<3> &point : grid.points)
          values.push_back(point[d]);
        cg_coord_write(file, 1, 1, RealDouble, (std::string("Coordinate") + "XYZ"[d]).c_str(),
                       values.data(), &index);
      }
      return file;
    }

    void write_structured_cgns(const std::filesystem::path &path)
    {
      const int file =
          start_cgns(path, polar_grid(-pi / 2, pi / 2, {-1, 1}), 3, {13, 9, 2, 12, 8, 1, 0, 0, 0});
      const std::array<cgsize_t, 6> range = {{1, 1, 1, 13, 1, 2}};
      int index = 0;
      cg_boco_write(file, 1, 1, "Patch", BCWallViscousIsothermal, PointRange, 2, range.data(),
                    &index);
      cg_close(file);
    }

    /// The wall is given by its elements, or else by its vertices.
    void write_unstructured_cgns(const std::filesystem::path &path, const bool by_elements)
    {
      const int file = start_cgns(path, polar_grid(0, pi / 2), 2, {13 * 9, 12 * 8, 0});
      std::vector<cgsize_t> cells;
      std::vector<cgsize_t> lines;
      for (cgsize_t first = 1; first < 13 * 8; ++first)
      {
        if (first % 13 != 0)
          cells.insert(cells.end(), {first, first + 1, first + 14, first + 13});
        if (first < 13)
          lines.insert(lines.end(), {first, first + 1});
      }
      int index = 0;
      cg_section_write(file, 1, 1, "Cells", QUAD_4, 1, 96, 0, cells.data(), &index);
      cg_section_write(file, 1, 1, "Lines", BAR_2, 97, 108, 0, lines.data(), &index);
      const std::array<cgsize_t, 2> range = {{97, 108}};
      cg_boco_write(file, 1, 1, "Patch", BCWall, by_elements ? PointRange : PointList,
                    by_elements ? 2 : 24, by_elements ? range.data() : lines.data(), &index);
      if (by_elements)
        cg_boco_gridlocation_write(file, 1, 1, index, EdgeCenter);
      cg_close(file);
    }

    TEST_F(Wall, CgnsInAdfAndHdf5)
    {
      const std::filesystem::path path = scratch.folder / "grid.cgns";
      for (const int type : {CG_FILE_ADF, CG_FILE_HDF5})
        for (const int layout : {0, 1, 2})
        {
          SCOPED_TRACE(std::to_string(type) + ", " + std::to_string(layout));
          std::filesystem::remove(path);
          cg_set_file_type(type);
          layout == 0 ? write_structured_cgns(path) : write_unstructured_cgns(path, layout == 1);
          EXPECT_THAT(expect_circle(path).warnings, Contains(HasSubstr("Wall is \"Patch\"")));
          EXPECT_EQ(read_mesh_file(path).unit, "mm");
          std::filesystem::resize_file(path, std::filesystem::file_size(path) / 2);
          EXPECT_THAT(refused(path), AllOf(HasSubstr("grid.cgns"), HasSubstr("again")));
        }
    }

    TEST_F(Wall, CgnsDeclaresItsAxisAndItsScale)
    {
      const std::filesystem::path path = scratch.folder / "grid.cgns";
      const int file = start_cgns(path, polar_grid(0, pi / 2), 2, {13, 9, 12, 8, 0, 0}, 2);
      const std::array<float, 2> origin = {{0, 0}};
      const std::array<float, 2> axis = {{1, 0}};
      ASSERT_EQ(cg_axisym_write(file, 1, origin.data(), axis.data()), CG_OK);
      for (const int coordinate : {1, 2})
      {
        const std::array<double, 2> scale_and_offset = {{40, coordinate == 1 ? 7. : 0.}};
        cg_goto(file, 1, "Zone_t", 1, "GridCoordinates_t", 1, "DataArray_t", coordinate, "end");
        cg_dataclass_write(NormalizedByDimensional);
        ASSERT_EQ(cg_conversion_write(RealDouble, scale_and_offset.data()), CG_OK);
      }
      cg_close(file);
      EXPECT_EQ(read_mesh_file(path).axis, 0);
      expect_circle(path, 40, {7, 0, 0});
    }

    TEST_F(Wall, EveryWayOfCgnsToNameTheWallOfASolidBlock)
    {
      const std::filesystem::path path = scratch.folder / "grid.cgns";
      const std::array<cgsize_t, 6> vertices = {{1, 1, 1, 13, 1, 3}};
      const std::array<cgsize_t, 6> faces = {{1, 1, 1, 12, 1, 2}};
      for (const std::string way : {"nothing", "faces", "its own type", "a family's path"})
      {
        SCOPED_TRACE(way);
        const int file =
            start_cgns(path, polar_grid(0, pi / 2, {-1, 0, 1}), 3, {13, 9, 3, 12, 8, 2, 0, 0, 0});
        const bool defers = way == "a family's path";
        int index = 0;
        cg_family_write(file, 1, "Group", &index);
        cg_fambc_write(file, 1, 1, "Type", defers ? BCWallViscous : BCFarfield, &index);
        if (way != "nothing")
        {
          cg_boco_write(file, 1, 1, "Patch", defers ? FamilySpecified : BCWallViscous, PointRange,
                        2, way == "faces" ? faces.data() : vertices.data(), &index);
          cg_goto(file, 1, "Zone_t", 1, "ZoneBC_t", 1, "BC_t", 1, "end");
          way == "faces" ? cg_gridlocation_write(JFaceCenter)
                         : cg_famname_write(defers ? "/Base/Group" : "Group");
        }
        cg_close(file);
        EXPECT_EQ(expect_circle(path).nodes.size(), 39U);
      }
    }

    TEST_F(Wall, OutlinesAndSolidsFromCad)
    {
      const std::string cad = "SetFactory(\"OpenCASCADE\");";
      const std::string arc = cad + "Circle(1) = {0, 0, 0, 25, Pi / 2, Pi};";
      settings.axisymmetric = true;
      expect_circle(saved(arc, "nose.step"), 25);
      EXPECT_EQ(read_mesh_file(scratch.folder / "nose.step").unit, "mm");
      expect_circle(saved(cad + "Sphere(1) = {5, 1, 2, 25};", "ball.stp"), 25, {5, 1, 2});
      const std::string shell = "Extrude{{1, 0, 0}, {0, 0, 0}, 2 * Pi}{Curve{1};}";
      expect_circle(saved(arc + shell + "Translate{5, 1, 2}{Surface{:};}", "shell.step"), 25,
                    {5, 1, 2});
      EXPECT_THAT(refused(saved(cad + "Box(1) = {0, 0, 0, 1, 1, 1};", "box.step")),
                  HasSubstr("neither a body of revolution"));
      EXPECT_THAT(refused(saved(cad + quarter, "domain.step")), HasSubstr("hollow"));
      settings.direction = {0, -1, 0};
      expect_circle(saved(arc, "nose.step"), 25);
      settings.axisymmetric = false;
      expect_circle(saved(cad + "Disk(1) = {0, 0, 0, 25};", "disk.step"), 25);
      EXPECT_THAT(refused(scratch.write("cut.step", "ISO-10303-21;\nHEADER;\n")),
                  HasSubstr("cut.step"));
    }

    TEST_F(Wall, AnIgesFileDeclaresItsUnit)
    {
      // One circular arc about the origin, from (0, 2) to (-2, 0), in inches.
      std::ostringstream text;
      const auto line = [&](const std::string &contents, const char section, const int number)
      {
        text << std::left << std::setw(72) << contents << section << std::right << std::setw(7)
             << number << "\r\n";
      };
      line("A nose", 'S', 1);
      // An accent takes one byte, and the name of the unit runs on into the next line.
      line("1H,,1H;,20HNase f\xFCr die Sonde 2,1Ha,1Ha,1Ha,32,38,6,308,15,1Ha,1.,1,4HIN", 'G', 1);
      line("CH,1,0.01,15H20200101.000000,1.E-07,2.,1Ha,1Ha,11,0;", 'G', 2);
      line("     100       1       0       0       0       0       0       000000000", 'D', 1);
      line("     100       0       0       1       0                               0", 'D', 2);
      line("100,0.,0.,0.,0.,2.,-2.,0.;" + std::string(45, ' ') + "1", 'P', 1);
      line("S      1G      2D      2P      1", 'T', 1);
      const std::filesystem::path path = scratch.write("nose.igs", text.str());
      expect_circle(path, 2);
      EXPECT_EQ(read_mesh_file(path).unit, "in");
    }

    TEST_F(Wall, GmshFilesWithParametricNodes)
    {
      for (const std::string version : {"2.2", "4.1"})
        for (const std::string binary : {"0", "1"})
        {
          SCOPED_TRACE(version + ", " + binary);
          expect_circle(saved(quarter + "Mesh.SaveParametric = 1; Mesh.MshFileVersion = " +
                              version + "; Mesh.Binary = " + binary + ";"));
        }
    }

    TEST_F(Wall, BinaryGmshGroupsMayShareAnEntityBesideHexahedra)
    {
      const auto bytes_of = [](const auto... numbers) {
        return (Plot3d{8, false, 3, false, false, false}.bytes_of(numbers) + ...);
      };
      std::string bytes = "$MeshFormat\n2.2 1 8\n" + bytes_of(1) + "\n$EndMeshFormat\n$Nodes\n8\n";
      for (int node = 0; node < 8; ++node)
        bytes += bytes_of(node + 1, double((node + 1) / 2 % 2), double(node / 2 % 2),
                          node < 4 ? 0. : 1.);
      // Each element follows its type, a count of 1 and two tags: its group, and the entity 1.
      bytes += "\n$EndNodes\n$Elements\n3\n" + bytes_of(3, 1, 2, 1, 7, 1, 1, 2, 3, 4) +
               bytes_of(3, 1, 2, 2, 8, 1, 5, 6, 7, 8) +
               bytes_of(5, 1, 2, 3, 9, 1, 1, 2, 3, 4, 5, 6, 7, 8) + "\n$EndElements\n";
      const RawMesh mesh = read_msh(scratch.write("a.msh", bytes));
      std::map<std::size_t, int> groups;
      for (const RawMesh::Block &block : mesh.blocks)
        for (const int group : block.groups)
          for (const std::size_t element : block.labels)
            groups[element] += mesh.groups[group].number;
      EXPECT_EQ(groups, (std::map<std::size_t, int>{{1, 7}, {2, 8}, {3, 9}}));
    }

    TEST_F(Wall, Su2MayHaveTextBetweenItsListsButNoUncountedRows)
    {
      const std::string text = read_text_file(saved(quarter, "a.su2"), "mesh", mesh_size_limit);
      const auto with = [&](const std::string &line)
      {
        return scratch.write(
            "b.su2", "A title\n" + std::string(text).insert(text.find("NPOIN"), line + "\n"));
      };
      expect_circle(with("Node coordinates"));
      EXPECT_THAT(refused(with("5 0 1 2")), HasSubstr("as long as it says"));
      EXPECT_THAT(read_su2(with("AOA_OFFSET= 5")).turn_of_flow, HasSubstr("AOA_OFFSET"));
      EXPECT_THAT(read_su2(with("AOS_OFFSET= 5")).turn_of_flow, HasSubstr("AOS_OFFSET"));
      EXPECT_EQ(read_su2(with("AOA_OFFSET= 0.0")).turn_of_flow, "");
    }

    TEST_F(Wall, Su2HasItsOwnTypesOfOrderTwo)
    {
      // One quadrilateral, whose nodes go row by row. Its first row is the wall.
      std::string text = "NDIME= 2\nNELEM= 1\n109 0 1 2 3 4 5 6 7 8\nNPOIN= 9\n";
      for (const double radius : {1., 1.5, 2.})
        for (const double angle : {0., pi / 4, pi / 2})
          text += number_text(-radius * std::cos(angle)) + " " +
                  number_text(radius * std::sin(angle)) + "\n";
      text += "NMARK= 1\nMARKER_TAG= wall\nMARKER_ELEMS= 1\n103 0 1 2\n";
      const RawMesh mesh = read_su2(scratch.write("a.su2", text));
      EXPECT_THAT(mesh.blocks.at(0).nodes, ::testing::ElementsAre(0, 2, 8, 6, 1, 5, 7, 3, 4));
      EXPECT_THAT(mesh.blocks.at(1).nodes, ::testing::ElementsAre(0, 2, 1));
    }

    TEST_F(Wall, CgnsPyramidsOfOrderTwo)
    {
      for (const auto &[type, n_nodes] : {std::pair(PYRA_13, 13), {PYRA_14, 14}})
      {
        const std::filesystem::path path = scratch.folder / (std::to_string(n_nodes) + ".cgns");
        const int file = start_cgns(path, polar_grid(0, pi / 2), 3, {13 * 9, 1, 0});
        std::vector<cgsize_t> nodes(n_nodes);
        std::iota(nodes.begin(), nodes.end(), 1);
        int index = 0;
        cg_section_write(file, 1, 1, "Cells", type, 1, 1, 0, nodes.data(), &index);
        cg_close(file);
        const RawMesh mesh = read_cgns(path);
        EXPECT_EQ(mesh.blocks.at(0).n_vertices, 5);
        EXPECT_EQ(mesh.blocks.at(0).n_nodes, n_nodes);
      }
    }

    TEST_F(Wall, AnotherProgramsFormatIsNamed)
    {
      for (const auto &[name, text, format] : std::vector<std::array<std::string, 3>>{
               {{"a.msh", std::string("(0 \"grid\")\n(2 2)\n(3010 (\0\1", 26), "Fluent"}},
               {{"points", "FoamFile\n{\n", "OpenFOAM"}},
               {{"a.dat", "# vtk DataFile Version 2.0\n", "VTK"}},
               {{"a.b8.ugrid", "1234", "AFLR3"}},
               {{"a.su2.gz", "\x1F\x8B", "compressed"}},
               {{"a.csv", "0,0\n1,1\n", "Geometry/Profile file"}},
               {{"a.abc", "words", "no known format"}}})
        EXPECT_THAT(refused(scratch.write(name, text)), AllOf(HasSubstr(name), HasSubstr(format)));
    }
  } // namespace
} // namespace mdgice::internal
