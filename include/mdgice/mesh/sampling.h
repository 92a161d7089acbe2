#pragma once

#include <mdgice/mesh/solution.h>

#include <optional>

namespace mdgice
{
  /// The solver's fields at one point, in the solver's units.
  template <int dim>
  struct Sample
  {
    int cell;

    /// The point's coordinates on the unit simplex.
    Point<dim> reference;
    Point<dim> position;
    Vector fields;
  };

  /// The solution at a point, unless that lies outside the mesh.
  template <int dim>
  std::optional<Sample<dim>> sample_point(const Solution<dim> &solution, const Point<dim> &point);

  /// The solution on a straight line, from `start` to `end`. Each passage through a cell, however
  /// thin, gets `points_per_cell` evenly spaced points, its two ends included. Parts of the line
  /// outside the mesh get none; where it runs along a face, one of the two cells is taken.
  template <int dim>
  std::vector<Sample<dim>> sample_line(const Solution<dim> &solution, const Point<dim> &start,
                                       const Point<dim> &end, int points_per_cell = 21);
} // namespace mdgice
