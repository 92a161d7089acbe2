#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>

namespace mdgice::internal
{
  namespace
  {
    /// Node a has the shape function prod_v f(a_v, lambda_v), where
    /// f(a, lambda) = prod_{m < a} (degree lambda - m) / (m + 1).
    struct Factors
    {
      Factors(const int degree, const double lambda)
          : value(degree + 1, 1.)
          , slope(degree + 1, 0.)
      {
        for (int m = 0; m < degree; ++m)
        {
          value[m + 1] = value[m] * (degree * lambda - m) / (m + 1);
          slope[m + 1] = (slope[m] * (degree * lambda - m) + value[m] * degree) / (m + 1);
        }
      }

      std::vector<double> value;
      std::vector<double> slope;
    };

    /// The product of the factors, differentiated by one barycentric coordinate (none if -1).
    double product(const std::vector<Factors> &factors, const LatticeIndex &node, const int by)
    {
      double result = 1;
      for (int v = 0; v < static_cast<int>(factors.size()); ++v)
        result *= v == by ? factors[v].slope[node[v]] : factors[v].value[node[v]];
      return result;
    }
  } // namespace

  ShapeTable tabulate(const int degree, const Matrix &points)
  {
    const int dim = static_cast<int>(points.cols());
    const std::vector<LatticeIndex> nodes = lattice(dim, degree);
    ShapeTable table;
    table.values.resize(points.rows(), static_cast<int>(nodes.size()));
    table.derivatives.assign(dim, table.values);

    for (int point = 0; point < points.rows(); ++point)
    {
      std::vector<Factors> factors = {Factors(degree, 1 - points.row(point).sum())};
      for (int d = 0; d < dim; ++d)
        factors.emplace_back(degree, points(point, d));

      for (int node = 0; node < table.values.cols(); ++node)
      {
        table.values(point, node) = product(factors, nodes[node], -1);
        for (int d = 0; d < dim; ++d)
          table.derivatives[d](point, node) =
              product(factors, nodes[node], d + 1) - product(factors, nodes[node], 0);
      }
    }
    return table;
  }
} // namespace mdgice::internal
