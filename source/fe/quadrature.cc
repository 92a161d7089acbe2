#include <mdgice/fe/quadrature.h>

#include <deal.II/base/polynomial.h>
#include <deal.II/base/quadrature_lib.h>

namespace mdgice::internal
{
  namespace
  {
    template <int dim>
    Quadrature convert(const dealii::Quadrature<dim> &rule)
    {
      Quadrature result{Matrix(rule.size(), dim), Vector(rule.size())};
      for (unsigned int q = 0; q < rule.size(); ++q)
      {
        result.weights[q] = rule.weight(q);
        for (int d = 0; d < dim; ++d)
          result.points(q, d) = rule.point(q)[d];
      }
      return result;
    }

    /// The Gauss rule on the unit interval for the weight (1 - x)^power.
    Quadrature gauss_jacobi(const int n_points, const int power)
    {
      using namespace dealii::Polynomials;
      const std::vector<double> roots = jacobi_polynomial_roots<double>(n_points, power, 0);
      Quadrature rule{Matrix(n_points, 1), Vector(n_points)};
      for (int q = 0; q < n_points; ++q)
      {
        const double x = rule.points(q, 0) = roots[q];
        const double slope =
            (n_points + power + 1) * jacobi_polynomial_value(n_points - 1, power + 1, 1, x);
        rule.weights[q] = 1 / (x * (1 - x) * slope * slope);
      }
      return rule;
    }

    /// The product of Gauss rules on the cube, collapsed onto the simplex. Each rule's weight is
    /// the factor by which its coordinate shrinks the others.
    Quadrature collapsed_gauss(const int dim, const int degree)
    {
      Quadrature outer = gauss_jacobi(degree / 2 + 1, dim - 1);
      if (dim == 1)
        return outer;
      const Quadrature inner = collapsed_gauss(dim - 1, degree);
      const Eigen::Index n = inner.weights.size();
      Quadrature rule{Matrix(n * outer.weights.size(), dim), Vector(n * outer.weights.size())};
      for (int q = 0; q < outer.weights.size(); ++q)
      {
        rule.points.block(q * n, 0, n, dim - 1) = (1 - outer.points(q, 0)) * inner.points;
        rule.points.col(dim - 1).segment(q * n, n).setConstant(outer.points(q, 0));
        rule.weights.segment(q * n, n) = outer.weights[q] * inner.weights;
      }
      return rule;
    }

    /// deal.II's symmetric rules are silently wrong beyond `highest_degree`.
    template <int dim>
    Quadrature cheapest_rule(const int degree, const int highest_degree)
    {
      if (degree > highest_degree)
        return collapsed_gauss(dim, degree);
      const bool odd = degree % 2 == 1;
      return convert(dealii::QWitherdenVincentSimplex<dim>(std::max(1, (degree + 1) / 2), odd));
    }
  } // namespace

  Quadrature simplex_quadrature(const int dim, const int degree)
  {
    if (dim == 1)
      return collapsed_gauss(1, degree);
    return dim == 2 ? cheapest_rule<2>(degree, 14) : cheapest_rule<3>(degree, 10);
  }
} // namespace mdgice::internal
