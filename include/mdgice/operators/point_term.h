#pragma once

#include <mdgice/operators/cell_mapping.h>
#include <mdgice/operators/dual_numbers.h>
#include <mdgice/operators/grid_term.h>
#include <mdgice/operators/point_operator.h>

#include <array>
#include <utility>

namespace mdgice
{
  /// What a pointwise term sees at a quadrature point.
  template <int dim, int n_fields, typename Number>
  struct TermPoint
  {
    std::array<Number, dim> position;

    /// jacobian[i][a] is the derivative of coordinate i by coordinate a of the unit simplex.
    std::array<std::array<Number, dim>, dim> jacobian;
    Number determinant;

    /// The state and then the auxiliary variable, and their gradients in space.
    std::array<Number, n_fields> fields;
    std::array<std::array<Number, dim>, n_fields> gradients;
  };

  /// A regularisation term on the fields and the mesh, as the solver sees it. See make_term().
  template <int dim>
  class PointTerm
  {
  public:
    virtual ~PointTerm() = default;

    virtual int n_fields() const = 0;
    virtual int n_rows() const = 0;

    /// The term and the cell must outlive the result.
    virtual std::unique_ptr<internal::PointOperator> on_cell(const GridCell<dim> &cell) const = 0;
  };

  template <int dim>
  using PointTerms = std::vector<std::shared_ptr<const PointTerm<dim>>>;

  namespace internal
  {
    /// The inputs are those of a CellOperator.
    template <int dim, int n_fields, int n_rows, typename Function>
    class TermOperator : public PointOperator
    {
    public:
      TermOperator(const Function &function, const GridCell<dim> &cell)
          : function(function)
          , cell(cell)
      {
      }

      void evaluate(const Eigen::Ref<const Matrix> &inputs,
                    Eigen::Ref<Matrix> values) const override
      {
        for (int point = 0; point < inputs.rows(); ++point)
        {
          const auto rows = rows_at<double>([&](const int input) { return inputs(point, input); });
          std::copy(rows.begin(), rows.end(), values.row(point).begin());
        }
      }

      void linearize(const Eigen::Ref<const Matrix> &inputs, Eigen::Ref<Matrix> values,
                     Eigen::Ref<Matrix> derivatives) const override
      {
        constexpr int n_inputs = (n_fields + dim) * (dim + 1);
        using Number = WideDual<n_inputs>;
        for (int point = 0; point < inputs.rows(); ++point)
        {
          const auto rows = rows_at<Number>(
              [&](const int input) { return independent<Number>(inputs(point, input), input); });
          for (int row = 0; row < n_rows; ++row)
          {
            values(point, row) = rows[row].val();
            for (int input = 0; input < n_inputs; ++input)
              derivatives(row * inputs.rows() + point, input) = rows[row].fastAccessDx(input);
          }
        }
      }

    private:
      template <typename Number, typename Input>
      std::array<Number, n_rows> rows_at(const Input &input) const
      {
        TermPoint<dim, n_fields, Number> at = {};
        for (int i = 0; i < dim; ++i)
        {
          at.position[i] = input((n_fields + i) * (dim + 1));
          for (int a = 0; a < dim; ++a)
            at.jacobian[i][a] = input((n_fields + i) * (dim + 1) + 1 + a);
        }
        const CellMapping<dim, Number> mapping(at.jacobian);
        at.determinant = mapping.determinant;
        for (int field = 0; field < n_fields; ++field)
        {
          at.fields[field] = input(field * (dim + 1));
          for (int i = 0; i < dim; ++i)
            for (int a = 0; a < dim; ++a)
              at.gradients[field][i] +=
                  mapping.cofactors[i][a] * input(field * (dim + 1) + 1 + a) / at.determinant;
        }
        std::array<Number, n_rows> rows = {};
        function(std::as_const(at), cell, rows);
        return rows;
      }

      const Function &function;
      const GridCell<dim> &cell;
    };

    template <int dim, int fields, int rows, typename Function>
    class FunctionTerm : public PointTerm<dim>
    {
    public:
      explicit FunctionTerm(Function function)
          : function(std::move(function))
      {
      }

      int n_fields() const override { return fields; }
      int n_rows() const override { return rows; }

      std::unique_ptr<PointOperator> on_cell(const GridCell<dim> &cell) const override
      {
        return std::make_unique<TermOperator<dim, fields, rows, Function>>(function, cell);
      }

    private:
      Function function;
    };
  } // namespace internal

  /// The term that adds to the objective, for each cell, the integral over the unit simplex of the
  /// squares of `n_rows` rows. The function fills them, and is generic in the number type:
  ///
  ///     [](const auto &point, const GridCell<dim> &cell, auto &rows) { rows[0] = ...; }
  ///
  /// `point` is a TermPoint, by all of which the rows are differentiated. The cell counts as
  /// constant within an iteration. `n_fields` is the equation's.
  template <int dim, int n_fields, int n_rows = 1, typename Function>
  std::shared_ptr<const PointTerm<dim>> make_term(Function function)
  {
    return std::make_shared<internal::FunctionTerm<dim, n_fields, n_rows, Function>>(
        std::move(function));
  }
} // namespace mdgice
