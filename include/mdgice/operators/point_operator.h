#pragma once

#include <mdgice/base/types.h>

namespace mdgice::internal
{
  /// A residual as a function of interpolated values, at all quadrature points of a cell or face.
  /// `inputs` and `values` have a row per point, and `values` a column per equation.
  class PointOperator
  {
  public:
    virtual ~PointOperator() = default;

    virtual void evaluate(const Eigen::Ref<const Matrix> &inputs,
                          Eigen::Ref<Matrix> values) const = 0;

    /// `derivatives` has a row per value, the point running fastest, and a column per input.
    virtual void linearize(const Eigen::Ref<const Matrix> &inputs, Eigen::Ref<Matrix> values,
                           Eigen::Ref<Matrix> derivatives) const = 0;
  };
} // namespace mdgice::internal
