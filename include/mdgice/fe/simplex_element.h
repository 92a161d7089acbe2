#pragma once

#include <deal.II/fe/fe_simplex_p.h>

namespace mdgice
{
  /// The discontinuous Lagrange element on triangles and tetrahedra: the space of deal.II's
  /// FE_SimplexDGP, which stops at degree 2, carried to degree 6. Its nodes are equally spaced and
  /// numbered as in a Solution, with the first reference coordinate running fastest.
  template <int dim>
  class SimplexElement : public dealii::FE_SimplexPoly<dim>
  {
  public:
    /// Throws InputError unless the degree is 1 to 6.
    explicit SimplexElement(int degree);

    std::unique_ptr<dealii::FiniteElement<dim>> clone() const override;
    std::string get_name() const override;
  };
} // namespace mdgice
