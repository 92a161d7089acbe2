#include <mdgice/fe/quadrature.h>
#include <mdgice/mesh/error_norms.h>
#include <mdgice/mesh/validity.h>

namespace mdgice
{
  template <int dim>
  ErrorNorms error_norms(const Solution<dim> &solution, const FieldFunction<dim> &exact)
  {
    const Eigen::Index n_fields = exact(solution.nodes.row(0)).size();
    if (n_fields > solution.fields.rows())
      throw std::invalid_argument("the exact solution has more fields than the computed one");

    // This is exact for the square of the error's leading term, times the determinant.
    const int geometry_degree = solution.mesh->geometry_degree();
    const internal::Quadrature rule =
        internal::simplex_quadrature(dim, 2 * (solution.degree + 1) + dim * (geometry_degree - 1));
    const internal::ShapeTable geometry = internal::tabulate(geometry_degree, rule.points);
    const Matrix shapes = internal::tabulate(solution.degree, rule.points).values.transpose();

    Vector sum = Vector::Zero(n_fields);
    Vector squares = sum;
    Vector largest = sum;
    double size = 0;
    for (int cell = 0; cell < solution.mesh->n_cells(); ++cell)
    {
      const Matrix nodes = solution.cell_nodes(cell);
      const Matrix positions = geometry.values.lazyProduct(nodes);
      const Vector weights =
          rule.weights.cwiseProduct(internal::jacobian_determinants(geometry, nodes));
      const Matrix fields = solution.cell_fields(cell).topRows(n_fields).lazyProduct(shapes);
      for (int point = 0; point < weights.size(); ++point)
      {
        const Vector error = (fields.col(point) - exact(positions.row(point))).cwiseAbs();
        sum += weights[point] * error;
        squares += weights[point] * error.cwiseAbs2();
        largest = largest.cwiseMax(error);
      }
      size += weights.sum();
    }
    // A maximum passes over what is not a number, which a sum keeps.
    return {sum / size, (squares / size).cwiseSqrt(), sum.array().isNaN().select(sum, largest)};
  }

  template ErrorNorms error_norms(const Solution<2> &, const FieldFunction<2> &);
  template ErrorNorms error_norms(const Solution<3> &, const FieldFunction<3> &);
} // namespace mdgice
