#include "wall_fixture.h"

#include <mdgice/geometry/wall_3d.h>
#include <mdgice/problems/blunt_body/body/meridians.h>

namespace mdgice::internal
{
  namespace
  {
    using ::testing::HasSubstr;

    const std::string cad = "SetFactory(\"OpenCASCADE\");";
    const std::string ellipsoid =
        cad + "Sphere(1) = {0, 0, 0, 1}; Dilate{{0, 0, 0}, {1, 1.5, 1}}{Volume{1};}";

    /// That with the semi-axes 1, 1.5 and 1, turned by `roll` about x.
    void expect_ellipsoid(const Meridians &body, const double degrees, const double roll = 0,
                          const Point<3> &centre = {0, 0, 0})
    {
      EXPECT_NEAR(body.sector * 180 / pi, degrees, 1e-9);
      EXPECT_NEAR(body.nose_radius(), 1, 3e-3);
      const Wall3d wall(body.curves, body.sector);
      const Point<3> major(0, std::cos(roll), std::sin(roll));
      const Tensor<3> form = Tensor<3>::Identity() + (1 / 2.25 - 1) * major * major.transpose();
      for (const double fraction : {0.02, 0.3, 0.7, 0.98})
        for (const double turn : {0.0, 0.13, 0.47, 0.9})
        {
          const Wall3d::Station station =
              wall.at(fraction * wall.typical().length(), turn * body.sector);
          const Tensor<3> axes = body.frame.rotation();
          const Point<3> point =
              body.frame.offset + body.nose_radius() * axes * station.point - centre;
          EXPECT_NEAR(point.dot(form * point), 1, 2e-4);
          EXPECT_LT((axes * station.normal - (form * point).normalized()).norm(), 1e-3);
        }
    }

    TEST_F(Wall, MeridiansFollowAnEllipsoid)
    {
      const RawMesh whole = read_mesh_file(script(ellipsoid), Meshing::surface);
      expect_ellipsoid(cut_meridians(whole, settings), 90);
      settings.direction = {-1, 0.2, 0};
      expect_ellipsoid(cut_meridians(whole, settings), 180);

      settings.direction = {1, 0, 0};
      const std::string moved =
          "Rotate{{1, 0, 0}, {0, 0, 0}, 0.4}{Volume{1};} Translate{3, 2, 1}{Volume{1};}";
      expect_ellipsoid(
          cut_meridians(read_mesh_file(saved(ellipsoid + moved, "a.step"), Meshing::surface),
                        settings),
          360, 0.4, {3, 2, 1});
    }

    TEST_F(Wall, MeridiansAreRefusedWhereTheyWouldMislead)
    {
      const std::string fin = "Box(2) = {-0.6, 0.6, 0.1, 1, 1, 0.04};"
                              "BooleanUnion{Volume{1}; Delete;}{Volume{2}; Delete;}";
      const RawMesh finned = read_mesh_file(script(ellipsoid + fin), Meshing::surface);
      EXPECT_THAT(refusal([&] { cut_meridians(finned, settings); }), HasSubstr("such as a fin"));
      const RawMesh coarse = read_mesh_file(
          saved(ellipsoid + "Physical Surface(\"wall\") = {Surface{:}}; Mesh.MeshSizeMax = 0.4;"));
      EXPECT_THAT(refusal([&] { cut_meridians(coarse, settings); }), HasSubstr("at order 4"));
    }
  } // namespace
} // namespace mdgice::internal
