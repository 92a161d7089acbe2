#pragma once

#include <mdgice/physics/gas/expansion.h>

#include <vector>

namespace mdgice::internal
{
  /// Evenly spaced nodes.
  struct GridAxis
  {
    double first = 0;
    double last = 1;
    int count = 2;

    double step() const { return (last - first) / (count - 1); }
  };

  /// A product of natural cubic splines through values on a grid. It goes on as a straight line
  /// beyond each edge, and so has two continuous derivatives everywhere.
  class GridSpline
  {
  public:
    /// In `values`, y varies fastest.
    GridSpline(const GridAxis &x_axis, const GridAxis &y_axis, const std::vector<double> &values);

    Expansion operator()(double x, double y) const;

  private:
    GridAxis x_axis;
    GridAxis y_axis;

    /// Of the B-splines, of which each axis has two more than nodes.
    std::vector<std::vector<double>> coefficients;
  };
} // namespace mdgice::internal
