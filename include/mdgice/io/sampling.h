#pragma once

#include <mdgice/mesh/sampling.h>
#include <mdgice/physics/quantities.h>

#include <filesystem>

namespace mdgice
{
  /// Writes samples as a table with the columns `cell`, the coordinates and the quantities.
  template <int dim>
  void write_csv(const std::filesystem::path &file, const std::vector<Sample<dim>> &samples,
                 const Quantities<dim> &quantities);
} // namespace mdgice
