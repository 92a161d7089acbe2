#include <mdgice/fe/quadrature.h>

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

    /// A Gauss rule on the cube, collapsed onto the simplex. Each collapse costs one degree.
    template <int dim>
    Quadrature collapsed_gauss(const int degree)
    {
      Quadrature rule = convert(dealii::QGauss<dim>((degree + dim + 1) / 2));
      for (int q = 0; q < rule.weights.size(); ++q)
        for (int outer = 1; outer < dim; ++outer)
          for (int inner = 0; inner < outer; ++inner)
          {
            rule.points(q, inner) *= 1 - rule.points(q, outer);
            rule.weights[q] *= 1 - rule.points(q, outer);
          }
      return rule;
    }

    /// deal.II's symmetric rules are silently wrong beyond `highest_degree`.
    template <int dim>
    Quadrature cheapest_rule(const int degree, const int highest_degree)
    {
      if (degree > highest_degree)
        return collapsed_gauss<dim>(degree);
      const bool odd = degree % 2 == 1;
      return convert(dealii::QWitherdenVincentSimplex<dim>(std::max(1, (degree + 1) / 2), odd));
    }
  } // namespace

  Quadrature simplex_quadrature(const int dim, const int degree)
  {
    if (dim == 1)
      return collapsed_gauss<1>(degree);
    return dim == 2 ? cheapest_rule<2>(degree, 14) : cheapest_rule<3>(degree, 10);
  }
} // namespace mdgice::internal
