#pragma once

#include <mdgice/base/errors.h>
#include <mdgice/fe/quadrature.h>
#include <mdgice/mesh/curving.h>
#include <mdgice/mesh/validity.h>
#include <mdgice/meshing/import.h>

#include <gmock/gmock.h>

#include <fstream>

namespace mdgice::internal
{
  /// A folder that goes with the test.
  class Scratch
  {
  public:
    Scratch()
    {
      std::string name = ::testing::TempDir() + "mdgice m\u00e9sh XXXXXX";
      folder = mkdtemp(name.data());
    }

    Scratch(const Scratch &) = delete;
    Scratch &operator=(const Scratch &) = delete;
    ~Scratch() { std::filesystem::remove_all(folder); }

    std::filesystem::path write(const std::string &name, const std::string &bytes) const
    {
      std::ofstream(folder / name, std::ios::binary) << bytes;
      return folder / name;
    }

    std::filesystem::path folder;
  };

  template <int dim>
  ImportedDomain<dim> import_script(const std::string &script, const ImportSettings &settings = {})
  {
    return std::get<ImportedDomain<dim>>(import_mesh(Scratch().write("a.geo", script), settings));
  }

  /// The message of the InputError that `work` throws.
  template <typename Work>
  std::string refusal(const Work &work)
  {
    try
    {
      work();
    }
    catch (const InputError &error)
    {
      return error.what();
    }
    return "accepted";
  }

  template <int dim>
  double volume(const Mesh<dim> &mesh, const Matrix &nodes)
  {
    const Quadrature rule = simplex_quadrature(dim, dim * mesh.geometry_degree());
    const ShapeTable table = tabulate(mesh.geometry_degree(), rule.points);
    double sum = 0;
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
      sum +=
          rule.weights.dot(jacobian_determinants(table, nodes(mesh.cell_nodes(cell), Eigen::all)));
    return sum;
  }

  /// Of the valid mesh of degree 4 that fits the domain's shapes.
  template <int dim>
  double volume(const Domain<dim> &domain)
  {
    const Mesh<dim> mesh(domain, 4);
    return volume(mesh, initial_nodes(mesh));
  }

  /// A quarter of the upstream half of a spherical shell, between the radii 1 and 3.
  inline const std::string shell_script = R"(
    SetFactory("OpenCASCADE");
    Sphere(1) = {0, 0, 0, 3}; Sphere(2) = {0, 0, 0, 1}; Box(3) = {-4, 0, 0, 4, 4, 4};
    BooleanDifference(4) = {Volume{1}; Delete;}{Volume{2}; Delete;};
    BooleanIntersection(5) = {Volume{4}; Delete;}{Volume{3}; Delete;};
    e = 1e-3;
    wall() = Surface In BoundingBox{-1.1, -e, -e, e, 1.1, 1.1};
    out() = Surface In BoundingBox{-e, -e, -e, e, 4, 4};
    mirror() = Surface In BoundingBox{-4, -e, -e, e, e, 4};
    mirror() += Surface In BoundingBox{-4, -e, -e, e, 4, e};
    in() = Surface{:}; in() -= {wall(), out(), mirror()};
    Physical Surface("wall") = wall(); Physical Surface("outflow") = out();
    Physical Surface("symmetry") = mirror(); Physical Surface("inflow") = in();
    Physical Volume("gas") = {5};
    MeshSize{PointsOf{Volume{5};}} = 1.3; MeshSize{PointsOf{Surface{wall()};}} = 0.55;
  )";
} // namespace mdgice::internal
