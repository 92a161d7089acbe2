#include <mdgice/physics/gas/grid_spline.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    /// Solves c[i - 1] + 4 c[i] + c[i + 1] = 6 f[i], with no second difference at the end nodes.
    std::vector<double> spline_coefficients(const std::vector<double> &values)
    {
      const std::size_t n = values.size();
      std::vector<double> c(n + 2);
      std::vector<double> upper(n + 2);
      c[1] = values.front();
      for (std::size_t i = 2; i < n; ++i)
      {
        upper[i] = 1 / (4 - upper[i - 1]);
        c[i] = (6 * values[i - 1] - c[i - 1]) * upper[i];
      }
      c[n] = values.back();
      for (std::size_t i = n - 1; i > 1; --i)
        c[i] -= upper[i] * c[i + 1];
      c[0] = 2 * c[1] - c[2];
      c[n + 1] = 2 * c[n] - c[n - 1];
      return c;
    }

    /// The four B-splines that reach a point, from number `first` on.
    struct Basis
    {
      Basis(const GridAxis &axis, const double x)
      {
        // A division costs as much as ten products, and each state of a gas takes several of these.
        constexpr double sixth = 1. / 6;
        const double per_step = (axis.count - 1) / (axis.last - axis.first);
        const double place = (x - axis.first) * per_step;
        const double inside = place > 0 ? std::min(place, axis.count - 1.) : 0;
        first = std::min(static_cast<int>(inside), axis.count - 2);
        const double t = inside - first;
        const double s = 1 - t;
        value = {{s * s * s * sixth, 2. / 3 - t * t * (1 - t / 2), 2. / 3 - s * s * (1 - s / 2),
                  t * t * t * sixth}};
        slope = {{-s * s / 2, t * (1.5 * t - 2), s * (2 - 1.5 * s), t * t / 2}};
        curvature = {{s, 3 * t - 2, 3 * s - 2, t}};
        for (int i = 0; i < 4; ++i)
        {
          value[i] += (place - inside) * slope[i];
          slope[i] *= per_step;
          curvature[i] *= place == inside ? per_step * per_step : 0;
        }
      }

      int first;
      std::array<double, 4> value;
      std::array<double, 4> slope;
      std::array<double, 4> curvature;
    };

    double dot(const std::array<double, 4> &weights, const double *values)
    {
      return weights[0] * values[0] + weights[1] * values[1] + weights[2] * values[2] +
             weights[3] * values[3];
    }
  } // namespace

  GridSpline::GridSpline(const GridAxis &x_axis, const GridAxis &y_axis,
                         const std::vector<double> &values)
      : x_axis(x_axis)
      , y_axis(y_axis)
      , coefficients(x_axis.count + 2, std::vector<double>(y_axis.count + 2))
  {
    std::vector<std::vector<double>> rows;
    for (auto row = values.begin(); row != values.end(); row += y_axis.count)
      rows.push_back(spline_coefficients({row, row + y_axis.count}));
    for (int j = 0; j < y_axis.count + 2; ++j)
    {
      std::vector<double> column(x_axis.count);
      for (int i = 0; i < x_axis.count; ++i)
        column[i] = rows[i][j];
      column = spline_coefficients(column);
      for (int i = 0; i < x_axis.count + 2; ++i)
        coefficients[i][j] = column[i];
    }
  }

  Expansion GridSpline::operator()(const double x, const double y) const
  {
    const Basis along_x(x_axis, x);
    const Basis along_y(y_axis, y);
    Expansion result;
    for (int i = 0; i < 4; ++i)
    {
      const double *row = &coefficients[along_x.first + i][along_y.first];
      const double value = dot(along_y.value, row);
      const double slope = dot(along_y.slope, row);
      result.value += along_x.value[i] * value;
      result.slope[0] += along_x.slope[i] * value;
      result.slope[1] += along_x.value[i] * slope;
      result.curvature[0] += along_x.curvature[i] * value;
      result.curvature[1] += along_x.slope[i] * slope;
      result.curvature[2] += along_x.value[i] * dot(along_y.curvature, row);
    }
    return result;
  }
} // namespace mdgice::internal
