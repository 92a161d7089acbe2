#include <mdgice/fe/lattice.h>
#include <mdgice/operators/local_frames.h>

namespace mdgice::internal
{
  namespace
  {
    Solution<2> turned(Solution<2> solution, const LocalFrames &frames, const double sign)
    {
      const Mesh<2> &mesh = *solution.mesh;
      const Matrix shapes =
          tabulate(mesh.geometry_degree(), lattice_points(2, solution.degree)).values;
      Eigen::Index column = 0;
      for (int cell = 0; cell < mesh.n_cells(); ++cell)
        for (const double angle :
             Vector(shapes.lazyProduct(Vector(frames.angles(mesh.cell_nodes(cell))))))
        {
          auto fields = solution.fields.col(column++);
          fields = Vector(frames.rotation(sign * angle).lazyProduct(fields));
        }
      return solution;
    }
  } // namespace

  Solution<2> LocalFrames::to_cartesian(const Solution<2> &local) const
  {
    return turned(local, *this, 1);
  }

  Solution<2> LocalFrames::to_local(const Solution<2> &cartesian) const
  {
    return turned(cartesian, *this, -1);
  }

  /// The fields are T y, and their derivatives T y' + angle' G T y.
  RotatedOperator::RotatedOperator(const PointOperator &cartesian, const BlockLayout &layout,
                                   const LocalFrames &frames, const Indices &nodes,
                                   const std::array<int, 2> &cells)
      : cartesian(cartesian)
      , n_field_inputs(layout.components.end()[-2].first_input)
  {
    const int n_points = layout.n_points();
    const int n_fields = layout.n_equations;
    const int n_tables = layout.components[0].n_tables;
    const Vector angles =
        layout.components.back().tables->lazyProduct(Vector(frames.angles(nodes)));
    Matrix rotations(n_points, n_fields * n_fields);
    Matrix slopes = rotations;
    Matrix equations = rotations;
    const Vector weights =
        frames.weights.col(cells[0]).cwiseMax(frames.weights.col(cells[cells[1] < 0 ? 0 : 1]));
    for (int point = 0; point < n_points; ++point)
    {
      const Matrix rotation = frames.rotation(angles[point]);
      rotations.row(point) = rotation.reshaped();
      slopes.row(point) = Matrix(frames.generator.lazyProduct(rotation)).reshaped();
      equations.row(point) =
          Matrix(weights.asDiagonal() * frames.mixing.lazyProduct(frames.rotation(-angles[point])))
              .reshaped();
    }
    for (int entry = 0; entry < n_fields * n_fields; ++entry)
      if (!equations.col(entry).isZero(0))
        equation_terms.push_back({entry % n_fields, entry / n_fields, equations.col(entry)});

    const auto add = [&](const int row, const int column, const Eigen::ArrayXd &factors)
    {
      for (int side = 0; side < n_field_inputs && !factors.isZero(0); side += n_fields * n_tables)
        input_terms.push_back({side + row, side + column, factors});
    };
    for (int entry = 0; entry < n_fields * n_fields; ++entry)
      for (int table = 0; table < n_tables; ++table)
      {
        const auto [from, to] = std::div(entry, n_fields);
        add(to * n_tables + table, from * n_tables + table, rotations.col(entry));
        if (table > 0)
          add(to * n_tables + table, from * n_tables,
              slopes.col(entry).cwiseProduct(angles.segment(table * n_points, n_points)));
      }
  }

  Matrix RotatedOperator::to_cartesian(const Eigen::Ref<const Matrix> &inputs) const
  {
    Matrix result = inputs;
    result.leftCols(n_field_inputs).setZero();
    for (const Term &term : input_terms)
      result.col(term.to).array() += term.factors * inputs.col(term.from).array();
    return result;
  }

  void RotatedOperator::weigh(Eigen::Ref<Matrix> columns) const
  {
    const Eigen::Index n = equation_terms[0].factors.size();
    Eigen::ArrayXd sum(columns.rows());
    for (auto column : columns.colwise())
    {
      sum.setZero();
      for (const Term &term : equation_terms)
        sum.segment(term.to * n, n) += term.factors * column.segment(term.from * n, n).array();
      column = sum;
    }
  }

  void RotatedOperator::evaluate(const Eigen::Ref<const Matrix> &inputs,
                                 Eigen::Ref<Matrix> values) const
  {
    cartesian.evaluate(to_cartesian(inputs), values);
    weigh(Eigen::Map<Matrix>(values.data(), values.size(), 1));
  }

  void RotatedOperator::linearize(const Eigen::Ref<const Matrix> &inputs, Eigen::Ref<Matrix> values,
                                  Eigen::Ref<Matrix> derivatives) const
  {
    cartesian.linearize(to_cartesian(inputs), values, derivatives);
    weigh(Eigen::Map<Matrix>(values.data(), values.size(), 1));
    weigh(derivatives);
    const Matrix by_cartesian = derivatives.leftCols(n_field_inputs);
    derivatives.leftCols(n_field_inputs).setZero();
    const Eigen::Index n = inputs.rows();
    for (const Term &term : input_terms)
      for (Eigen::Index first = 0; first < derivatives.rows(); first += n)
        derivatives.col(term.from).segment(first, n).array() +=
            term.factors * by_cartesian.col(term.to).segment(first, n).array();
  }
} // namespace mdgice::internal
