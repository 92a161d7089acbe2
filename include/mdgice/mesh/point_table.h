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

    /// The length of the table's unit in metres, if its header names one; otherwise 1.
    double unit = 1;
  };

  /// Reads columns x and y, with any title, header, comments and separators. Throws InputError.
  PointTable read_point_table(const std::filesystem::path &path);
} // namespace mdgice::internal
