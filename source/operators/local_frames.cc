#include <mdgice/base/parallel.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/operators/local_frames.h>

namespace mdgice::internal
{
  namespace
  {
    template <int dim>
    Solution<dim> turned(Solution<dim> solution, const LocalFrames &frames, const bool inverse)
    {
      const Mesh<dim> &mesh = *solution.mesh;
      const Matrix shapes =
          tabulate(mesh.geometry_degree(), lattice_points(dim, solution.degree)).values;
      parallel_for(mesh.n_cells(),
                   [&](const int cell)
                   {
                     const Matrix orientations = shapes.lazyProduct(frames.orientations[cell]);
                     for (int node = 0; node < shapes.rows(); ++node)
                     {
                       auto fields = solution.fields.col(cell * shapes.rows() + node);
                       fields = Vector(
                           frames.rotation(orientations.row(node), inverse).lazyProduct(fields));
                     }
                   });
      return solution;
    }
  } // namespace

  template <int dim>
  Solution<dim> LocalFrames::to_cartesian(const Solution<dim> &local) const
  {
    return turned(local, *this, false);
  }

  template <int dim>
  Solution<dim> LocalFrames::to_local(const Solution<dim> &cartesian) const
  {
    return turned(cartesian, *this, true);
  }

  RotatedOperator::RotatedOperator(const PointOperator &cartesian, const BlockLayout &layout,
                                   const LocalFrames &frames,
                                   const std::vector<Matrix> &orientations,
                                   const std::array<int, 2> &cells)
      : cartesian(cartesian)
      , n_points(layout.n_points())
  {
    const Matrix &shapes = *layout.components.back().tables;
    for (const Matrix &side : orientations)
      add_input_terms(frames, layout, shapes.lazyProduct(side));

    const Matrix first = shapes.lazyProduct(orientations[0]);
    const Matrix mixing = frames.weights.col(cells[0])
                              .cwiseMax(frames.weights.col(cells[cells[1] < 0 ? 0 : 1]))
                              .asDiagonal() *
                          frames.mixing;
    equation_terms =
        terms_of([&](const int point) -> Matrix
                 { return mixing.lazyProduct(frames.rotation(first.row(point), true)); });
    factors.shrink_to_fit();
  }

  std::vector<RotatedOperator::Term>
  RotatedOperator::terms_of(const std::function<Matrix(int point)> &matrix)
  {
    const Matrix first = matrix(0);
    const auto size = static_cast<int>(first.rows());
    Matrix entries(n_points, first.size());
    for (int point = 0; point < n_points; ++point)
      entries.row(point) = (point == 0 ? first : matrix(point)).reshaped();
    std::vector<Term> terms;
    for (int entry = 0; entry < entries.cols(); ++entry)
      if (!entries.col(entry).isZero(0))
      {
        terms.push_back({entry % size, entry / size, static_cast<int>(factors.size())});
        factors.insert(factors.end(), &entries(0, entry), &entries(0, entry) + n_points);
      }
    return terms;
  }

  /// On so few points, Eigen's care for alignment would cost more than the sum.
  inline void RotatedOperator::add_product(const Term &term, const double *__restrict values,
                                           double *__restrict sums) const
  {
    const double *__restrict own = &factors[term.first_factor];
    for (int point = 0; point < n_points; ++point)
      sums[point] += own[point] * values[point];
  }

  /// The fields are T y, and their derivatives T y' + T' y.
  void RotatedOperator::add_input_terms(const LocalFrames &frames, const BlockLayout &layout,
                                        const Matrix &tables)
  {
    constexpr double step = 1e-5;
    const int n_tables = layout.components[0].n_tables;
    const auto input = [&](const int field, const int table)
    { return n_field_inputs + field * n_tables + table; };
    const auto rotation = [&](const int point)
    { return frames.rotation(tables.row(point), false); };
    for (const Term &term : terms_of(rotation))
      for (int table = 0; table < n_tables; ++table)
        input_terms.push_back({input(term.to, table), input(term.from, table), term.first_factor});

    for (int table = 1; table < n_tables; ++table)
    {
      const auto slope = [&](const int point) -> Matrix
      {
        const Vector here = tables.row(point);
        const Vector change = step * tables.row(table * n_points + point);
        return (frames.rotation(here + change, false) - frames.rotation(here - change, false)) /
               (2 * step);
      };
      for (const Term &term : terms_of(slope))
        input_terms.push_back({input(term.to, table), input(term.from, 0), term.first_factor});
    }
    n_field_inputs += layout.n_equations * n_tables;
  }

  Matrix RotatedOperator::to_cartesian(const Eigen::Ref<const Matrix> &inputs) const
  {
    Matrix result = inputs;
    std::fill_n(result.data(), n_field_inputs * result.rows(), 0.);
    for (const Term &term : input_terms)
      add_product(term, inputs.col(term.from).data(), result.col(term.to).data());
    return result;
  }

  void RotatedOperator::weigh(Eigen::Ref<Matrix> columns) const
  {
    const Eigen::Index n = n_points;
    std::vector<double> plain(columns.rows());
    for (auto column : columns.colwise())
    {
      std::copy_n(column.data(), plain.size(), plain.data());
      std::fill_n(column.data(), plain.size(), 0.);
      for (const Term &term : equation_terms)
        add_product(term, &plain[term.from * n], column.data() + term.to * n);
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
    for (int input = 0; input < n_field_inputs; ++input)
      std::fill_n(&derivatives(0, input), derivatives.rows(), 0.);
    const Eigen::Index n = inputs.rows();
    for (const Term &term : input_terms)
      for (Eigen::Index first = 0; first < derivatives.rows(); first += n)
        add_product(term, &by_cartesian(first, term.to), &derivatives(first, term.from));
  }

  template Solution<2> LocalFrames::to_cartesian(const Solution<2> &) const;
  template Solution<3> LocalFrames::to_cartesian(const Solution<3> &) const;
  template Solution<2> LocalFrames::to_local(const Solution<2> &) const;
  template Solution<3> LocalFrames::to_local(const Solution<3> &) const;
} // namespace mdgice::internal
