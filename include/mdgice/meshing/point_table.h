#pragma once

#include <mdgice/mesh/polyline.h>

#include <filesystem>

namespace mdgice::internal
{
  /// The points of a text file, as it lists them.
  struct PointTable
  {
    Polyline points;

    /// The line of the file on which each point stands.
    Indices lines;

    /// The unit that the header names: m (by default), cm, mm, in or ft.
    std::string unit;
  };

  /// Reads columns x and y, with any title, header, comments and separators. Throws InputError.
  PointTable read_point_table(const std::filesystem::path &path);
} // namespace mdgice::internal
