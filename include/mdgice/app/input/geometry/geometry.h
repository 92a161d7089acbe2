#pragma once

#include <mdgice/aero/section.h>
#include <mdgice/app/input/freestream.h>
#include <mdgice/geometry/frame.h>
#include <mdgice/geometry/solved_outline.h>
#include <mdgice/problems/blunt_body/fitted/shock_fitting.h>
#include <mdgice/problems/general/shock_capturing.h>

#include <variant>

namespace mdgice::internal
{
  /// A domain in the solver's units. The user's coordinates are origin + length * x, in `frame`.
  template <int dim>
  struct Geometry
  {
    Domain<dim> domain;
    double length = 1;
    Point<dim> origin = Point<dim>::Zero();
    Frame frame;

    /// Those of a mesh file that gave only its wall. Their positions are in m.
    std::vector<WallNode> wall_nodes;

    /// For the screen.
    std::string description;

    /// The mesh or the profile from which it was made, if any.
    std::filesystem::path file;

    /// The plane domain from which it was extruded or revolved, if any.
    std::optional<std::pair<Domain<2>, ThirdDimension>> section;

    /// If the shock is fitted. The domain is then the first grid of its solver.
    std::optional<ShockFitting> fitting;

    /// If the shocks are captured. The domain then only outlines the gas.
    std::optional<ShockCapturing> capturing;

    SolvedOutline outline;

    /// See Run.
    std::optional<double> frontal_width;

    /// More lines for the screen.
    std::vector<std::string> notes;
  };

  using AnyGeometry = std::variant<Geometry<2>, Geometry<3>>;

  using Warnings = std::vector<std::string>;

  /// The domain around a body. This completes `freestream`: the Reynolds number may depend on the
  /// body's size, and the grid on the Reynolds number.
  AnyGeometry read_flow_geometry(Parameters &parameters, Freestream &freestream,
                                 std::vector<std::string> &warnings);

  /// Gives `geometry`, which has its length and origin, a way to solve its shock.
  void build_around_body(Parameters &parameters, const Body &body, Freestream &freestream,
                         Geometry<2> &geometry, Warnings &warnings);

  /// The space-time domain of Burgers' equation.
  Geometry<2> read_burgers_geometry(Parameters &parameters, std::vector<std::string> &warnings);
} // namespace mdgice::internal
