#pragma once

#include <mdgice/physics/gas/real_gas.h>

#include <Sacado_Fad_SFad.hpp>

namespace mdgice
{
  /// The base of a gas that is given by formulas. The derived type supplies describe(), and, as a
  /// template on the number type, its temperature, pressure, viscosity and conductivity:
  ///
  ///     std::array<Number, 4> properties(const Number &density, const Number &energy) const;
  template <typename Derived>
  class GasFormula : public RealGas
  {
  public:
    internal::Expansion logarithm(const Property property, const double log_density,
                                  const double log_energy) const final
    {
      using Dual = Sacado::Fad::SFad<double, 2>;
      using Number = Sacado::Fad::SFad<Dual, 2>;
      const Number density = exp(Number(2, 0, Dual(2, 0, log_density)));
      const Number energy = exp(Number(2, 1, Dual(2, 1, log_energy)));
      const Number result =
          log(static_cast<const Derived &>(*this).properties(density, energy)[property]);
      return {result.val().val(),
              {{result.val().dx(0), result.val().dx(1)}},
              {{result.dx(0).dx(0), result.dx(0).dx(1), result.dx(1).dx(1)}}};
    }
  };
} // namespace mdgice
