#pragma once

#include <mdgice/mesh/solution.h>
#include <mdgice/physics/quantities.h>

#include <filesystem>
#include <map>

namespace mdgice
{
  /// By name, a value for each cell. An empty vector is left out.
  using CellValues = std::map<std::string, Vector>;

  /// Writes a solution for ParaView or VisIt, on curved Lagrange cells in double precision.
  template <int dim>
  void write_vtu(const std::filesystem::path &file, const Solution<dim> &solution,
                 const Quantities<dim> &quantities, const CellValues &cell_values = {});
} // namespace mdgice
