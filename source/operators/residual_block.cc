#include <mdgice/operators/residual_block.h>

#include <Eigen/Cholesky>

#include <array>

namespace mdgice::internal
{
  namespace
  {
    /// One component's columns of the Jacobian: the sum over its inputs of their derivatives times
    /// their shape tables. With the number of inputs fixed, this is one pass over memory.
    template <int n_tables>
    void chain(const double *__restrict slopes, const int n_equations, const Matrix &tables,
               double *__restrict columns)
    {
      const Eigen::Index n_points = tables.rows() / n_tables;
      const Eigen::Index n_rows = n_points * n_equations;
      for (int node = 0; node < tables.cols(); ++node, columns += n_rows)
      {
        const double *__restrict shapes = tables.col(node).data();
        for (Eigen::Index first = 0; first < n_rows; first += n_points)
          for (Eigen::Index point = 0; point < n_points; ++point)
          {
            double sum = 0;
#pragma GCC unroll 4
            for (int table = 0; table < n_tables; ++table)
              sum += slopes[table * n_rows + first + point] * shapes[table * n_points + point];
            columns[first + point] = sum;
          }
      }
    }

    constexpr std::array chain_with_shapes = {chain<1>, chain<2>, chain<3>, chain<4>};
  } // namespace

  BlockLayout::BlockLayout(const Quadrature &quadrature, const int degree,
                           const TestSpace test_space, const int n_equations)
      : points(quadrature.points)
      , root_weights(quadrature.weights.cwiseSqrt())
      , n_equations(n_equations)
  {
    if (test_space == TestSpace::least_squares)
      return;
    moments = tabulate(degree, points).values.transpose() * root_weights.asDiagonal();
    if (test_space == TestSpace::orthonormal)
      Matrix(moments.lazyProduct(moments.transpose())).llt().matrixL().solveInPlace(moments);
  }

  void BlockLayout::add_components(const int count, const int degree, const bool with_derivatives)
  {
    const ShapeTable shapes = tabulate(degree, points);
    const int n_tables = with_derivatives ? 1 + static_cast<int>(points.cols()) : 1;
    auto tables = std::make_shared<Matrix>(n_tables * n_points(), shapes.values.cols());
    for (int table = 0; table < n_tables; ++table)
      tables->middleRows(Eigen::Index(table) * n_points(), n_points()) =
          table == 0 ? shapes.values : shapes.derivatives[table - 1];

    for (int component = 0; component < count; ++component)
    {
      components.push_back({tables, n_tables, n_unknowns, n_inputs});
      n_unknowns += components.back().n_nodes();
      n_inputs += n_tables;
    }
  }

  ResidualBlock::ResidualBlock(std::shared_ptr<const BlockLayout> layout, Indices unknowns)
      : layout(std::move(layout))
      , indices(std::move(unknowns))
  {
  }

  void ResidualBlock::set_operator(const PointOperator &point_operator,
                                   const RowWeights &row_weights)
  {
    pointwise = &point_operator;
    factors = row_weights;
    weights = factors.all * layout->root_weights.replicate(layout->n_equations, 1);
  }

  ResidualBlock ResidualBlock::with_operator(const PointOperator &point_operator,
                                             const int n_equations) const
  {
    const auto own = std::make_shared<BlockLayout>(*layout);
    own->n_equations = n_equations;
    own->moments = {};
    ResidualBlock block(own, indices);
    block.set_operator(point_operator, {});
    return block;
  }

  Matrix ResidualBlock::inputs(const Vector &global) const
  {
    Matrix result = Matrix::Zero(layout->n_points(), layout->n_inputs);
    for (const BlockLayout::Component &component : layout->components)
    {
      const Matrix &tables = *component.tables;
      Eigen::Map<Vector> sums(&result(0, component.first_input), tables.rows());
      for (int node = 0; node < tables.cols(); ++node)
        sums += global[indices[component.first_unknown + node]] * tables.col(node);
    }
    return result;
  }

  void ResidualBlock::weigh_means(Matrix &values) const
  {
    if (factors.conservation == 1)
      return;
    const Vector &constant = layout->root_weights;
    const double excess = (factors.conservation - 1) / constant.squaredNorm();
    Eigen::Map<Matrix> runs(values.data(), constant.size(), values.size() / constant.size());
    for (int first = 0; first < runs.cols(); first += layout->n_equations)
      for (int run = first; run < first + factors.n_conserved; ++run)
        runs.col(run) += excess * constant.dot(runs.col(run)) * constant;
  }

  void ResidualBlock::test(Matrix &values, double *rows) const
  {
    weigh_means(values);
    const Eigen::Index n_runs = values.size() / layout->n_points();
    const Eigen::Map<const Matrix> runs(values.data(), layout->n_points(), n_runs);
    Eigen::Map<Matrix> tested(rows, layout->n_tests(), n_runs);
    if (layout->moments.size() == 0)
      tested = runs;
    else
      tested.noalias() = layout->moments * runs;
  }

  void ResidualBlock::evaluate(const Vector &iterate, Eigen::Ref<Vector> residual) const
  {
    Matrix values(layout->n_points(), layout->n_equations);
    pointwise->evaluate(inputs(iterate), values);
    Eigen::Map<Eigen::ArrayXd>(values.data(), values.size()) *= weights.array();
    test(values, residual.data());
  }

  void ResidualBlock::linearize(const Vector &iterate, Eigen::Ref<Vector> residual)
  {
    Matrix values(layout->n_points(), layout->n_equations);
    derivatives.resize(values.size(), layout->n_inputs);
    pointwise->linearize(inputs(iterate), values, derivatives);
    derivatives.array().colwise() *= weights.array();
    Eigen::Map<Eigen::ArrayXd>(values.data(), values.size()) *= weights.array();
    test(values, residual.data());
  }

  Matrix ResidualBlock::jacobian() const
  {
    Matrix at_points(derivatives.rows(), layout->n_unknowns);
    for (const BlockLayout::Component &component : layout->components)
      chain_with_shapes[component.n_tables - 1](&derivatives(0, component.first_input),
                                                layout->n_equations, *component.tables,
                                                &at_points(0, component.first_unknown));
    if (layout->moments.size() == 0)
    {
      weigh_means(at_points);
      return at_points;
    }
    Matrix tested(n_rows(), layout->n_unknowns);
    test(at_points, tested.data());
    return tested;
  }

  Vector ResidualBlock::multiply(const Vector &direction) const
  {
    const Matrix changes = inputs(direction);
    Matrix values = Matrix::Zero(layout->n_points(), layout->n_equations);
    for (int input = 0; input < layout->n_inputs; ++input)
      values += changes.col(input).asDiagonal() *
                Eigen::Map<const Matrix>(&derivatives(0, input), values.rows(), values.cols());
    Vector rows(n_rows());
    test(values, rows.data());
    return rows;
  }

  Vector ResidualBlock::multiply_transposed(const Eigen::Ref<const Vector> &rows) const
  {
    const Eigen::Index n = layout->n_points();
    Matrix values = Eigen::Map<const Matrix>(rows.data(), layout->n_tests(), layout->n_equations);
    if (layout->moments.size() != 0)
      values = layout->moments.transpose().lazyProduct(values).eval();
    weigh_means(values);

    Matrix by_input = Matrix::Zero(n, layout->n_inputs);
    for (int input = 0; input < layout->n_inputs; ++input)
      for (int equation = 0; equation < layout->n_equations; ++equation)
        by_input.col(input) +=
            derivatives.col(input).segment(equation * n, n).cwiseProduct(values.col(equation));

    Vector result(layout->n_unknowns);
    for (const BlockLayout::Component &component : layout->components)
      result.segment(component.first_unknown, component.n_nodes()) =
          component.tables->transpose().lazyProduct(
              Eigen::Map<Vector>(&by_input(0, component.first_input), component.tables->rows()));
    return result;
  }
} // namespace mdgice::internal
