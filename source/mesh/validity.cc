#include <mdgice/fe/lattice.h>
#include <mdgice/fe/simplex_map.h>
#include <mdgice/mesh/validity.h>

#include <Eigen/LU>

#include <limits>
#include <queue>

namespace mdgice::internal
{
  namespace
  {
    /// The Bernstein polynomials (columns) at their own lattice (rows).
    Matrix bernstein_values(const int dim, const int degree)
    {
      const std::vector<LatticeIndex> nodes = lattice(dim, degree);
      Matrix values = Matrix::Constant(lattice_size(dim, degree), lattice_size(dim, degree),
                                       std::tgamma(degree + 1));
      for (int row = 0; row < values.rows(); ++row)
        for (int column = 0; column < values.cols(); ++column)
          for (int v = 0; v <= dim; ++v)
            values(row, column) *= std::pow(double(nodes[row][v]) / degree, nodes[column][v]) /
                                   std::tgamma(nodes[column][v] + 1);
      return values;
    }

    /// A sub-simplex with the determinant's Bernstein coefficients on it.
    struct Piece
    {
      Matrix vertices;
      Vector coefficients;
      double bound;

      bool operator<(const Piece &other) const { return bound > other.bound; }
    };

    /// The position of `index` in the lattice of `degree`.
    int lattice_position(const LatticeIndex &index, const int degree)
    {
      const int layer = degree - index[3];
      return lattice_size(3, degree) - lattice_size(3, layer) + lattice_size(2, layer) -
             lattice_size(2, layer - index[2]) + index[1];
    }

    /// De Casteljau's algorithm for the half in which vertex `moved` goes halfway to vertex `kept`.
    Piece half_of(Piece piece, const int kept, const int moved, const int degree)
    {
      const std::vector<LatticeIndex> nodes = lattice(int(piece.vertices.cols()), degree);
      for (int level = 1; level <= degree; ++level)
      {
        const Vector before = piece.coefficients;
        for (int node = 0; node < before.size(); ++node)
          if (LatticeIndex index = nodes[node]; index[moved] >= level)
          {
            --index[moved];
            ++index[kept];
            piece.coefficients[node] = (before[node] + before[lattice_position(index, degree)]) / 2;
          }
      }
      piece.vertices.row(moved) = (piece.vertices.row(moved) + piece.vertices.row(kept)) / 2;
      piece.bound = piece.coefficients.minCoeff();
      return piece;
    }
  } // namespace

  Vector jacobian_determinants(const ShapeTable &geometry, const Matrix &nodes)
  {
    // Taking out the position keeps the digits of a thin cell.
    const Matrix local = nodes.rowwise() - nodes.row(0);
    std::vector<Eigen::ArrayXXd> slope;
    for (const Matrix &derivative : geometry.derivatives)
      slope.emplace_back(derivative.lazyProduct(local));
    const auto minor = [&](const int i, const int j)
    { return slope[0].col(i) * slope[1].col(j) - slope[0].col(j) * slope[1].col(i); };
    if (nodes.cols() == 2)
      return minor(0, 1);
    return minor(1, 2) * slope[2].col(0) + minor(2, 0) * slope[2].col(1) +
           minor(0, 1) * slope[2].col(2);
  }

  ValidityTest::ValidityTest(const int dim, const int geometry_degree)
      : dim(dim)
      , degree(std::max(1, dim * (geometry_degree - 1)))
      , samples(tabulate(geometry_degree, lattice_points(dim, degree)))
      , to_bernstein(bernstein_values(dim, degree).inverse())
  {
  }

  bool ValidityTest::is_valid(const Matrix &nodes, const double bound) const
  {
    return lower_bound(nodes, bound, 0) > bound;
  }

  double ValidityTest::minimum(const Matrix &nodes) const
  {
    constexpr double tolerance = 0.01;
    return lower_bound(nodes, std::numeric_limits<double>::quiet_NaN(), tolerance);
  }

  double ValidityTest::lower_bound(const Matrix &nodes, const double sufficient,
                                   const double tolerance) const
  {
    const Vector values = jacobian_determinants(samples, nodes);
    if (!values.allFinite())
      return -std::numeric_limits<double>::infinity();
    const Vector coefficients = to_bernstein * values;
    double smallest_value = values.minCoeff();
    const auto decided = [&](const double bound)
    {
      return bound > sufficient || smallest_value <= sufficient ||
             smallest_value - bound <= tolerance * std::abs(smallest_value);
    };
    if (decided(coefficients.minCoeff()))
      return coefficients.minCoeff();

    constexpr int most_bisections = 500;
    std::priority_queue<Piece> pieces;
    pieces.push({lattice_points(dim, 1), coefficients, coefficients.minCoeff()});
    for (int count = 0; count < most_bisections && !decided(pieces.top().bound); ++count)
    {
      const Piece worst = pieces.top();
      pieces.pop();
      const auto [a, b] = longest_edge(worst.vertices);
      const Piece half = half_of(worst, a, b, degree);
      // A coefficient at a vertex is the polynomial's value there.
      LatticeIndex midpoint = {};
      midpoint[b] = degree;
      smallest_value =
          std::min(smallest_value, half.coefficients[lattice_position(midpoint, degree)]);
      pieces.push(half);
      pieces.push(half_of(worst, b, a, degree));
    }
    return pieces.top().bound;
  }
} // namespace mdgice::internal
