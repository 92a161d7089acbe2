#pragma once

#include <mdgice/physics/gas/expansion.h>

#include <cmath>

namespace mdgice::internal
{
  /// The turbulence model of Spalart and Allmaras at one point, without its trip terms. It has the
  /// negative branch of Allmaras, Johnson and Spalart (ICCFD7-1902, 2012). Its `variable` is a
  /// kinematic viscosity.
  template <typename Number>
  class SpalartAllmaras
  {
  public:
    /// Over the freestream's kinematic viscosity.
    static constexpr double entering_ratio = 4;

    /// For heat, and for species.
    static constexpr double prandtl_number = 0.9;

    SpalartAllmaras(const Number &density, const Number &viscosity, const Number &variable)
        : density(density)
        , viscosity(viscosity)
        , variable(variable)
        , chi(density * variable / viscosity)
        , cube(chi * chi * chi)
    {
    }

    Number eddy_viscosity() const { return chi > 0 ? Number(viscosity * chi * damping()) : 0.; }

    /// The flux of the density times the variable, for a unit gradient of the variable.
    Number diffusivity() const
    {
      return viscosity / sigma * (1. + (chi > 0 ? chi : Number(chi * (16. + cube) / (16. - cube))));
    }

    /// Production less destruction and the terms that are no divergence, over the variable's
    /// `unit`. `square` is the variable's gradient, in that unit, times itself, and `with_density`
    /// the same times the gradient of ln rho.
    Number source(const Number &vorticity, const Number &distance_squared, const Number &square,
                  const Number &with_density, const double unit) const
    {
      const Number decay = variable / distance_squared;
      const Number rate = chi > 0 ? growth_rate(vorticity, decay)
                                  : Number(cb1 * (1 - ct3) * vorticity + cw1 * decay);
      return density * (variable / unit * rate + cb2 / sigma * unit * square) -
             diffusivity() * with_density;
    }

  private:
    static constexpr double cb1 = 0.1355;
    static constexpr double cb2 = 0.622;
    static constexpr double sigma = 2. / 3;
    static constexpr double kappa = 0.41;
    static constexpr double cw1 = cb1 / (kappa * kappa) + (1 + cb2) / sigma;
    static constexpr double cw2 = 0.3;
    static constexpr double cw3_to_the_sixth = 64;
    static constexpr double cv1 = 7.1;
    static constexpr double cv2 = 0.7;
    static constexpr double cv3 = 0.9;
    static constexpr double ct3 = 1.2;

    static Number sixth_power(const Number &base)
    {
      const Number square = base * base;
      return square * square * square;
    }

    /// f_v1.
    Number damping() const { return cube / (cube + cv1 * cv1 * cv1); }

    Number growth_rate(const Number &vorticity, const Number &decay) const
    {
      using std::cbrt;
      using std::sqrt;
      constexpr double largest_ratio = 10;
      const Number inner = decay / (kappa * kappa);
      Number excess = inner * (1. - chi / (1. + chi * damping()));
      if (excess < -cv2 * vorticity)
        excess = Number(vorticity * (cv2 * cv2 * vorticity + cv3 * excess) /
                        ((cv3 - 2 * cv2) * vorticity - excess));
      const Number strain = vorticity + excess;
      const Number r = inner < largest_ratio * strain ? Number(inner / strain) : largest_ratio;
      const Number g = r + cw2 * (sixth_power(r) - r);
      const Number fw =
          g * sqrt(cbrt((1 + cw3_to_the_sixth) / (sixth_power(g) + cw3_to_the_sixth)));
      return cb1 * strain - cw1 * fw * decay;
    }

    Number density;
    Number viscosity;
    Number variable;
    Number chi;
    Number cube;
  };
} // namespace mdgice::internal
