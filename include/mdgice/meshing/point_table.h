#pragma once

#include <mdgice/mesh/polyline.h>
#include <mdgice/meshing/frame.h>

#include <filesystem>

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

    /// Whether the file has a radius or a solid, and so a body of revolution.
    bool is_revolved = false;

    Frame frame;
  };

  /// Reads two columns, with any title, header, comments and separators. Throws InputError.
  PointTable read_point_table(const std::filesystem::path &path);

  /// The outline that a STEP or IGES file draws, about the coordinate axis that is nearest to the
  /// flow's `direction`. Throws InputError.
  PointTable read_cad_outline(const std::filesystem::path &path, const Point<3> &direction);
} // namespace mdgice::internal
