#pragma once

#include <mdgice/physics/physics.h>

#include <cmath>

namespace mdgice
{
  /// Burgers' equation y_t + (y^2 / 2)_x = mu y_xx on the plane (x, t). A sine wave on a constant
  /// level, imposed on inflow boundaries, steepens into a shock at t = 1/2.
  class Burgers : public Physics<2, 1, 1>
  {
  public:
    /// With `scaled_auxiliary`, sigma is the viscous flux over sqrt(mu).
    explicit Burgers(const double viscosity, const bool scaled_auxiliary = true)
        : viscosity(viscosity)
        , scale(scaled_auxiliary ? std::sqrt(viscosity) : 1)
    {
    }

    template <typename Number>
    Flux<Number> flux(const Fields<Number> &fields) const
    {
      Flux<Number> result;
      result[0][0] = 0.5 * fields[0] * fields[0] - scale * fields[1];
      result[0][1] = fields[0];
      return result;
    }

    template <typename Number>
    Auxiliary<Number> constitutive_law(const State<Number> & /*state*/,
                                       const Gradient<Number> &gradient) const
    {
      return {{viscosity / scale * gradient[0][0]}};
    }

    template <typename Number>
    Fields<Number> outside(const BoundaryKind kind, const Fields<Number> &inside,
                           const Direction<Number> &position,
                           const Direction<Number> & /*normal*/) const
    {
      if (kind == BoundaryKind::inflow)
        return {{wave(position[0]), inside[1]}};
      return inside;
    }

    /// The initial wave, carried unchanged through time.
    Vector first_guess(const Point<2> &position) const
    {
      return Point<2>(wave(position[0]), viscosity / scale * 2 * std::cos(2 * pi * position[0]));
    }

    double auxiliary_scale() const { return scale; }
    double viscous_length() const { return viscosity; }

    std::string equation_name(const int row) const
    {
      return row == 0 ? "conservation law" : "viscous flux";
    }

  private:
    template <typename Number>
    static Number wave(const Number &x)
    {
      using std::sin;
      return sin(2 * pi * x) / pi + 0.2;
    }

    double viscosity;
    double scale;
  };
} // namespace mdgice
