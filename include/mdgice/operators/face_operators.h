#pragma once

#include <mdgice/mesh/domain.h>
#include <mdgice/operators/dual_numbers.h>
#include <mdgice/operators/optional_arguments.h>
#include <mdgice/operators/point_operator.h>

namespace mdgice::internal
{
  /// What interfaces and boundaries share. The inputs are the fields of each of `n_sides` cells,
  /// then the value and the reference derivatives of each coordinate. `Derived` supplies the
  /// residual at one point, generic in the number type.
  template <typename Derived, typename PhysicsType, int n_sides>
  class FaceOperator : public PointOperator
  {
  public:
    explicit FaceOperator(const PhysicsType &physics)
        : physics(physics)
    {
    }

    void evaluate(const Eigen::Ref<const Matrix> &inputs, Eigen::Ref<Matrix> values) const override
    {
      for (int point = 0; point < inputs.rows(); ++point)
      {
        const Fields<double> rows =
            residual<double>([&](const int input) { return inputs(point, input); });
        for (int row = 0; row < n_fields; ++row)
          values(point, row) = rows[row];
      }
    }

    void linearize(const Eigen::Ref<const Matrix> &inputs, Eigen::Ref<Matrix> values,
                   Eigen::Ref<Matrix> derivatives) const override
    {
      using Number = WideDual<n_inputs>;
      for (int point = 0; point < inputs.rows(); ++point)
      {
        const Fields<Number> rows = residual<Number>(
            [&](const int input) { return independent<Number>(inputs(point, input), input); });
        for (int row = 0; row < n_fields; ++row)
        {
          values(point, row) = rows[row].val();
          for (int input = 0; input < n_inputs; ++input)
            derivatives(row * inputs.rows() + point, input) = rows[row].fastAccessDx(input);
        }
      }
    }

  protected:
    static constexpr int dim = PhysicsType::dim;
    static constexpr int n_states = PhysicsType::n_states;
    static constexpr int n_fields = PhysicsType::n_fields;
    static constexpr int n_inputs = n_sides * n_fields + dim * dim;

    template <typename Number>
    using Direction = std::array<Number, dim>;
    template <typename Number>
    using Fields = std::array<Number, n_fields>;

    template <typename Number>
    struct Sample
    {
      std::array<Fields<Number>, n_sides> sides;
      Direction<Number> position;

      /// Out of the first side, and scaled by the face's area over its reference area.
      Direction<Number> normal;
    };

    template <typename Number>
    struct Rows
    {
      std::array<Number, n_states> conservation;
      std::array<Number, n_fields - n_states> constitutive;
    };

    /// The interface condition [F] n.
    template <typename Number>
    auto flux_jump(const Fields<Number> &inside, const Fields<Number> &outside,
                   const Sample<Number> &at) const
    {
      const auto flux = [&](const Fields<Number> &fields)
      {
        if constexpr (flux_takes_position<PhysicsType>)
          return physics.flux(fields, at.position);
        else
          return physics.flux(fields);
      };
      const auto own = flux(inside);
      const auto other = flux(outside);
      std::array<Number, n_states> jump = {};
      for (int row = 0; row < n_states; ++row)
        for (int i = 0; i < dim; ++i)
          jump[row] += (own[row][i] - other[row][i]) * at.normal[i];
      return jump;
    }

    /// The jump of the state times the normal: the gradient that the face stands for.
    template <typename Number>
    static auto state_jump(const Fields<Number> &inside, const Fields<Number> &outside,
                           const Direction<Number> &normal)
    {
      std::array<Direction<Number>, n_states> jump;
      for (int row = 0; row < n_states; ++row)
        for (int i = 0; i < dim; ++i)
          jump[row][i] = (inside[row] - outside[row]) * normal[i];
      return jump;
    }

    template <typename Number, std::size_t size>
    static std::array<Number, size> unit(std::array<Number, size> direction)
    {
      using std::sqrt;
      Number square = 0.;
      for (const Number &component : direction)
        square += component * component;
      const Number length = sqrt(square);
      for (Number &component : direction)
        component /= length;
      return direction;
    }

    PhysicsType physics;

  private:
    template <typename Number, typename Input>
    Fields<Number> residual(const Input &input) const
    {
      Sample<Number> at;
      for (int index = 0; index < n_sides * n_fields; ++index)
        at.sides[index / n_fields][index % n_fields] = input(index);
      const auto geometry = [&](const int i, const int derivative) -> Number
      { return input(n_sides * n_fields + i % dim * dim + derivative); };
      for (int i = 0; i < dim; ++i)
      {
        at.position[i] = geometry(i, 0);
        if constexpr (dim == 2)
          at.normal[i] = (i == 0 ? 1. : -1.) * geometry(i + 1, 1);
        else
          at.normal[i] =
              geometry(i + 1, 1) * geometry(i + 2, 2) - geometry(i + 2, 1) * geometry(i + 1, 2);
      }

      const Rows<Number> rows = static_cast<const Derived &>(*this).template rows_at<Number>(at);
      Fields<Number> result;
      std::copy(rows.conservation.begin(), rows.conservation.end(), result.begin());
      std::copy(rows.constitutive.begin(), rows.constitutive.end(), result.begin() + n_states);
      return result;
    }
  };

  /// The weak form of the interface conditions, for test functions w and omega on a face E:
  ///
  ///     ([F(y, sigma)] n, w)_E  +  ({G(y)} [y] x n, omega)_E.
  ///
  /// [.] is the jump, {.} the mean, and n the normal times the area. There is no numerical flux.
  template <typename PhysicsType>
  class InterfaceOperator : public FaceOperator<InterfaceOperator<PhysicsType>, PhysicsType, 2>
  {
    using Base = FaceOperator<InterfaceOperator, PhysicsType, 2>;

  public:
    using Base::Base;

    template <typename Number>
    auto rows_at(const typename Base::template Sample<Number> &at) const
    {
      const auto &[inside, outside] = at.sides;
      const auto jump = Base::state_jump(inside, outside, at.normal);
      typename Base::template Rows<Number> rows = {
          Base::flux_jump(inside, outside, at),
          this->physics.constitutive_law(PhysicsType::state_of(inside), jump)};
      const auto other = this->physics.constitutive_law(PhysicsType::state_of(outside), jump);
      for (std::size_t row = 0; row < other.size(); ++row)
        rows.constitutive[row] = 0.5 * (rows.constitutive[row] + other[row]);
      this->physics.add_jump_penalty(jump, rows.constitutive);
      return rows;
    }
  };

  /// The same conditions against the physics' outside state (y_b, sigma_b):
  ///
  ///     ((F(y, sigma) - F(y_b, sigma_b)) n, w)_E  +  (G(y_b) (y - y_b) x n, omega)_E.
  template <typename PhysicsType>
  class BoundaryOperator : public FaceOperator<BoundaryOperator<PhysicsType>, PhysicsType, 1>
  {
    using Base = FaceOperator<BoundaryOperator, PhysicsType, 1>;

  public:
    BoundaryOperator(const PhysicsType &physics, const BoundaryKind kind)
        : Base(physics)
        , kind(kind)
    {
    }

    template <typename Number>
    auto rows_at(const typename Base::template Sample<Number> &at) const
    {
      const auto &inside = at.sides[0];
      const auto outside = this->physics.outside(kind, inside, at.position, Base::unit(at.normal));
      const auto jump = Base::state_jump(inside, outside, at.normal);
      typename Base::template Rows<Number> rows = {
          Base::flux_jump(inside, outside, at),
          this->physics.constitutive_law(PhysicsType::state_of(outside), jump)};
      this->physics.add_jump_penalty(jump, rows.constitutive);
      this->physics.add_boundary_penalty(kind, inside, at.normal, rows.conservation);
      return rows;
    }

  private:
    BoundaryKind kind;
  };
} // namespace mdgice::internal
