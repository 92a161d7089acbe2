#include <mdgice/aero/wall_trends.h>
#include <mdgice/mesh/polyline.h>
#include <mdgice/physics/gas/gas_dynamics.h>

#include <Eigen/Cholesky>

namespace mdgice::internal
{
  namespace
  {
    /// The length of the circular arc between two points that has their normals.
    template <int dim>
    double arc_between(const WallPoint<dim> &first, const WallPoint<dim> &second)
    {
      const double sine = std::min(1., (first.normal - second.normal).norm() / 2);
      return (first.position - second.position).norm() * (sine > 0 ? std::asin(sine) / sine : 1);
    }

    std::vector<double> walked_lengths(const std::vector<WallPoint<2>> &wall,
                                       const WallPoint<2> &stagnation)
    {
      std::vector<double> lengths(wall.size());
      std::size_t nearest = 0;
      for (std::size_t index = 1; index < wall.size(); ++index)
      {
        lengths[index] = lengths[index - 1] + arc_between(wall[index - 1], wall[index]);
        if (arc_between(wall[index], stagnation) < arc_between(wall[nearest], stagnation))
          nearest = index;
      }
      // The walk keeps the gas on its left.
      const double origin =
          lengths[nearest] +
          std::copysign(arc_between(wall[nearest], stagnation),
                        cross(stagnation.position - wall[nearest].position, stagnation.normal));
      for (double &length : lengths)
        length -= origin;
      return lengths;
    }
  } // namespace

  template <int dim>
  std::vector<double> arc_lengths(const std::vector<WallPoint<dim>> &wall,
                                  const WallPoint<dim> &stagnation, const Flow &flow)
  {
    std::vector<double> lengths(wall.size());
    if constexpr (dim == 2)
      lengths = walked_lengths(wall, stagnation);
    else
      for (std::size_t index = 0; index < wall.size(); ++index)
        lengths[index] = arc_between(wall[index], stagnation);
    if (flow.axisymmetric)
      for (double &length : lengths)
        length = std::abs(length);
    return lengths;
  }

  /// By Bernoulli's law, p = p_0 - rho_0 (gradient s)^2 / 2 + O(s^4).
  template <int dim>
  std::optional<double> velocity_gradient(const std::vector<WallPoint<dim>> &wall,
                                          const WallPoint<dim> &stagnation, const Flow &flow)
  {
    // The fit takes the wall out to where the pressure has fallen by this fraction.
    constexpr double fitted_fall = 0.02;
    double reach = std::numeric_limits<double>::infinity();
    for (const WallPoint<dim> &point : wall)
      if (point.pressure < (1 - fitted_fall) * stagnation.pressure)
        reach = std::min(reach, arc_between(point, stagnation));

    Eigen::Matrix3d gram = Eigen::Matrix3d::Zero();
    Point<3> moments = Point<3>::Zero();
    for (const WallPoint<dim> &point : wall)
      if (const double square = std::pow(arc_between(point, stagnation) / reach, 2); square <= 1)
      {
        const Point<3> powers(1, square, square * square);
        gram += point.area * powers * powers.transpose();
        moments += point.area * point.pressure * powers;
      }
    const double fall = -gram.ldlt().solve(moments)[1] / (reach * reach);
    if (!(fall > 0))
      return {};
    return std::sqrt(2 * fall / pitot_state(flow).density);
  }

  template std::vector<double> arc_lengths(const std::vector<WallPoint<2>> &, const WallPoint<2> &,
                                           const Flow &);
  template std::vector<double> arc_lengths(const std::vector<WallPoint<3>> &, const WallPoint<3> &,
                                           const Flow &);
  template std::optional<double> velocity_gradient(const std::vector<WallPoint<2>> &,
                                                   const WallPoint<2> &, const Flow &);
  template std::optional<double> velocity_gradient(const std::vector<WallPoint<3>> &,
                                                   const WallPoint<3> &, const Flow &);
} // namespace mdgice::internal
