#pragma once

#include <mdgice/base/types.h>

namespace mdgice::internal
{
  /// The density and the internal energy per volume of conservative states, given as columns.
  inline Eigen::Array2Xd density_and_energy(const Matrix &states)
  {
    const Eigen::Index dim = states.rows() - 2;
    Eigen::Array2Xd result(2, states.cols());
    result.row(0) = states.row(0);
    result.row(1) = states.row(dim + 1).array() -
                    states.middleRows(1, dim).colwise().squaredNorm().array() / (2 * result.row(0));
    return result;
  }

  /// Zhang and Shu's limiter. It shrinks a cell's conservative `states`, a column per node, towards
  /// their `mean` until density and internal energy are at least `floors` at some points, or half
  /// the mean's if that is less. `shapes` has a row for each of these points.
  inline void limit_positivity(Eigen::Ref<Matrix> states, const Vector &mean, const Matrix &shapes,
                               const Eigen::Array2d &floors)
  {
    const Eigen::Array2d of_mean = density_and_energy(mean);
    // With a positive density the energy is concave, so that a chord bounds it from below.
    for (int quantity = 0; quantity < 2; ++quantity)
    {
      const double floor = std::min(floors[quantity], of_mean[quantity] / 2);
      const double least =
          density_and_energy(states.lazyProduct(shapes.transpose())).row(quantity).minCoeff();
      if (least >= floor)
        continue;
      states.colwise() -= mean;
      states *= (of_mean[quantity] - floor) / (of_mean[quantity] - least);
      states.colwise() += mean;
    }
  }
} // namespace mdgice::internal
