#include <mdgice/base/errors.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/fe/simplex_element.h>

#include <map>
#include <mutex>

namespace mdgice
{
  namespace
  {
    using Nodes = std::vector<internal::LatticeIndex>;

    constexpr int highest_degree = 6;

    Nodes checked_lattice(const int dim, const int degree)
    {
      if (degree < 1 || degree > highest_degree)
        throw InputError("a simplex element has a degree from 1 to " +
                         std::to_string(highest_degree) + ", not " + std::to_string(degree));
      return internal::lattice(dim, degree);
    }

    template <int dim>
    dealii::BarycentricPolynomials<dim> lagrange_basis(const int degree, const Nodes &nodes)
    {
      using Polynomial = dealii::BarycentricPolynomial<dim>;
      std::vector<Polynomial> basis;
      for (const internal::LatticeIndex &node : nodes)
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
      unknowns_per_object[dim] = internal::lattice_size(dim, degree);
      return dealii::FiniteElementData<dim>(unknowns_per_object,
                                            dealii::ReferenceCells::get_simplex<dim>(), 1, degree,
                                            dealii::FiniteElementData<dim>::L2);
    }

    template <int dim>
    std::vector<dealii::Point<dim>> as_points(const Matrix &rows)
    {
      std::vector<dealii::Point<dim>> points(rows.rows());
      for (int row = 0; row < rows.rows(); ++row)
        for (int d = 0; d < dim; ++d)
          points[row][d] = rows(row, d);
      return points;
    }

    /// One barycentric coordinate's part of a shape function, and its derivative by that.
    struct Factor
    {
      double value = 1;
      double slope = 0;
    };

    template <int dim>
    std::array<Factor, dim + 1> factors(const int degree, const internal::LatticeIndex &node,
                                        const dealii::Point<dim> &point)
    {
      double sum = 0;
      for (int d = 0; d < dim; ++d)
        sum += point[d];
      std::array<Factor, dim + 1> result;
      for (int v = 0; v <= dim; ++v)
      {
        const double lambda = v == 0 ? 1 - sum : point[v - 1];
        auto &[value, slope] = result[v];
        for (int m = 0; m < node[v]; ++m)
        {
          slope = (slope * (degree * lambda - m) + value * degree) / (m + 1);
          value = value * (degree * lambda - m) / (m + 1);
        }
      }
      return result;
    }

    /// The product of the factors, differentiated by one barycentric coordinate (none if -1).
    template <std::size_t n>
    double product(const std::array<Factor, n> &factors, const int by)
    {
      double result = 1;
      for (int v = 0; v < static_cast<int>(n); ++v)
        result *= v == by ? factors[v].slope : factors[v].value;
      return result;
    }

    template <int dim>
    internal::ShapeTable tabulate_element(const SimplexElement<dim> &element, const Matrix &rows)
    {
      const std::vector<dealii::Point<dim>> points = as_points<dim>(rows);
      internal::ShapeTable table;
      table.values.resize(rows.rows(), element.n_dofs_per_cell());
      table.derivatives.assign(dim, table.values);
      for (int node = 0; node < table.values.cols(); ++node)
        for (int row = 0; row < rows.rows(); ++row)
        {
          table.values(row, node) = element.shape_value(node, points[row]);
          const dealii::Tensor<1, dim> gradient = element.shape_grad(node, points[row]);
          for (int d = 0; d < dim; ++d)
            table.derivatives[d](row, node) = gradient[d];
        }
      return table;
    }
  } // namespace

  template <int dim>
  SimplexElement<dim>::SimplexElement(const int degree)
      : SimplexElement(degree, checked_lattice(dim, degree))
  {
  }

  template <int dim>
  SimplexElement<dim>::SimplexElement(const int degree, Nodes nodes)
      : dealii::FE_SimplexPoly<dim>(lagrange_basis<dim>(degree, nodes), element_data<dim>(degree),
#if DEAL_II_VERSION_GTE(9, 6, 0)
                                    /* prolongation_is_additive = */ true,
#endif
                                    as_points<dim>(internal::lattice_points(dim, degree)), {{}},
                                    dealii::FullMatrix<double>())
      , nodes(std::move(nodes))
  {
  }

  template <int dim>
  const SimplexElement<dim> &SimplexElement<dim>::shared(const int degree)
  {
    // Never freed: deal.II aborts if an element goes before the objects that use it, and those of
    // other threads may last until the program ends.
    static auto &elements = *new std::map<int, const SimplexElement *>;
    static std::mutex guard;
    const std::lock_guard lock(guard);
    const SimplexElement *&element = elements[degree];
    if (!element)
      element = new SimplexElement(degree, internal::lattice(dim, degree));
    return *element;
  }

  template <int dim>
  double SimplexElement<dim>::shape_value(const unsigned int node,
                                          const dealii::Point<dim> &point) const
  {
    return product(factors(this->degree, nodes[node], point), -1);
  }

  template <int dim>
  dealii::Tensor<1, dim> SimplexElement<dim>::shape_grad(const unsigned int node,
                                                         const dealii::Point<dim> &point) const
  {
    const std::array<Factor, dim + 1> parts = factors(this->degree, nodes[node], point);
    dealii::Tensor<1, dim> gradient;
    for (int d = 0; d < dim; ++d)
      gradient[d] = product(parts, d + 1) - product(parts, 0);
    return gradient;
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

  template class SimplexElement<1>;
  template class SimplexElement<2>;
  template class SimplexElement<3>;

  internal::ShapeTable internal::tabulate(const int degree, const Matrix &points)
  {
    if (points.cols() == 1)
      return tabulate_element(SimplexElement<1>::shared(degree), points);
    if (points.cols() == 2)
      return tabulate_element(SimplexElement<2>::shared(degree), points);
    return tabulate_element(SimplexElement<3>::shared(degree), points);
  }
} // namespace mdgice
