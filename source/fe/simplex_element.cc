#include <mdgice/base/errors.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/fe/simplex_element.h>

namespace mdgice
{
  namespace
  {
    constexpr int highest_degree = 6;

    std::vector<internal::LatticeIndex> checked_lattice(const int dim, const int degree)
    {
      if (degree < 1 || degree > highest_degree)
        throw InputError("a simplex element has a degree from 1 to " +
                         std::to_string(highest_degree) + ", not " + std::to_string(degree));
      return internal::lattice(dim, degree);
    }

    /// Node a has the shape function prod_v prod_{m < a_v} (degree lambda_v - m) / (m + 1).
    template <int dim>
    dealii::BarycentricPolynomials<dim> lagrange_basis(const int degree)
    {
      using Polynomial = dealii::BarycentricPolynomial<dim>;
      std::vector<Polynomial> basis;
      for (const internal::LatticeIndex &node : checked_lattice(dim, degree))
      {
        Polynomial product(dealii::TableIndices<dim + 1>(), 1.);
        for (int v = 0; v <= dim; ++v)
          for (int m = 0; m < node[v]; ++m)
            product = product * ((Polynomial::monomial(v) * double(degree) - double(m)) / (m + 1.));
        basis.push_back(product);
      }
      return basis;
    }

    /// Every unknown belongs to the interior of the cell.
    template <int dim>
    dealii::FiniteElementData<dim> element_data(const int degree)
    {
      std::vector<unsigned int> unknowns_per_object(dim + 1, 0);
      unknowns_per_object[dim] = checked_lattice(dim, degree).size();
      return dealii::FiniteElementData<dim>(unknowns_per_object,
                                            dealii::ReferenceCells::get_simplex<dim>(), 1, degree,
                                            dealii::FiniteElementData<dim>::L2);
    }

    template <int dim>
    std::vector<dealii::Point<dim>> support_points(const int degree)
    {
      std::vector<dealii::Point<dim>> points;
      for (const internal::LatticeIndex &node : checked_lattice(dim, degree))
      {
        dealii::Point<dim> &point = points.emplace_back();
        for (int d = 0; d < dim; ++d)
          point[d] = double(node[d + 1]) / degree;
      }
      return points;
    }
  } // namespace

  template <int dim>
  SimplexElement<dim>::SimplexElement(const int degree)
      : dealii::FE_SimplexPoly<dim>(lagrange_basis<dim>(degree), element_data<dim>(degree),
                                    support_points<dim>(degree), {{}}, dealii::FullMatrix<double>())
  {
  }

  template <int dim>
  std::unique_ptr<dealii::FiniteElement<dim>> SimplexElement<dim>::clone() const
  {
    return std::make_unique<SimplexElement>(*this);
  }

  template <int dim>
  std::string SimplexElement<dim>::get_name() const
  {
    return "SimplexElement<" + std::to_string(dim) + ">(" + std::to_string(this->degree) + ")";
  }

  template class SimplexElement<2>;
  template class SimplexElement<3>;
} // namespace mdgice
