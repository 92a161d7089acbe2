#pragma once

#include <Eigen/Core>

#include <vector>

namespace mdgice
{
  /// A position or a direction.
  template <int dim>
  using Point = Eigen::Matrix<double, dim, 1>;

  /// A linear map between directions.
  template <int dim>
  using Tensor = Eigen::Matrix<double, dim, dim>;

  using Vector = Eigen::VectorXd;
  using Matrix = Eigen::MatrixXd;

  /// Numbers of cells, nodes or unknowns.
  using Indices = std::vector<int>;

  constexpr double pi = 3.14159265358979323846;
} // namespace mdgice
