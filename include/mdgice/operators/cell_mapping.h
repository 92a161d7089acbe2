#pragma once

#include <array>

namespace mdgice::internal
{
  /// The cofactors and the determinant of a Jacobian.
  template <int dim, typename Number>
  struct CellMapping
  {
    using Square = std::array<std::array<Number, dim>, dim>;

    explicit CellMapping(const Square &jacobian)
    {
      for (int i = 0; i < dim; ++i)
        for (int a = 0; a < dim; ++a)
          if constexpr (dim == 2)
            cofactors[i][a] = (i == a ? 1. : -1.) * jacobian[1 - i][1 - a];
          else
            cofactors[i][a] =
                jacobian[(i + 1) % 3][(a + 1) % 3] * jacobian[(i + 2) % 3][(a + 2) % 3] -
                jacobian[(i + 1) % 3][(a + 2) % 3] * jacobian[(i + 2) % 3][(a + 1) % 3];
      for (int a = 0; a < dim; ++a)
        determinant += jacobian[0][a] * cofactors[0][a];
    }

    Square cofactors;
    Number determinant = 0.;
  };
} // namespace mdgice::internal
