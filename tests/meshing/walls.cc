#include "wall_fixture.h"

#include <mdgice/base/text.h>

namespace mdgice::internal
{
  namespace
  {
    using ::testing::AllOf;
    using ::testing::Contains;
    using ::testing::HasSubstr;

    std::string named(const std::vector<std::string> &names)
    {
      std::string script = quarter + "Physical Surface(\"gas\", 1) = {1};";
      for (auto name = names.begin(); name != names.end(); ++name)
        script += "Physical Curve(\"" + *name + "\") " +
                  (std::find(names.begin(), name, *name) == name ? "=" : "+=") + " {" +
                  std::to_string(name - names.begin() + 1) + "};";
      return script;
    }

    const std::string usual = named({"wall", "outflow", "inflow", "symmetry"});

    TEST_F(Wall, GoesByTheUsualNamesOrByShape)
    {
      for (const std::vector<std::string> &names : std::vector<std::vector<std::string>>{
               {"Body", "outlet", "INLET", "axis"},
               {"isothermalWall", "far", "far", "SYM_1"},
               {"heat shield", "farfield", "farfield", "farfield"},
               {"b1", "b2", "b3", "b4"},
               {}})
        for (const bool axisymmetric : {false, true})
        {
          SCOPED_TRACE(join(names));
          settings.axisymmetric = axisymmetric;
          const std::filesystem::path path = saved(named(names));
          EXPECT_THAT(
              expect_circle(path).warnings,
              Contains(AllOf(HasSubstr("Boundaries/Wall is"), HasSubstr("(-1, 0) to (0, 1)"))));
          const Domain<2> domain = std::get<ImportedDomain<2>>(import_mesh(path, settings)).domain;
          std::multiset<std::pair<BoundaryKind, std::string>> patches;
          for (const BoundaryPatch<2> &patch : domain.patches)
            patches.emplace(patch.kind, patch.shape->type());
          EXPECT_EQ(patches, (decltype(patches){{BoundaryKind::inflow, "ellipsoid"},
                                                {BoundaryKind::outflow, "plane"},
                                                {BoundaryKind::wall, "ellipsoid"},
                                                {BoundaryKind::symmetry, "plane"}}));
        }
      EXPECT_TRUE(expect_circle(script(usual)).warnings.empty());
    }

    TEST_F(Wall, TheAxisIsTheSymmetryLineWhereverItLies)
    {
      settings.axisymmetric = true;
      const std::filesystem::path moved = script(usual + "Translate{5, 2, 0}{Surface{1};}");
      EXPECT_THAT(expect_circle(moved, 1, {5, 2, 0}).warnings,
                  Contains(HasSubstr("axis of revolution")));
      const auto cells = std::get<ImportedDomain<2>>(import_mesh(moved, settings));
      EXPECT_LT((cells.origin - Point<2>(5, 2)).norm(), 1e-7);
      EXPECT_EQ(initial_nodes(Mesh<2>(cells.domain, 2)).col(1).minCoeff(), 0);

      expect_circle(script(usual + "Rotate{{1, 0, 0}, {0, 0, 0}, Pi}{Surface{1};}"));
      settings.direction = {0, 0, -1};
      expect_circle(script(usual + "Rotate{{0, 1, 0}, {0, 0, 0}, Pi / 2}{Surface{1};}"));
      settings.direction = {-3, 4, 0};
      expect_circle(saved(quarter + "Rotate{{0, 0, 1}, {0, 0, 0}, Atan2(4, -3)}{Surface{1};}"));
      for (const Point<3> &direction : {Point<3>(-1, 0, 0), {0, -1, 0}, {1, 0.02, 0}, {0, 0, 1}})
      {
        settings.direction = direction;
        EXPECT_THAT(refused(script(usual)), HasSubstr("Flow/Direction"));
      }
      settings.direction = {-1, 0, 0};
      EXPECT_THAT(refused(script(named({"body", "far", "far", "far"}))),
                  HasSubstr("Flow/Direction"));
    }

    TEST_F(Wall, AClosedBodyEndsWhereItIsWidestAndTwoAreAmbiguous)
    {
      const std::string field =
          "SetFactory(\"OpenCASCADE\"); Rectangle(1) = {-9, -9, 0, 30, 18}; Mesh.MeshSizeMax = 0.1;"
          "Disk(2) = {1, 2, 0, 2}; BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;}";
      expect_circle(script(field), 2, {1, 2, 0});
      settings.direction = {1, 0.3, 0};
      expect_circle(script(field), 2, {1, 2, 0});

      settings.direction = {1, 0, 0};
      const std::filesystem::path two = script(
          field +
          "Disk(3) = {9, 0, 0, 1}; BooleanDifference{Surface{1}; Delete;}{Surface{3}; Delete;}");
      const std::string message = refused(two);
      EXPECT_THAT(message, AllOf(HasSubstr("within (8, -"), HasSubstr("set Boundaries/Wall = ")));
      const std::size_t end = message.find("\" within (8, ");
      const std::size_t start = message.rfind('"', end - 1) + 1;
      settings.wall = {message.substr(start, end - start)};
      expect_circle(two, 1, {9, 0, 0});
    }

    TEST_F(Wall, AnUnnamedPartOfTheWallIsNotDropped)
    {
      const std::string cylinder = R"(
        Point(1) = {0, 0, 0}; Point(2) = {-1, 0, 0}; Point(3) = {0, 1, 0}; Point(4) = {2, 1, 0};
        Point(5) = {2, 4, 0}; Point(6) = {-3, 0, 0}; Mesh.MeshSizeMax = 0.2;
        Circle(1) = {2, 1, 3}; Line(2) = {3, 4}; Line(3) = {4, 5}; Line(4) = {5, 6}; Line(5) = {6, 2};
        Curve Loop(1) = {1:5}; Plane Surface(1) = {1};)";
      EXPECT_EQ(body(script(cylinder)).body.pieces.size(), 3U);
      EXPECT_THAT(
          refused(
              script(cylinder + "Physical Curve(\"nose\") = {1}; Physical Curve(\"tube\") = {2};")),
          AllOf(HasSubstr("part of the wall"), HasSubstr("\"tube\" (2) within (0, 1) to (2, 1)")));
    }

    TEST_F(Wall, GmshFilesHoweverTheyWereSaved)
    {
      const auto partition = [] { gmsh::model::mesh::partition(3); };
      for (const std::string options : {"", "Mesh.PartitionCreateGhostCells = 1;",
                                        "Mesh.Binary = 1;", "Mesh.MshFileVersion = 2.2;"})
      {
        SCOPED_TRACE(options);
        const std::filesystem::path path = saved(usual + options, "saved.msh", partition);
        expect_circle(path);
        EXPECT_NEAR(area_of_cells(path), 2 * pi, 1e-4);
      }
      for (const auto &[options, name] : std::vector<std::pair<std::string, std::string>>{
               {"Mesh.SaveAll = 1; Mesh.MshFileVersion = 2.2;", "saved.msh"},
               {"Physical Surface(\"again\") = {1}; Mesh.MshFileVersion = 2.2; Mesh.ElementOrder = "
                "3;",
                "saved.msh"},
               {"Mesh.ElementOrder = 2;", "saved.su2"},
               {"Mesh.ElementOrder = 2; Recombine Surface{1};", "saved.su2"},
               {"Mesh.ElementOrder = 2; Recombine Surface{1}; Mesh.SecondOrderIncomplete = 1;",
                "saved.su2"}})
      {
        SCOPED_TRACE(options);
        const std::filesystem::path path = saved(usual + options, name);
        expect_circle(path);
        EXPECT_NEAR(area_of_cells(path), 2 * pi, 1e-4);
      }
      const std::filesystem::path scaled = script(usual + "Mesh.ScalingFactor = 0.001;");
      expect_circle(scaled, 1e-3);
      EXPECT_NEAR(std::get<ImportedDomain<2>>(import_mesh(scaled, settings)).nose_radius, 1e-3,
                  1e-10);
    }

    TEST_F(Wall, AMeshOneCellThickIsPlane)
    {
      const std::string groups = "Physical Volume(1) = {e[1]}; Physical Surface(\"wall\") = {e[2]};"
                                 "Physical Surface(\"sides\") = {1, e[0]};";
      for (const std::string cells :
           {"e[] = Extrude{0, 0, 0.2}{Surface{1}; Layers{1};};",
            "e[] = Extrude{0, 0, 0.2}{Surface{1}; Layers{1}; Recombine;};",
            "Recombine Surface{1}; e[] = Extrude{0, 0, 0.2}{Surface{1}; Layers{1}; Recombine;};"})
        for (const std::string name : {"saved.msh", "saved.su2"})
        {
          SCOPED_TRACE(cells + name);
          const std::filesystem::path path = saved(quarter + cells + groups, name);
          const std::vector<WallNode> nodes = expect_circle(path, 1, {0, 0, 0.1}).nodes;
          EXPECT_EQ(nodes.front().position[2], 0);
          EXPECT_EQ(nodes.back().position[2], 0.2);
          if (cells.find("Recombine") != std::string::npos)
          {
            EXPECT_NEAR(area_of_cells(path), 2 * pi, 1e-4);
          }
        }
      for (const std::string solid : {"Extrude{0.1, 0, 0.2}{Surface{1}; Layers{1};}",
                                      "Extrude{0, 0, 0.2}{Surface{1}; Layers{2};}"})
        EXPECT_FALSE(find_plane(read_mesh_file(saved(quarter + solid))));

      settings.axisymmetric = true;
      const std::filesystem::path wedge =
          saved(quarter + "Rotate{{1, 0, 0}, {0, 0, 0}, -0.04}{Surface{1};}"
                          "Extrude{{1, 0, 0}, {0, 0, 0}, 0.08}{Surface{1}; Layers{1}; Recombine;}");
      expect_circle(wedge);
      EXPECT_TRUE(find_plane(read_mesh_file(wedge)).value_or(MeshPlane()).is_wedge);
    }

    /// A body in a box of tetrahedra, which has these corners.
    std::string solid_around(const std::string &body,
                             const std::string &box = "-4, -4, -4, 9, 8, 8")
    {
      return "SetFactory(\"OpenCASCADE\");" + body + "Box(9) = {" + box + R"(};
        BooleanDifference{Volume{9}; Delete;}{Volume{1}; Delete;}
        wall() = Surface In BoundingBox{-2.9, -2.9, -2.9, 3.9, 2.9, 2.9};
        Physical Surface("body") = {wall()}; Physical Volume(1) = {Volume{:}};
        MeshSize{PointsOf{Surface{wall()};}} = 0.3; Mesh.MeshSizeMax = 3;)";
    }

    TEST_F(Wall, ASolidMeshGivesTheCurveThatSweepsItsWall)
    {
      const FileBody ball = body(saved(solid_around("Sphere(1) = {0.2, 0.3, 0.1, 1};")));
      EXPECT_TRUE(ball.body.axisymmetric);
      EXPECT_NEAR(ball.nose_radius(), 1, 1e-6);
      EXPECT_LT((ball.frame.in_file(ball.origin) - Point<3>(0.2, 0.3, 0.1)).norm(), 1e-6);
      EXPECT_GT(ball.nodes.size(), 50U);
      for (const WallNode &node : ball.nodes)
        EXPECT_NEAR(node.place[0], node.position[0] - 0.2, 1e-6);

      const FileBody capped =
          body(saved(solid_around("Sphere(2) = {0, 0, 0, 1}; Cylinder(3) = {0, 0, 0, 2, 0, 0, 1};"
                                  "BooleanUnion(1) = {Volume{2}; Delete;}{Volume{3}; Delete;};")));
      const std::vector<Body::Piece> &pieces = capped.body.pieces;
      ASSERT_EQ(pieces.size(), 2U);
      EXPECT_LT((pieces[1].points.front() - Point<2>(0, 1)).norm(), 1e-3);
      EXPECT_LT((pieces[1].points.back() - Point<2>(2, 1)).norm(), 1e-6);

      const FileBody rod =
          body(saved(solid_around("Cylinder(1) = {0, 0, -1, 0, 0, 2, 1};", "-4, -4, -1, 9, 8, 2")));
      EXPECT_FALSE(rod.body.axisymmetric);
      EXPECT_NEAR(rod.nose_radius(), 1, 1e-6);
    }

    TEST_F(Wall, NoOtherSolidPassesForABodyOfRevolutionOrAnExtrusion)
    {
      const std::string slab = "-4, -4, -1, 9, 8, 2";
      for (const std::string &solid :
           {solid_around("Sphere(1) = {0, 0, 0, 1}; Dilate{{0, 0, 0}, {1, 1, 1.01}}{Volume{1};}"),
            solid_around("Cylinder(1) = {0, 0, -1, 0, 0, 2, 1};"),
            solid_around("Cylinder(1) = {0, 0, -2, 0.1, 0, 4, 1};", slab),
            solid_around("Cone(1) = {0, 0, -1, 0, 0, 2, 1, 0.98};", slab)})
        EXPECT_THAT(refused(saved(solid)), HasSubstr("neither a body of revolution")) << solid;
    }
  } // namespace
} // namespace mdgice::internal
