#pragma once

#include <deal.II/fe/fe_simplex_p.h>

#include <array>

namespace mdgice
{
  /// The discontinuous Lagrange element on triangles and tetrahedra: the space of deal.II's
  /// FE_SimplexDGP, which stops at degree 2, carried to degree 6. Its nodes are equally spaced and
  /// numbered as in a Solution, with the first reference coordinate running fastest.
  ///
  /// The node with the barycentric coordinates a / degree has the shape function
  ///
  ///     prod_v prod_{m < a_v} (degree lambda_v - m) / (m + 1).
  template <int dim>
  class SimplexElement : public dealii::FE_SimplexPoly<dim>
  {
  public:
    /// Throws InputError unless the degree is 1 to 6.
    explicit SimplexElement(int degree);

    /// The one element that the whole program shares for a degree, which may be any from 0.
    static const SimplexElement &shared(int degree);

    /// These two evaluate the product as it stands. The base class multiplies it out, and so loses
    /// three digits at degree 6, which the Jacobian of a cell in a shock cannot spare.
    double shape_value(unsigned int node, const dealii::Point<dim> &point) const override;
    dealii::Tensor<1, dim> shape_grad(unsigned int node,
                                      const dealii::Point<dim> &point) const override;

    std::unique_ptr<dealii::FiniteElement<dim>> clone() const override;
    std::string get_name() const override;

  private:
    using Nodes = std::vector<std::array<int, 4>>;

    SimplexElement(int degree, Nodes nodes);

    /// The barycentric coordinates of each node, times the degree.
    Nodes nodes;
  };
} // namespace mdgice
