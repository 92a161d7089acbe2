#include <mdgice/aero/fitted_boundaries.h>
#include <mdgice/operators/face_operators.h>

#include <Eigen/Geometry>

namespace mdgice::internal
{
  namespace
  {
    /// Of central differences. There are so few of these faces that they cost nothing.
    constexpr double relative_step = 1e-6;

    /// The momentum rows are the weight times p n (1 - M^2)^2 where the Mach number M across the
    /// boundary is below 1. The other rows are zero, as on any outflow.
    template <int dim>
    class SuctionOperator : public PointOperator
    {
    public:
      SuctionOperator(NavierStokes<dim> physics, const double weight)
          : physics(std::move(physics))
          , weight(weight)
      {
      }

      void evaluate(const Eigen::Ref<const Matrix> &inputs,
                    Eigen::Ref<Matrix> values) const override
      {
        values.setZero();
        for (int point = 0; point < inputs.rows(); ++point)
          values.row(point).segment<dim>(1) = force(inputs.row(point));
      }

      void linearize(const Eigen::Ref<const Matrix> &inputs, Eigen::Ref<Matrix> values,
                     Eigen::Ref<Matrix> derivatives) const override
      {
        evaluate(inputs, values);
        derivatives.setZero();
        for (int point = 0; point < inputs.rows(); ++point)
          for (int input = 0; input < inputs.cols() && !values.row(point).isZero(0); ++input)
          {
            const Vector here = inputs.row(point);
            const double step = relative_step * (input < n_fields ? 1 : shortest_tangent(here));
            const Vector change = step * Vector::Unit(here.size(), input);
            const Point<dim> slope = (force(here + change) - force(here - change)) / (2 * step);
            for (int i = 0; i < dim; ++i)
              derivatives((1 + i) * inputs.rows() + point, input) = slope[i];
          }
      }

    private:
      static constexpr int n_fields = NavierStokes<dim>::n_fields;

      /// The fields are followed by each coordinate with its derivatives along the face.
      static Point<dim> tangent(const Vector &inputs, const int index)
      {
        return inputs(Eigen::seqN(n_fields + 1 + index, dim, dim));
      }

      static double shortest_tangent(const Vector &inputs)
      {
        return std::min(tangent(inputs, 0).norm(), tangent(inputs, dim - 2).norm());
      }

      static Point<dim> normal(const Vector &inputs)
      {
        if constexpr (dim == 2)
          return {tangent(inputs, 0)[1], -tangent(inputs, 0)[0]};
        else
          return tangent(inputs, 0).cross(tangent(inputs, 1));
      }

      Point<dim> force(const Vector &inputs) const
      {
        const Primitive<dim> gas = physics.primitive(inputs.data());
        const Point<dim> outwards = normal(inputs);
        const double mach =
            std::max(0., Point<dim>(gas.velocity.data()).dot(outwards.normalized())) /
            physics.sound_speed(gas);
        return weight * physics.pressure(gas) * std::pow(std::max(0., 1 - mach * mach), 2) *
               outwards;
      }

      NavierStokes<dim> physics;
      double weight;
    };

    /// The rows of a shock over its strength, 1 - 1 / rho.
    template <int dim>
    class RelativeShockOperator : public PointOperator
    {
    public:
      RelativeShockOperator(const PointOperator &plain, NavierStokes<dim> physics)
          : plain(plain)
          , physics(std::move(physics))
      {
      }

      void evaluate(const Eigen::Ref<const Matrix> &inputs,
                    Eigen::Ref<Matrix> values) const override
      {
        plain.evaluate(inputs, values);
        for (int point = 0; point < inputs.rows(); ++point)
          values.row(point) *= factor(inputs.row(point));
      }

      void linearize(const Eigen::Ref<const Matrix> &inputs, Eigen::Ref<Matrix> values,
                     Eigen::Ref<Matrix> derivatives) const override
      {
        plain.linearize(inputs, values, derivatives);
        for (int point = 0; point < inputs.rows(); ++point)
        {
          // The density depends on the first field alone.
          const Vector here = inputs.row(point);
          const Vector change = relative_step * Vector::Unit(here.size(), 0);
          const double slope =
              (factor(here + change) - factor(here - change)) / (2 * relative_step);
          for (int equation = 0; equation < values.cols(); ++equation)
          {
            auto row = derivatives.row(equation * inputs.rows() + point);
            row *= factor(here);
            row[0] += slope * values(point, equation);
          }
          values.row(point) *= factor(here);
        }
      }

    private:
      double factor(const Vector &inputs) const
      {
        constexpr double weakest = 0.05;
        return 1 / std::hypot(1 - 1 / physics.primitive(inputs.data()).density, weakest);
      }

      const PointOperator &plain;
      NavierStokes<dim> physics;
    };

    /// The conditions of InterfaceOperator, with {rho u} [u] taken from the momentum across the
    /// face, where u is the speed across it. What remains of that row is the jump in pressure.
    ///
    /// For a weak jump the plain conditions come to (c^2 - u^2) [u] = 0, which any jump satisfies
    /// on a sonic face. These come to (c^2 + (gamma - 1) u^2) [u] = 0. Mass and energy are
    /// conserved as before.
    template <int dim>
    class ShocklessInterfaceOperator
        : public FaceOperator<ShocklessInterfaceOperator<dim>, NavierStokes<dim>, 2>
    {
      using Base = FaceOperator<ShocklessInterfaceOperator, NavierStokes<dim>, 2>;

    public:
      explicit ShocklessInterfaceOperator(const NavierStokes<dim> &physics)
          : Base(physics)
          , plain(physics)
      {
      }

      template <typename Number>
      typename Base::template Rows<Number>
      rows_at(const typename Base::template Sample<Number> &at) const
      {
        auto rows = plain.template rows_at<Number>({at.sides, at.position, at.normal});
        const std::array gases = {this->physics.primitive(at.sides[0].data()),
                                  this->physics.primitive(at.sides[1].data())};
        const auto unit = Base::unit(at.normal);
        Number mass_flow = 0.;
        Number jump = 0.;
        for (int i = 0; i < dim; ++i)
        {
          for (const Primitive<dim, Number> &gas : gases)
            mass_flow += 0.5 * gas.density * gas.velocity[i] * at.normal[i];
          jump += (gases[0].velocity[i] - gases[1].velocity[i]) * unit[i];
        }
        for (int i = 0; i < dim; ++i)
          rows.conservation[1 + i] -= mass_flow * jump * unit[i];
        return {rows.conservation, rows.constitutive};
      }

    private:
      InterfaceOperator<NavierStokes<dim>> plain;
    };

    template <int dim>
    class FittedEquation : public Equation<dim>
    {
    public:
      FittedEquation(std::shared_ptr<const Equation<dim>> equation,
                     const NavierStokes<dim> &physics, const double suction_weight)
          : plain(std::move(equation))
          , interface(physics)
          , suction(physics, suction_weight)
          , shock(plain->boundary_operator(BoundaryKind::shock), physics)
      {
      }

      const PointOperator &boundary_operator(const BoundaryKind kind) const override
      {
        if (kind == BoundaryKind::shock)
          return shock;
        return kind == BoundaryKind::outflow ? suction : plain->boundary_operator(kind);
      }

      int n_states() const override { return plain->n_states(); }
      int n_fields() const override { return plain->n_fields(); }
      const PointOperator &cell_operator() const override { return plain->cell_operator(); }
      const PointOperator &interface_operator() const override { return interface; }
      double auxiliary_scale() const override { return plain->auxiliary_scale(); }
      double viscous_length() const override { return plain->viscous_length(); }
      std::string equation_name(const int row) const override { return plain->equation_name(row); }

      double relative_change(const Matrix &before, const Matrix &after) const override
      {
        return plain->relative_change(before, after);
      }

    private:
      std::shared_ptr<const Equation<dim>> plain;
      ShocklessInterfaceOperator<dim> interface;
      SuctionOperator<dim> suction;
      RelativeShockOperator<dim> shock;
    };
  } // namespace

  template <int dim>
  std::shared_ptr<const Equation<dim>>
  with_fitted_boundaries(std::shared_ptr<const Equation<dim>> equation,
                         const NavierStokes<dim> &physics, const double suction)
  {
    return std::make_shared<FittedEquation<dim>>(std::move(equation), physics, suction);
  }

  template std::shared_ptr<const Equation<2>>
  with_fitted_boundaries(std::shared_ptr<const Equation<2>>, const NavierStokes<2> &, double);
  template std::shared_ptr<const Equation<3>>
  with_fitted_boundaries(std::shared_ptr<const Equation<3>>, const NavierStokes<3> &, double);
} // namespace mdgice::internal
