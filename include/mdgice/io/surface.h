#pragma once

#include <mdgice/aero/surface.h>

#include <filesystem>

namespace mdgice
{
  /// Writes the table that the program calls surface.csv. It has a column for the temperature
  /// unless the wall has one throughout.
  template <int dim>
  void write_csv(const std::filesystem::path &file, const Surface<dim> &surface);
} // namespace mdgice
