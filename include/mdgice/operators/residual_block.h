#pragma once

#include <mdgice/fe/quadrature.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/operators/point_operator.h>

#include <memory>

namespace mdgice
{
  /// What the pointwise residual is tested against.
  enum class TestSpace
  {
    /// Itself, at every quadrature point: the paper's optimal test functions.
    least_squares,

    /// The polynomials of the solution's degree, in an orthonormal or the Lagrange basis.
    orthonormal,
    nodal
  };
} // namespace mdgice

namespace mdgice::internal
{
  /// What all residual blocks of one kind share: how the unknowns give the inputs of a
  /// PointOperator, and how its values are tested.
  class BlockLayout
  {
  public:
    /// One scalar function among the unknowns: a field on one side, or a coordinate.
    struct Component
    {
      /// The shape functions' values, and below them any derivatives, a row per point.
      std::shared_ptr<const Matrix> tables;
      int n_tables;
      int first_unknown;
      int first_input;

      int n_nodes() const { return static_cast<int>(tables->cols()); }
    };

    BlockLayout(const Quadrature &quadrature, int degree, TestSpace test_space, int n_equations);

    /// Appends `count` components of one degree.
    void add_components(int count, int degree, bool with_derivatives);

    int n_points() const { return static_cast<int>(root_weights.size()); }
    int n_tests() const { return moments.size() == 0 ? n_points() : int(moments.rows()); }

    Matrix points;
    Vector root_weights;

    /// Takes weighted values at the points to the tests. It is empty for least squares.
    Matrix moments;

    std::vector<Component> components;
    int n_equations;
    int n_unknowns = 0;
    int n_inputs = 0;
  };

  /// The weights of one block's rows.
  struct RowWeights
  {
    double all = 1;

    /// A further factor on the mean over the block of each of the first `n_conserved` equations.
    /// Plain least squares lets mass and energy leak wherever that lowers the residual.
    double conservation = 1;
    int n_conserved = 0;
  };

  /// The rows of the residual that belong to one cell or face, equation after equation. A block
  /// keeps the pointwise derivatives, which are far smaller than its Jacobian.
  class ResidualBlock
  {
  public:
    /// `unknowns` index the global vector, component after component.
    ResidualBlock(std::shared_ptr<const BlockLayout> layout, Indices unknowns);

    const Indices &unknowns() const { return indices; }
    int n_rows() const { return layout->n_tests() * layout->n_equations; }

    /// The operator must outlive its use here.
    void set_operator(const PointOperator &point_operator, const RowWeights &row_weights);

    /// A block of other equations on the same unknowns and points, in least squares.
    ResidualBlock with_operator(const PointOperator &point_operator, int n_equations) const;

    void evaluate(const Vector &iterate, Eigen::Ref<Vector> residual) const;

    /// Evaluates, and prepares the members below.
    void linearize(const Vector &iterate, Eigen::Ref<Vector> residual);

    Matrix jacobian() const;

    /// The Jacobian times a global vector, and its transpose times the block's rows.
    Vector multiply(const Vector &direction) const;
    Vector multiply_transposed(const Eigen::Ref<const Vector> &rows) const;

  private:
    Matrix inputs(const Vector &global) const;

    /// Both take pointwise values, which come in runs of all points, equation after equation.
    void weigh_means(Matrix &values) const;
    void test(Matrix &values, double *rows) const;

    std::shared_ptr<const BlockLayout> layout;
    Indices indices;
    const PointOperator *pointwise = nullptr;
    RowWeights factors;
    Vector weights;

    /// Already weighted. See PointOperator::linearize().
    Matrix derivatives;
  };
} // namespace mdgice::internal
