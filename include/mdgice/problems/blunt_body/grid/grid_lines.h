#pragma once

#include <mdgice/geometry/wall_curve.h>

namespace mdgice::internal
{
  /// The columns of a grid between a wall and a fitted shock. Every node lies on a grid line, a ray
  /// from the wall, and moves along it. So thin cells curve with the wall, and cannot shear. The
  /// coordinate `column` counts the columns, and `layer` the layers; both may be fractions.
  struct GridLines
  {
    /// For each edge of a column: the wall's arc length, and the grid line's angle as for
    /// normal_at().
    std::vector<double> arc_lengths;
    std::vector<double> angles;

    /// The edge that faces the wind.
    int nose = 0;

    int n_columns() const { return static_cast<int>(arc_lengths.size()) - 1; }
    double arc_length(double column) const;
    Point<2> direction(double column) const;

    /// The inverse of arc_length().
    double column_at(double arc_length) const;
    int edge_at(double arc_length) const;

    /// With each of the `marked` columns halved.
    GridLines split(const std::vector<bool> &marked) const;
  };

  /// Columns that follow the wall's curvature, end where it jumps, and grow gradually.
  /// `refinement` multiplies their number. Those at a jump have `jump_fraction` of the length that
  /// a curvature of that size gives. Columns also end at the `kinks`: arc lengths from the nose at
  /// which the wall's temperature has one.
  GridLines make_grid_lines(const WallCurve &wall, double angle_of_attack, double refinement,
                            double jump_fraction, const std::vector<double> &kinks = {});
} // namespace mdgice::internal
