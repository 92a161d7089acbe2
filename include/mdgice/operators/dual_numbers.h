#pragma once

#include <Sacado_Fad_SFad.hpp>

namespace mdgice::internal
{
  /// A number with its derivatives in `n` directions.
  template <int n, typename Number = double>
  using Dual = Sacado::Fad::SFad<Number, n>;

  /// The same for many directions, padded to whole vector registers.
  template <int n>
  using WideDual = Dual<(n + 3) / 4 * 4>;

  /// The independent variable number `index`.
  template <typename DualType>
  DualType independent(const double value, const int index)
  {
    DualType variable = value;
    variable.fastAccessDx(index) = 1;
    return variable;
  }
} // namespace mdgice::internal
