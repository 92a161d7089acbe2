#pragma once

#include <mdgice/geometry/frame.h>
#include <mdgice/mesh/polyline.h>

#include <filesystem>
#include <string>

namespace mdgice::internal
{
  /// The points of an outline as a file lists them, along the body's axis and across it.
  struct PointTable
  {
    Polyline points;

    /// The line of the file on which each point stands. Empty for a drawing.
    Indices lines;

    /// The step to which the coordinates were rounded.
    double tolerance = 0;

    /// That of the points: m, cm, mm, in or ft. Empty if the file names none.
    std::string unit;

    /// Whether they are ratios such as x/R instead.
    bool is_ratio = false;

    /// Whether the file has a radius or a CAD solid, and so a body of revolution.
    bool is_revolved = false;

    Frame frame;

    /// Whether the points are known to run from the nose along one side, however far from the axis
    /// they start.
    bool is_half = false;
  };

  /// Reads two columns, with any title, header, comments and separators. Throws InputError.
  PointTable read_point_table(const std::filesystem::path &path);
} // namespace mdgice::internal
