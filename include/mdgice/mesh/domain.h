#pragma once

#include <mdgice/mesh/shape.h>

#include <array>

namespace mdgice
{
  enum class BoundaryKind
  {
    inflow,
    outflow,
    wall,
    symmetry,

    /// A fitted shock, with the inflow's state ahead of it. Only the conservative form has one.
    shock
  };

  /// Boundary faces of one kind on one smooth shape. Nodes slide within a patch; those that two
  /// patches share stay on both, so corners stay.
  template <int dim>
  struct BoundaryPatch
  {
    std::string name;
    BoundaryKind kind = BoundaryKind::inflow;
    ShapePointer<dim> shape;

    /// The vertices of each face, in any order.
    std::vector<std::array<int, dim>> faces;

    /// Whether the nodes stay where they are.
    bool frozen = false;
  };

  /// The simplices from which a computation starts, in the solver's units of length.
  template <int dim>
  struct Domain
  {
    std::vector<Point<dim>> vertices;

    /// The vertices of each cell, positively oriented.
    std::vector<std::array<int, dim + 1>> cells;

    /// Every boundary face belongs to exactly one patch.
    std::vector<BoundaryPatch<dim>> patches;

    /// For cells that are curved from the start: the Lagrange nodes of `curved_degree` of each
    /// cell, a row each, the first reference coordinate running fastest. Empty for straight cells.
    std::vector<Matrix> curved_cells;
    int curved_degree = 1;
  };
} // namespace mdgice
