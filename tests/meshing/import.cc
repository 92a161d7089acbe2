#include "mesh/support.h"

#include <mdgice/base/text.h>
#include <mdgice/meshing/readers/sandbox.h>

#include <gmsh.h>

#include <random>

namespace mdgice::internal
{
  namespace
  {
    using ::testing::AllOf;
    using ::testing::HasSubstr;

    /// The half ring between the radii 1 and 3, in x < 0.
    const std::string ring = R"(
      Point(1) = {0, 0, 0}; Point(2) = {0, -1, 0, 0.4}; Point(3) = {-1, 0, 0, 0.4};
      Point(4) = {0, 1, 0, 0.4}; Point(5) = {0, 3, 0, 1}; Point(6) = {-3, 0, 0, 1};
      Point(7) = {0, -3, 0, 1}; Point(8) = {9, 9, 0};
      Circle(1) = {2, 1, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5};
      Circle(4) = {5, 1, 6}; Circle(5) = {6, 1, 7}; Line(6) = {7, 2};
      Curve Loop(1) = {1:6}; Plane Surface(1) = {1};
      Physical Curve("WALL", 7) = {1, 2}; Physical Curve("Outflow", 8) = {3, 6};
      Physical Curve("inflow", 9) = {4, 5}; Physical Surface("gas", 7) = {1};
      Physical Point("stray") = {8};
    )";

    /// The unit square in two triangles. The elements all name one entity, as converters write.
    const std::string square =
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
        "$PhysicalNames\n2\n1 1 \"inflow\"\n1 2 \"outflow\"\n$EndPhysicalNames\n"
        "$Nodes\n5\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 0.8 0.3 0\n$EndNodes\n"
        "$Elements\n6\n1 1 2 1 0 1 2\n2 1 2 2 0 2 3\n3 1 2 2 0 3 4\n4 1 2 1 0 4 1\n"
        "5 2 2 3 0 1 2 3\n6 2 2 3 0 1 4 3\n$EndElements\n";

    const std::string su2_square = "% a square\nNDIME= 2\nNELEM= 1\n9 0 1 2 3 0\n"
                                   "NPOIN= 4\n0 0 0\n1 0 1\n1 1 2\n0 1 3\nNMARK= 2\n"
                                   "MARKER_TAG= inflow\nMARKER_ELEMS= 2\n3 0 1\n3 3 0\n"
                                   "MARKER_TAG= outflow\nMARKER_ELEMS= 2\n3 1 2\n3 2 3\n";

    std::string replaced(std::string text, const std::string &from, const std::string &to)
    {
      for (std::size_t at = text.find(from); at != std::string::npos;
           at = text.find(from, at + to.size()))
        text.replace(at, from.size(), to);
      return text;
    }

    std::string utf16(const std::string &text)
    {
      std::string bytes = "\xFF\xFE";
      for (const char character : text)
        bytes += {character, '\0'};
      return bytes;
    }

    class Import : public ::testing::Test
    {
    protected:
      /// What Gmsh itself saves for a script.
      std::string saved(const std::string &script, const std::string &name = "saved.msh") const
      {
        gmsh::initialize(0, nullptr, false);
        gmsh::option::setNumber("General.Terminal", 0);
        gmsh::open(scratch.write("source.geo", script + "\n").string());
        gmsh::model::mesh::generate(3);
        gmsh::write((scratch.folder / name).string());
        gmsh::finalize();
        return read_bytes(scratch.folder / name, "mesh", mesh_size_limit);
      }

      template <int dim = 2>
      ImportedDomain<dim> read(const std::string &name, const std::string &bytes) const
      {
        return std::get<ImportedDomain<dim>>(import_mesh(scratch.write(name, bytes), settings));
      }

      std::string refused(const std::string &name, const std::string &bytes) const
      {
        return refusal([&] { import_mesh(scratch.write(name, bytes), settings); });
      }

      /// The kind and the shape of each patch, in any order.
      template <int dim>
      static std::multiset<std::string> patches(const ImportedDomain<dim> &mesh)
      {
        std::multiset<std::string> result;
        for (const BoundaryPatch<dim> &patch : mesh.domain.patches)
          result.insert(std::string(1, "iows"[int(patch.kind)]) +
                        (patch.frozen ? " frozen " : " ") + patch.shape->type());
        return result;
      }

      static void expect_ring(const ImportedDomain<2> &mesh, const double radius = 1,
                              const Point<2> &origin = {0, 0})
      {
        EXPECT_THAT(patches(mesh),
                    ::testing::ElementsAre("i ellipsoid", "o plane", "o plane", "w ellipsoid"));
        EXPECT_NEAR(mesh.nose_radius / radius, 1, 1e-8);
        EXPECT_LT((mesh.origin - origin).norm(), 1e-7 * radius);
        EXPECT_NEAR(volume(mesh.domain), 4 * pi, 2e-5);
      }

      Scratch scratch;
      ImportSettings settings;
    };

    TEST_F(Import, EveryFormatAndOrderGivesTheSameDomain)
    {
      expect_ring(read("ring.GEO", ring));
      expect_ring(read("ring.su2", saved(ring, "saved.su2")));
      int count = 0;
      for (const std::string cells :
           {"", "Reverse Surface{1};", "Recombine Surface{1};",
            "Recombine Surface{1}; Reverse Surface{1}; Physical Surface(\"again\") = {1};"})
        for (int order = 1; order <= 4; ++order, ++count)
        {
          const std::string options =
              cells + "Mesh.ElementOrder = " + std::to_string(order) +
              "; Mesh.Binary = " + std::to_string((count + count / 4) % 2) +
              "; Mesh.MshFileVersion = " + ((count / 2 + count / 8) % 2 ? "2.2;" : "4.1;");
          SCOPED_TRACE(options);
          const ImportedDomain<2> mesh = read("ring.msh", saved(ring + options));
          EXPECT_EQ(mesh.domain.curved_degree, order);
          expect_ring(mesh);
        }
      expect_ring(
          read("ring.msh", saved(ring + "Recombine Surface{1}; Mesh.ElementOrder = 2; "
                                        "Mesh.SecondOrderIncomplete = 1; Mesh.SaveAll = 1;")));
      expect_ring(
          read("ring.msh", saved(ring + "Mesh.ElementOrder = 2; Mesh.SecondOrderLinear = 1;")));
    }

    TEST_F(Import, AnyScalePositionAndDirection)
    {
      const std::string turned = ring +
                                 "Rotate{{0, 0, 1}, {0, 0, 0}, Atan2(4, -3)}{Surface{1};}\n" +
                                 "Translate{700, -200, 5}{Surface{1};} Mesh.ScalingFactor = 1e-5;";
      settings.direction = {-6, 8, 0};
      expect_ring(read("ring.msh", saved(turned)), 1e-5, {7e-3, -2e-3});
      settings.direction = {0.8, 0.6, 0};
      EXPECT_THAT(refused("ring.msh", saved(turned)), HasSubstr("Check Flow/Direction"));
    }

    TEST_F(Import, AGivenNoseRadiusIsTheUnit)
    {
      const std::string doubled = saved(ring + "Mesh.ScalingFactor = 2;");
      settings.nose_radius = 4;
      const ImportedDomain<2> halved = read("ring.msh", doubled);
      EXPECT_NEAR(volume(halved.domain), pi, 1e-5);
      EXPECT_THAT(halved.warnings, ::testing::ElementsAre(HasSubstr("reference length")));
      settings.nose_radius = 2e-3;
      expect_ring(read("millimetres.msh", doubled), 2e-3);
      settings.nose_radius = 100;
      EXPECT_THAT(refused("ring.msh", doubled), HasSubstr("Set Geometry/File unit"));
      expect_ring(read("radii.geo", ring), 100);
    }

    TEST_F(Import, GroupsGoByNameOrNumber)
    {
      const std::string mesh =
          saved(replaced(replaced(ring, "\"WALL\", ", ""), "inflow", "Far field"));
      EXPECT_THAT(read("ring.msh", mesh).warnings,
                  ::testing::ElementsAre(AllOf(HasSubstr("Inflow is \"Far field\" (9) within"),
                                               HasSubstr("Wall is 7 within (-1, -1) to (0, 1)"))));
      settings.wall = {"7"};
      settings.inflow = {"FAR_FIELD"};
      expect_ring(read("ring.msh", mesh));
      settings.frozen = {"9"};
      EXPECT_EQ(patches(read("ring.msh", mesh)).count("i frozen ellipsoid"), 1U);
      settings.symmetry = {"gas"};
      EXPECT_THAT(refused("ring.msh", mesh), HasSubstr("Boundaries/Symmetry names \"gas\""));
      settings.symmetry = {"7"};
      EXPECT_THAT(refused("ring.msh", mesh), HasSubstr("in both"));
      settings.wall = {};
      EXPECT_THAT(refused("ring.msh", mesh), HasSubstr("is curved"));
    }

    TEST_F(Import, AnAxisymmetricBodyKeepsItsAxis)
    {
      const std::string paraboloid = R"(
        For i In {0:12}
          Point(i + 1) = {5 + (i / 6)^2, i / 3, 0, 9};
        EndFor
        For i In {1:12}
          Line(i) = {i, i + 1}; Transfinite Curve{i} = 2;
        EndFor
        Point(20) = {9, 9, 0, 2}; Point(21) = {2, 9, 0, 2}; Point(22) = {2, 0, 0, 2};
        Line(13) = {13, 20}; Line(14) = {20, 21}; Line(15) = {21, 22}; Line(16) = {22, 1};
        Curve Loop(1) = {1:16}; Plane Surface(1) = {1};
        Physical Curve("wall") = {1:12}; Physical Curve("outflow") = {13};
        Physical Curve("inflow") = {14, 15}; Physical Surface("gas") = {1};)";
      EXPECT_THAT(
          read("body.geo", paraboloid).warnings,
          ::testing::ElementsAre(HasSubstr("Symmetry is \"curve 1\" within (2, 0) to (5, 0)")));
      settings.axisymmetric = true;
      const ImportedDomain<2> mesh = read("body.geo", paraboloid);
      EXPECT_THAT(patches(mesh),
                  ::testing::ElementsAre("i plane", "i plane", "o plane", "s plane", "w spline"));
      EXPECT_NEAR(mesh.nose_radius, 2, 4e-3);
      EXPECT_NEAR(mesh.origin[0], 5 + mesh.nose_radius, 1e-9);
      EXPECT_NEAR(volume(mesh.domain) * std::pow(mesh.nose_radius, 2), 63 - 32. / 3, 1e-4);
      EXPECT_EQ(initial_nodes(Mesh<2>(mesh.domain, 4)).col(1).minCoeff(), 0);
      EXPECT_THAT(refused("ring.geo", ring), HasSubstr("below the axis"));
    }

    TEST_F(Import, ABodyWithOneCornerKeepsIt)
    {
      const ImportedDomain<2> mesh = read("drop.geo", R"(
        Point(1) = {3, 0, 0, 0.4}; Point(2) = {-3, -4, 0}; Point(3) = {-3, 4, 0};
        Bezier(1) = {1, 2, 3, 1};
        Point(4) = {-5, -5, 0, 2}; Point(5) = {5, -5, 0, 2}; Point(6) = {5, 5, 0, 2};
        Point(7) = {-5, 5, 0, 2}; Line(2) = {4, 5}; Line(3) = {5, 6}; Line(4) = {6, 7};
        Line(5) = {7, 4}; Curve Loop(1) = {2:5}; Curve Loop(2) = {1}; Plane Surface(1) = {1, 2};
        Physical Curve("wall") = {1}; Physical Curve("inflow") = {2, 4, 5};
        Physical Curve("outflow") = {3}; Physical Surface("gas") = {1};)");
      EXPECT_EQ(patches(mesh).count("w spline"), 2U);
      // At its middle the Bezier curve has the speed 6 and the acceleration 36.
      EXPECT_NEAR(mesh.nose_radius, 1, 1e-3);
      EXPECT_NEAR(volume(mesh.domain) * std::pow(mesh.nose_radius, 2), 100 - 7.2, 1e-3);
    }

    TEST_F(Import, Tetrahedra)
    {
      for (const std::string order : {"1", "3"})
      {
        const auto shell =
            read<3>("shell.msh", saved(shell_script + "Mesh.ElementOrder = " + order + ";"));
        EXPECT_THAT(patches(shell), ::testing::ElementsAre("i ellipsoid", "o plane", "s plane",
                                                           "s plane", "w ellipsoid"));
        EXPECT_NEAR(shell.nose_radius, 1, 1e-9);
        EXPECT_LT(shell.origin.norm(), 1e-7);
        EXPECT_NEAR(volume(shell.domain), 26 * pi / 6, 1e-3);
      }
      const std::string extrusion =
          ring.substr(0, ring.find("Physical")) +
          "e[] = Extrude{0, 0, 1}{Surface{1}; Layers{1};}; Physical Volume(1) = {e[1]};"
          "Physical Surface(\"wall\") = {e[2], e[3]}; Physical Surface(\"inflow\") = {e[5], e[6]};"
          "Physical Surface(\"outflow\") = {e[4], e[7]}; Physical Surface(\"symmetry\") = {1, "
          "e[0]};";
      const auto cylinder = read<3>("cylinder.geo", extrusion);
      EXPECT_EQ(patches(cylinder).count("w ellipsoid"), 1U);
      EXPECT_NEAR(cylinder.nose_radius, 1, 1e-9);
      EXPECT_NEAR(volume(cylinder.domain), 4 * pi, 1e-4);
      EXPECT_THAT(refused("prisms.geo", replaced(extrusion, "Layers{1};", "Layers{2}; Recombine;")),
                  HasSubstr("prism"));

      // A leaning cylinder is of no known shape: its cells keep the form that Gmsh gave them.
      settings.nose_radius = 1;
      const auto leaning = read<3>("leaning.geo", replaced(extrusion, "{0, 0, 1}", "{0.5, 0, 1}"));
      EXPECT_EQ(patches(leaning).count("w frozen unknown"), 1U);
      EXPECT_NEAR(volume(leaning.domain), 4 * pi, 1e-2);
    }

    TEST_F(Import, TextIsReadAsPeopleSaveIt)
    {
      scratch.write("part.geo", ring);
      expect_ring(read("ring.geo", utf16("// a ring\r\nInclude \"part.geo\";")));
      for (const auto &[name, text] : {std::pair("a.msh", square), std::pair("a.su2", su2_square)})
        for (const std::string &variant :
             {text, "\xEF\xBB\xBF" + text, utf16(text), replaced(text, "\n", " \r\n\r\n"),
              replaced(text, " ", "\t"), replaced(text, " 1 0\n", " 0.1d1 +0.0E+00\n"),
              replaced(replaced(text, "Nodes", "NODES"), "NPOIN=", "npoin ="),
              text.substr(0, text.size() - 1),
              (name == std::string("a.msh") ? "$Comments\ncaf\xE9\n$EndComments\n"
                                            : "% caf\xE9\n") +
                  text})
        {
          const ImportedDomain<2> mesh = read(name, variant);
          EXPECT_THAT(patches(mesh),
                      ::testing::ElementsAre("i plane", "i plane", "o plane", "o plane"));
          EXPECT_EQ(mesh.domain.vertices, (std::vector<Point<2>>{{0, 0}, {1, 0}, {1, 1}, {0, 1}}));
          EXPECT_NEAR(volume(mesh.domain), 1, 1e-13);
        }
    }

    TEST_F(Import, FaultsAreNamedWithTheirPlace)
    {
      const auto with = [](const std::string &element)
      {
        return replaced(replaced(square, "$Elements\n6", "$Elements\n7"), "$EndEl",
                        element + "\n$EndEl");
      };
      for (const auto &[text, cause] : std::vector<std::pair<std::string, std::string>>{
               {with("7 2 2 3 0 2 3 1"),
                "element 7 at (0.666667, 0.333333) is a duplicate of element 5"},
               {with("7 2 2 3 0 1 2 5"), "element 7 at (0.6, 0.1) overlap: the mesh is folded"},
               {with("7 1 2 1 0 1 3"), "element 7 at (0.5, 0.5) lies between two cells"},
               {with("7 1 2 1 0 2 3"), "at (1, 0.5) is in the groups"},
               {with("7 2 2 3 0 1 2 9"), "Gmsh cannot read"},
               {replaced(with("7 4 2 3 0 1 2 3 5"), "0.3 0", "0.3 1"),
                "mixed dimensions: the 2D element 6 at"},
               {replaced(square, "4 0 1 0", "4 0.5 0.5 0"),
                "element 6 at (0.5, 0.5) is degenerate"},
               {replaced(square, "4 0 1 0", "4 0 1 0.5"), "out of the plane"},
               {replaced(square, "0.8", "0,8"), "line 15: \"0,8\" is ambiguous"},
               {replaced(square, "0.8", "nan"), "line 15: \"nan\" is not a finite"},
               {replaced(square, "$Nodes\n5", "$Nodes\n5000000000"),
                "line 16: the section $Nodes announces"},
               {replaced(square, "2.2 0", "1.0 0"), "format 1 cannot be read"},
               {saved(replaced(ring, "Physical Surface", "//")), "no triangles"},
               {saved(ring + "Mesh.ElementOrder = 5;"), "of order 5"},
               {"", "empty"}})
        EXPECT_THAT(refused("bad.msh", text), AllOf(HasSubstr("bad.msh"), HasSubstr(cause)));

      EXPECT_THAT(refused("bad.su2", replaced(su2_square, "3 3 0", "3 4 0")),
                  HasSubstr("line 14: there is no point 4"));
      EXPECT_THAT(refused("bad.su2", replaced(su2_square, "9 0", "10 0")),
                  HasSubstr("line 4: mixed dimensions"));
      EXPECT_THAT(refused("bad.geo", "\nPoint(1) = {0, 0;\n"),
                  AllOf(HasSubstr("line 2"), HasSubstr("syntax error")));
      EXPECT_THAT(refused("bad.cgns", "words"), HasSubstr("no known format"));
      std::filesystem::resize_file(scratch.write("huge.msh", square), mesh_size_limit + 1);
      EXPECT_THAT(refusal([&] { read_msh(scratch.folder / "huge.msh"); }),
                  HasSubstr("over the limit"));
    }

    TEST_F(Import, ThinCellsOfAScriptAreCurvedWithoutFolding)
    {
      const std::string layers = ring + "Transfinite Curve{1, 2, 4, 5} = 4;"
                                        "Transfinite Curve{3, -6} = 15 Using Progression 2; "
                                        "Transfinite Surface{1} = {2, 4, 5, 7};";
      expect_ring(read("ring.geo", layers));
      expect_ring(read("ring.msh", saved(layers)));
      EXPECT_THAT(refused("ring.msh", saved(layers + "Mesh.ElementOrder = 2;")),
                  HasSubstr("is folded"));
    }

    TEST_F(Import, TruncatedAndDamagedFilesAreRefused)
    {
      std::mt19937 random(6);
      for (const auto &[name, text] :
           {std::pair("a.su2", saved(ring, "saved.su2")),
            {"a.msh", saved(ring)},
            {"a.msh", saved(ring + "Mesh.Binary = 1;")},
            {"a.msh", saved(ring + "Mesh.Binary = 1; Mesh.MshFileVersion = 2.2;")}})
        for (std::size_t size = 20; size + 8 < text.size(); size += 1 + text.size() / 9)
        {
          EXPECT_THAT(refused(name, text.substr(0, size)), HasSubstr("truncated")) << size;
          std::string damaged = text;
          damaged[random() % text.size()] ^= 0x14;
          EXPECT_THAT(refused(name, damaged), ::testing::AnyOf(HasSubstr(name), "accepted"));
        }
    }

    TEST_F(Import, AScriptRunsNoCommandsAndChangesNoFiles)
    {
      const std::filesystem::path mark = scratch.folder / "mark";
      const std::string touch = "\"touch '" + mark.string() + "'\"";
      const std::string command = "SystemCall " + touch + ";\n";
      scratch.write("part.geo", command);
      scratch.write("part.msh", command);
      scratch.write("beside.geo.opt", command);
      for (const std::string &script :
           {command, "System " + touch + ";", "NonBlockingSystemCall " + touch + ";",
            std::string("Include \"part.geo\";"), std::string("Merge \"part.msh\";")})
        EXPECT_THAT(refused("a.geo", ring + script + "\n"), HasSubstr("shell command")) << script;
      EXPECT_THAT(refused("beside.geo", ring + "\n"), HasSubstr("shell command"));
      EXPECT_THAT(refused("part.msh", command), HasSubstr("not a Gmsh mesh"));
      scratch.write("square.msh.opt", command);
      EXPECT_EQ(refused("square.msh", square + command), "accepted");

      const std::filesystem::path notes = scratch.write("notes.txt", "mine");
      expect_ring(read("a.geo", ring + "Printf(\"x\") > \"notes.txt\"; "
                                       "Mesh 2; Save \"out.msh\";\n"));
      EXPECT_EQ(read_bytes(notes, "file", 9), "mine");
      EXPECT_FALSE(std::filesystem::exists(scratch.folder / "out.msh"));
      EXPECT_FALSE(std::filesystem::exists(mark));
    }

    TEST_F(Import, AMeshFromTheSandboxMustNameItsOwnPoints)
    {
      const auto with_node = [](const int node)
      {
        const auto read = [&] {
          return RawMesh{{{0, 0, 0}, {1, 0, 0}}, {}, {{1, 2, 2, {}, {1}, {0, node}}}};
        };
        return refusal([&] { read_in_sandbox(read, "a.msh", {"Gmsh", 5}); });
      };
      EXPECT_EQ(with_node(1), "accepted");
      EXPECT_THAT(with_node(2), HasSubstr("a.msh: Gmsh made a faulty mesh"));
      EXPECT_THAT(with_node(-1), HasSubstr("faulty mesh"));
    }

    TEST_F(Import, AScriptThatDoesNotEndWellIsRefused)
    {
      EXPECT_THAT(refused("a.geo", ring + "Exit;\n"), HasSubstr("Remove the command Exit"));
      EXPECT_THAT(refused("a.geo", "Include \"a.geo\";\n"), HasSubstr("a.geo"));
      const auto endless = scratch.write("a.geo", "For i In {1:1e15}\nEndFor\n");
      EXPECT_THAT(refusal([&] { read_geo(endless, 1); }), HasSubstr("limit of 1 s"));
    }
  } // namespace
} // namespace mdgice::internal
