#pragma once

#include <mdgice/operators/cell_mapping.h>
#include <mdgice/operators/dual_numbers.h>
#include <mdgice/operators/optional_arguments.h>
#include <mdgice/operators/point_operator.h>

#include <array>

namespace mdgice::internal
{
  /// The weak form inside a cell. For test functions v and tau on the unit simplex K, it is
  ///
  ///     (F'(z) : (C grad z) + det S, v)_K  +  (det (sigma + R) - G(y) (C grad y), tau)_K:
  ///
  /// the conservation law and the constitutive law in reference space, not integrated by parts.
  /// This class gives their integrands, and a ResidualBlock applies the test functions. Here
  /// z = (y, sigma), and C and det are the cofactors and the determinant of the mapping's
  /// Jacobian. The inputs are the value and the reference derivatives of each field, then of each
  /// coordinate.
  template <typename PhysicsType>
  class CellOperator : public PointOperator
  {
  public:
    explicit CellOperator(const PhysicsType &physics)
        : physics(physics)
    {
    }

    void evaluate(const Eigen::Ref<const Matrix> &inputs, Eigen::Ref<Matrix> values) const override
    {
      for (int point = 0; point < inputs.rows(); ++point)
      {
        const Sample at(inputs, point);
        const Fields<double> volume =
            volume_terms(at.fields, at.gradient(), at.position, at.mapping.determinant);
        const auto flux = differentiated_flux(at.fields, at.position, at);
        const auto law = physics.constitutive_law(PhysicsType::state_of(at.fields), at.gradient());
        for (int row = 0; row < n_fields; ++row)
          values(point, row) = at.mapping.determinant * volume[row] +
                               (row < n_states ? divergence(flux[row]) : -law[row - n_states]);
      }
    }

    void linearize(const Eigen::Ref<const Matrix> &inputs, Eigen::Ref<Matrix> values,
                   Eigen::Ref<Matrix> derivatives) const override
    {
      for (int point = 0; point < inputs.rows(); ++point)
      {
        const Sample at(inputs, point);
        Rows rows = {};
        add_volume_terms(at, rows);
        add_flux(at, rows);
        add_constitutive_law(at, rows);
        for (int row = 0; row < n_fields; ++row)
          values(point, row) = rows[row].value;
        chain_to_inputs(at, rows,
                        [&](const int row, const int input) -> double &
                        { return derivatives(row * inputs.rows() + point, input); });
      }
    }

  private:
    static constexpr int dim = PhysicsType::dim;
    static constexpr int n_states = PhysicsType::n_states;
    static constexpr int n_fields = PhysicsType::n_fields;

    template <typename Number>
    using Direction = std::array<Number, dim>;
    template <typename Number>
    using Square = std::array<Direction<Number>, dim>;
    template <typename Number>
    using Fields = std::array<Number, n_fields>;
    template <typename Number>
    using Gradient = std::array<Direction<Number>, n_states>;

    /// The input that holds a field's value; its derivatives follow. Coordinates count as fields.
    static constexpr int input_of(const int field) { return field * (dim + 1); }

    /// The inputs at one point.
    struct Sample
    {
      Sample(const Eigen::Ref<const Matrix> &inputs, const int point)
          : jacobian(slopes<dim>(inputs, point, n_fields))
          , mapping(jacobian)
          , reference_slopes(slopes<n_fields>(inputs, point, 0))
      {
        for (int i = 0; i < dim; ++i)
          position[i] = inputs(point, input_of(n_fields + i));
        for (int field = 0; field < n_fields; ++field)
        {
          fields[field] = inputs(point, input_of(field));
          for (int i = 0; i < dim; ++i)
            for (int a = 0; a < dim; ++a)
              scaled_slopes[field][i] += mapping.cofactors[i][a] * reference_slopes[field][a];
        }
      }

      template <int count>
      static auto slopes(const Eigen::Ref<const Matrix> &inputs, const int point, const int first)
      {
        std::array<Direction<double>, count> result;
        for (int field = 0; field < count; ++field)
          for (int a = 0; a < dim; ++a)
            result[field][a] = inputs(point, input_of(first + field) + 1 + a);
        return result;
      }

      auto gradient() const
      {
        Gradient<double> result;
        std::copy_n(scaled_slopes.begin(), n_states, result.begin());
        return result;
      }

      Square<double> jacobian;
      CellMapping<dim, double> mapping;
      Fields<Direction<double>> reference_slopes;

      /// C grad z: the physical gradient times the determinant.
      Fields<Direction<double>> scaled_slopes = {};
      Fields<double> fields;
      Direction<double> position;
    };

    /// One equation's residual and its partial derivatives.
    struct Row
    {
      double value;
      Fields<double> by_field;
      Fields<Direction<double>> by_scaled_slope;
      Direction<double> by_position;
      double by_determinant;
    };
    using Rows = Fields<Row>;

    /// (S, sigma + R). `scaled` is the gradient times the determinant.
    template <typename Number>
    Fields<Number> volume_terms(const Fields<Number> &fields, const Gradient<Number> &scaled,
                                const Direction<Number> &position, const double determinant) const
    {
      std::array<Number, n_states> source = {};
      std::array<Number, n_fields - n_states> sigma;
      std::copy(fields.begin() + n_states, fields.end(), sigma.begin());
      if (physics.has_sources())
      {
        if constexpr (source_takes_gradient<PhysicsType>)
        {
          Gradient<Number> gradient = scaled;
          for (Direction<Number> &slopes : gradient)
            for (Number &slope : slopes)
              slope /= determinant;
          physics.add_source(fields, gradient, position, source);
        }
        else
          physics.add_source(fields, position, source);
        physics.add_constitutive_source(PhysicsType::state_of(fields), position, sigma);
      }
      Fields<Number> terms;
      std::copy(sigma.begin(), sigma.end(), std::copy(source.begin(), source.end(), terms.begin()));
      return terms;
    }

    /// The flux with its scaled slopes. Those of the position are the determinant times I.
    template <typename Number>
    auto differentiated_flux(const Fields<Number> &fields, const Direction<Number> &position,
                             const Sample &at) const
    {
      Fields<Dual<dim, Number>> varying;
      for (int field = 0; field < n_fields; ++field)
      {
        varying[field].val() = fields[field];
        for (int i = 0; i < dim; ++i)
          varying[field].fastAccessDx(i) = at.scaled_slopes[field][i];
      }
      if constexpr (flux_takes_position<PhysicsType>)
      {
        Direction<Dual<dim, Number>> moving;
        for (int i = 0; i < dim; ++i)
        {
          moving[i].val() = position[i];
          moving[i].fastAccessDx(i) = at.mapping.determinant;
        }
        return physics.flux(varying, moving);
      }
      else
        return physics.flux(varying);
    }

    template <typename Number>
    static Number divergence(const Direction<Dual<dim, Number>> &flux)
    {
      Number sum = flux[0].fastAccessDx(0);
      for (int i = 1; i < dim; ++i)
        sum += flux[i].fastAccessDx(i);
      return sum;
    }

    /// The independent variables from number `first` on.
    template <typename Number, std::size_t size>
    static std::array<Number, size> variables(const std::array<double, size> &values,
                                              const int first)
    {
      std::array<Number, size> result;
      for (int index = 0; index < static_cast<int>(size); ++index)
        result[index] = independent<Number>(values[index], first + index);
      return result;
    }

    void add_volume_terms(const Sample &at, Rows &rows) const
    {
      constexpr int n_gradients = source_takes_gradient<PhysicsType> ? n_states : 0;
      constexpr int first_slope = n_fields + dim;
      using Number = WideDual<first_slope + n_gradients * dim>;
      Gradient<Number> gradient;
      for (int field = 0; field < n_gradients; ++field)
        gradient[field] = variables<Number>(at.scaled_slopes[field], first_slope + field * dim);

      const Fields<Number> terms =
          volume_terms(variables<Number>(at.fields, 0), gradient,
                       variables<Number>(at.position, n_fields), at.mapping.determinant);
      for (int row = 0; row < n_fields; ++row)
      {
        rows[row].by_determinant = terms[row].val();
        rows[row].value += at.mapping.determinant * terms[row].val();
        for (int field = 0; field < n_fields; ++field)
          rows[row].by_field[field] += at.mapping.determinant * terms[row].fastAccessDx(field);
        for (int i = 0; i < dim; ++i)
          rows[row].by_position[i] = at.mapping.determinant * terms[row].fastAccessDx(n_fields + i);
        // A larger determinant at the same scaled slopes is a smaller gradient.
        for (int slope = 0; slope < n_gradients * dim; ++slope)
        {
          const double by_slope = terms[row].fastAccessDx(first_slope + slope);
          rows[row].by_scaled_slope[slope / dim][slope % dim] = at.mapping.determinant * by_slope;
          rows[row].by_determinant -= by_slope * at.scaled_slopes[slope / dim][slope % dim];
        }
      }
    }

    /// The divergence is linear in the slopes, with the flux's Jacobian as its coefficients.
    void add_flux(const Sample &at, Rows &rows) const
    {
      constexpr int n_coordinates = flux_takes_position<PhysicsType> ? dim : 0;
      using Number = WideDual<n_fields + n_coordinates>;
      Direction<Number> position;
      if constexpr (n_coordinates > 0)
        position = variables<Number>(at.position, n_fields);

      const auto flux = differentiated_flux(variables<Number>(at.fields, 0), position, at);
      for (int row = 0; row < n_states; ++row)
      {
        const Number sum = divergence(flux[row]);
        rows[row].value += sum.val();
        for (int field = 0; field < n_fields; ++field)
        {
          rows[row].by_field[field] += sum.fastAccessDx(field);
          for (int i = 0; i < dim; ++i)
            rows[row].by_scaled_slope[field][i] += flux[row][i].val().fastAccessDx(field);
        }
        for (int i = 0; i < n_coordinates; ++i)
        {
          rows[row].by_position[i] += sum.fastAccessDx(n_fields + i);
          rows[row].by_determinant += flux[row][i].val().fastAccessDx(n_fields + i);
        }
      }
    }

    void add_constitutive_law(const Sample &at, Rows &rows) const
    {
      using Number = WideDual<input_of(n_states)>;
      std::array<Number, n_states> state;
      Gradient<Number> gradient;
      for (int field = 0; field < n_states; ++field)
      {
        state[field] = independent<Number>(at.fields[field], input_of(field));
        for (int i = 0; i < dim; ++i)
          gradient[field][i] =
              independent<Number>(at.scaled_slopes[field][i], input_of(field) + 1 + i);
      }

      const auto law = physics.constitutive_law(state, gradient);
      for (int row = n_states; row < n_fields; ++row)
      {
        const Number &sigma = law[row - n_states];
        rows[row].value -= sigma.val();
        for (int field = 0; field < n_states; ++field)
        {
          rows[row].by_field[field] -= sigma.fastAccessDx(input_of(field));
          for (int i = 0; i < dim; ++i)
            rows[row].by_scaled_slope[field][i] = -sigma.fastAccessDx(input_of(field) + 1 + i);
        }
      }
    }

    /// The chain rule from the scaled slopes and the determinant back to the inputs.
    template <typename Entry>
    static void chain_to_inputs(const Sample &at, const Rows &rows, const Entry &derivative)
    {
      using Number = Dual<dim * dim>;
      Square<Number> jacobian;
      for (int entry = 0; entry < dim * dim; ++entry)
        jacobian[entry / dim][entry % dim] =
            independent<Number>(at.jacobian[entry / dim][entry % dim], entry);
      const CellMapping<dim, Number> mapping(jacobian);

      for (int row = 0; row < n_fields; ++row)
      {
        Square<double> by_cofactor = {};
        for (int field = 0; field < n_fields; ++field)
        {
          derivative(row, input_of(field)) = rows[row].by_field[field];
          for (int a = 0; a < dim; ++a)
          {
            double sum = 0;
            for (int i = 0; i < dim; ++i)
            {
              sum += rows[row].by_scaled_slope[field][i] * at.mapping.cofactors[i][a];
              by_cofactor[i][a] +=
                  rows[row].by_scaled_slope[field][i] * at.reference_slopes[field][a];
            }
            derivative(row, input_of(field) + 1 + a) = sum;
          }
        }

        Number by_jacobian = rows[row].by_determinant * mapping.determinant;
        for (int entry = 0; entry < dim * dim; ++entry)
          by_jacobian +=
              by_cofactor[entry / dim][entry % dim] * mapping.cofactors[entry / dim][entry % dim];
        for (int i = 0; i < dim; ++i)
        {
          derivative(row, input_of(n_fields + i)) = rows[row].by_position[i];
          for (int a = 0; a < dim; ++a)
            derivative(row, input_of(n_fields + i) + 1 + a) = by_jacobian.fastAccessDx(i * dim + a);
        }
      }
    }

    PhysicsType physics;
  };
} // namespace mdgice::internal
