#include <mdgice/aero/outflow_suction.h>

namespace mdgice::internal
{
  namespace
  {
    /// The momentum rows are the weight times p n (1 - M^2)^2 where the Mach number M across the
    /// boundary is below 1. The other rows are zero, as on any outflow.
    class SuctionOperator : public PointOperator
    {
    public:
      explicit SuctionOperator(NavierStokes<2> physics)
          : physics(std::move(physics))
      {
      }

      void evaluate(const Eigen::Ref<const Matrix> &inputs,
                    Eigen::Ref<Matrix> values) const override
      {
        values.setZero();
        for (int point = 0; point < inputs.rows(); ++point)
          values.row(point).segment<2>(1) = force(inputs.row(point));
      }

      /// There are so few of these faces that central differences cost nothing.
      void linearize(const Eigen::Ref<const Matrix> &inputs, Eigen::Ref<Matrix> values,
                     Eigen::Ref<Matrix> derivatives) const override
      {
        constexpr double relative_step = 1e-6;
        evaluate(inputs, values);
        derivatives.setZero();
        for (int point = 0; point < inputs.rows(); ++point)
          for (int input = 0; input < inputs.cols(); ++input)
          {
            const Vector here = inputs.row(point);
            const double step = relative_step * (input < n_fields ? 1 : normal(here).norm());
            const Vector change = step * Vector::Unit(here.size(), input);
            const Point<2> slope = (force(here + change) - force(here - change)) / (2 * step);
            for (const int i : {0, 1})
              derivatives((1 + i) * inputs.rows() + point, input) = slope[i];
          }
      }

    private:
      static constexpr int n_fields = NavierStokes<2>::n_fields;

      /// The fields are followed by x, its derivative along the face, y and its derivative.
      static Point<2> normal(const Vector &inputs)
      {
        return {inputs[n_fields + 3], -inputs[n_fields + 1]};
      }

      Point<2> force(const Vector &inputs) const
      {
        // Enough to stop the drift, and too little to reach upstream of the runout.
        constexpr double weight = 0.01;
        const Primitive<2> gas = physics.primitive(inputs.data());
        const double pressure = physics.pressure(gas);
        const double speed =
            std::max(0., Point<2>(gas.velocity.data()).dot(normal(inputs).normalized()));
        const double mach_squared = std::pow(speed / physics.sound_speed(gas), 2);
        return weight * pressure * std::pow(std::max(0., 1 - mach_squared), 2) * normal(inputs);
      }

      NavierStokes<2> physics;
    };

    class EquationWithSuction : public Equation<2>
    {
    public:
      EquationWithSuction(std::shared_ptr<const Equation<2>> equation,
                          const NavierStokes<2> &physics)
          : plain(std::move(equation))
          , suction(physics)
      {
      }

      const PointOperator &boundary_operator(const BoundaryKind kind) const override
      {
        return kind == BoundaryKind::outflow ? suction : plain->boundary_operator(kind);
      }

      int n_states() const override { return plain->n_states(); }
      int n_fields() const override { return plain->n_fields(); }
      const PointOperator &cell_operator() const override { return plain->cell_operator(); }
      const PointOperator &interface_operator() const override
      {
        return plain->interface_operator();
      }
      double auxiliary_scale() const override { return plain->auxiliary_scale(); }
      double viscous_length() const override { return plain->viscous_length(); }
      std::string equation_name(const int row) const override { return plain->equation_name(row); }

      double relative_change(const Matrix &before, const Matrix &after) const override
      {
        return plain->relative_change(before, after);
      }

    private:
      std::shared_ptr<const Equation<2>> plain;
      SuctionOperator suction;
    };
  } // namespace

  std::shared_ptr<const Equation<2>>
  with_outflow_suction(std::shared_ptr<const Equation<2>> equation, const NavierStokes<2> &physics)
  {
    return std::make_shared<EquationWithSuction>(std::move(equation), physics);
  }
} // namespace mdgice::internal
