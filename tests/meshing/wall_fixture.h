#pragma once

#include "mesh/support.h"

#include <mdgice/problems/blunt_body/body/file_body.h>

#include <gmsh.h>

namespace mdgice::internal
{
  /// A quarter of the ring between the radii 1 and 3. Its curves are the wall, the outflow, the
  /// inflow and the axis.
  inline const std::string quarter = R"(
      Point(1) = {0, 0, 0}; Point(2) = {-1, 0, 0, 0.2}; Point(3) = {0, 1, 0, 0.2};
      Point(4) = {0, 3, 0, 0.7}; Point(5) = {-3, 0, 0, 0.7};
      Circle(1) = {2, 1, 3}; Line(2) = {3, 4}; Circle(3) = {4, 1, 5}; Line(4) = {5, 2};
      Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
    )";

  class Wall : public ::testing::Test
  {
  protected:
    /// What Gmsh saves for a script, after `more` has acted on the mesh.
    std::filesystem::path saved(
        const std::string &script, const std::string &name = "saved.msh",
        const std::function<void()> &more = [] {}) const
    {
      gmsh::initialize(0, nullptr, false);
      gmsh::option::setNumber("General.Terminal", 0);
      gmsh::open(scratch.write("source.geo", script + "\n").string());
      if (!is_surface_file(name) || name.find(".stl") != std::string::npos)
        gmsh::model::mesh::generate(3);
      more();
      gmsh::write((scratch.folder / name).string());
      gmsh::finalize();
      return scratch.folder / name;
    }

    std::filesystem::path script(const std::string &text) const
    {
      return scratch.write("a.geo", text + "\n");
    }

    FileBody body(const std::filesystem::path &path) const
    {
      const RawMesh mesh = read_mesh_file(path, Meshing::outline);
      if (is_surface_file(path) && mesh.is_outline)
        return body_of_table(outline_of_drawing(mesh, settings), {settings.axisymmetric, {}},
                             settings.direction);
      if (const std::optional<MeshPlane> plane = find_plane(mesh))
        return body_of_mesh(mesh, *plane, settings);
      if (auto swept = swept_body(mesh, find_wall_surface(mesh, settings), settings))
        return *swept;
      throw InputError("The wall is neither a body of revolution nor an extrusion.");
    }

    std::string refused(const std::filesystem::path &path) const
    {
      return refusal([&] { body(path); });
    }

    /// Returns the body, which must be the front of a circle, with its nodes in their places.
    FileBody expect_circle(const std::filesystem::path &path, const double radius = 1,
                           const Point<3> &centre = {0, 0, 0}) const
    {
      FileBody found = body(path);
      EXPECT_NEAR(found.nose_radius() / radius, 1, 2e-6);
      EXPECT_LT((found.frame.in_file(found.origin) - centre).norm(), 2e-6 * radius);
      EXPECT_LT((found.frame.axes.col(0) - settings.direction.normalized()).norm(), 1e-6);
      EXPECT_EQ(found.body.pieces.size(), 1U);
      EXPECT_EQ(found.body.pieces[0].shape->type(), "ellipsoid");
      EXPECT_NEAR(found.body.pieces[0].points.front()[1], settings.axisymmetric ? 0 : -1, 0.01);
      EXPECT_NEAR(found.body.pieces[0].points.back()[1], 1, 0.01);
      for (const WallNode &node : found.nodes)
      {
        EXPECT_NEAR(node.place.norm(), 1, 2e-6);
        EXPECT_NEAR(found.frame.in_plane(node.position)[0],
                    found.origin[0] + radius * node.place[0], 1e-5 * radius);
      }
      return found;
    }

    /// The solver can use the file's own cells too. Returns their area, in nose radii.
    double area_of_cells(const std::filesystem::path &path) const
    {
      return volume(std::get<ImportedDomain<2>>(import_mesh(path, settings)).domain);
    }

    Scratch scratch;
    ImportSettings settings;
  };
} // namespace mdgice::internal
