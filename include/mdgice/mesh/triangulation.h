#pragma once

// Include this to use the Triangulation and the DoFHandler of a Mesh. mesh.h only names them, since
// these headers take long to compile.

#include <mdgice/mesh/mesh.h>

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/grid/tria.h>

namespace mdgice::internal
{
  /// deal.II's number for the face of a simplex that has the vertices `corners`.
  template <int dim>
  unsigned int face_number(const Indices &corners);

  /// The vertices of a face of a simplex, in deal.II's order.
  template <int dim>
  Indices face_corners(unsigned int face);

  template <int dim>
  dealii::Point<dim> to_deal_ii(const Point<dim> &point)
  {
    dealii::Point<dim> result;
    for (int d = 0; d < dim; ++d)
      result[d] = point[d];
    return result;
  }
} // namespace mdgice::internal
