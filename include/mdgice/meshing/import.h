#pragma once

#include <mdgice/mesh/domain.h>

#include <filesystem>
#include <optional>
#include <variant>

namespace mdgice
{
  /// What a mesh file does not say of itself.
  struct ImportSettings
  {
    /// The names or numbers of the groups of boundary faces of each kind. Letter case does not
    /// matter. An empty list stands for the group named like the list, if there is one.
    /// Other faces get their kind from the usual names, and in the plane from the shape.
    std::vector<std::string> inflow;
    std::vector<std::string> outflow;
    std::vector<std::string> wall;
    std::vector<std::string> symmetry;

    /// The groups whose nodes stay where they are. Their faces still need one of the four kinds.
    std::vector<std::string> frozen;

    /// The direction of the flow, of any length.
    Point<3> direction = Point<3>::UnitX();

    /// Whether a mesh of the half plane y >= 0 stands for a body of revolution about the x axis.
    bool axisymmetric = false;

    /// In the file's units. By default, the wall's radius of curvature at its most upstream point.
    std::optional<double> nose_radius;
  };

  /// A user's mesh in nose radii. The file's coordinates are origin + nose_radius * x.
  template <int dim>
  struct ImportedDomain
  {
    Domain<dim> domain;

    /// One for a mesh without a wall, unless a radius was given.
    double nose_radius = 1;

    /// One nose radius downstream of the wall's most upstream point, so that a cylinder or a
    /// sphere lies about the origin. Zero for a mesh without a wall; y is zero if axisymmetric.
    Point<dim> origin = Point<dim>::Zero();

    /// What the user should know, though it does not stop the run.
    std::vector<std::string> warnings;

    /// Whether `nose_radius` was given, and is not the radius of the wall's nose.
    bool has_other_radius = false;
  };

  /// The file decides the dimension.
  using ImportedMesh = std::variant<ImportedDomain<2>, ImportedDomain<3>>;

  /// Reads a Gmsh, SU2, CGNS or Plot3D mesh, or meshes a Gmsh script (.geo), and recovers the
  /// boundary's shapes from its nodes. Throws InputError.
  ImportedMesh import_mesh(const std::filesystem::path &path, const ImportSettings &settings);
} // namespace mdgice
