#pragma once

#include <mdgice/io/tables.h>
#include <mdgice/problems/assessment.h>

/// The tables of a wall beyond surface_table(), in the run's own frame.
namespace mdgice::internal
{
  template <int dim>
  Table boundary_layer_table(const Assessment<dim> &assessment);

  /// A row for each gauge. One that is off the wall has its measurements alone.
  template <int dim>
  Table gauge_table(const Run<dim> &run, const Assessment<dim> &assessment);

  /// The flow along the wall's normal at each of Run::profiles, one after another.
  Table profile_table(const Run<2> &run, const Assessment<2> &assessment);
} // namespace mdgice::internal
