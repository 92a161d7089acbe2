#pragma once

#include <mdgice/mesh/solution.h>
#include <mdgice/physics/quantities.h>

#include <filesystem>

namespace mdgice
{
  /// Writes a solution for ParaView or VisIt, on curved Lagrange cells in double precision.
  template <int dim>
  void write_vtu(const std::filesystem::path &file, const Solution<dim> &solution,
                 const Quantities<dim> &quantities);
} // namespace mdgice
