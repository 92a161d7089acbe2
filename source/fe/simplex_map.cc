#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/fe/simplex_map.h>

#include <Eigen/LU>

#include <deque>
#include <utility>

namespace mdgice::internal
{
  namespace
  {
    /// The inverse of a matrix of up to three rows. It is not finite if there is none.
    Matrix small_inverse(const Matrix &matrix)
    {
      Eigen::Matrix3d padded = Eigen::Matrix3d::Identity();
      padded.topLeftCorner(matrix.rows(), matrix.cols()) = matrix;
      return Eigen::Matrix3d(padded.inverse()).topLeftCorner(matrix.rows(), matrix.cols());
    }

    /// A column per barycentric coordinate: its gradient in the space of the values.
    Matrix barycentric_gradients(const Matrix &jacobian)
    {
      Matrix gradients(jacobian.rows(), jacobian.rows() + 1);
      gradients.rightCols(jacobian.rows()) = small_inverse(jacobian).transpose();
      gradients.col(0) = -gradients.rightCols(jacobian.rows()).rowwise().sum();
      return gradients;
    }

    Vector barycentric(const Vector &point)
    {
      Vector result(point.size() + 1);
      result[0] = 1 - point.sum();
      result.tail(point.size()) = point;
      return result;
    }

    /// The map on a sub-simplex, split into the affine map between its corners and the rest.
    struct Piece
    {
      Piece(const SimplexMap &map, const Matrix &vertices)
          : corners(tabulate(map.degree, vertices).values.lazyProduct(map.values))
      {
        const Matrix affine = tabulate(1, lattice_points(map.dim, map.degree)).values;
        const Matrix shapes = tabulate(map.degree, affine.lazyProduct(vertices)).values;
        // A polynomial exceeds its nodal values by at most the Lebesgue constant, which is below
        // this for the degrees in use.
        const double lebesgue = std::pow(2, map.degree - 1);
        rest = lebesgue * (shapes.lazyProduct(map.values) - affine.lazyProduct(corners));
      }

      /// Bounds on the values' product with `direction`.
      std::pair<double, double> range(const Vector &direction) const
      {
        const Vector along = corners.lazyProduct(direction);
        const double margin = rest.lazyProduct(direction).cwiseAbs().maxCoeff();
        return {along.minCoeff() - margin, along.maxCoeff() + margin};
      }

      /// The normals of the affine image's faces, each divided by the height above that face.
      Matrix normals() const
      {
        return barycentric_gradients(
            (corners.bottomRows(corners.cols()).rowwise() - corners.row(0)).transpose());
      }

      bool excludes_zero(const Matrix &directions, const double tolerance) const
      {
        for (int d = 0; d < directions.cols(); ++d)
        {
          const auto [lowest, highest] = range(directions.col(d));
          if (std::max(lowest, -highest) > tolerance * directions.col(d).norm())
            return true;
        }
        return false;
      }

      Matrix corners;
      Matrix rest;
    };

    /// Newton's method alone fails on a cell that bends by many times its thickness. So bisect the
    /// simplex, drop the pieces that cannot hold a zero, and start Newton's method in the others.
    std::vector<Vector> search(const SimplexMap &map, const double tolerance, const int effort,
                               const bool wants_all)
    {
      // Relative to the heights of a piece. One that bends less holds at most one zero.
      constexpr double slight_bend = 0.02;
      const Matrix axes = Matrix::Identity(map.dim, map.dim);
      std::vector<Vector> zeros;
      std::deque<Matrix> queue = {lattice_points(map.dim, 1)};
      for (int count = 0; count < effort && !queue.empty(); ++count, queue.pop_front())
      {
        const Matrix vertices = queue.front();
        const Piece piece(map, vertices);
        const Matrix normals = piece.normals();
        if (piece.excludes_zero(axes, tolerance) || piece.excludes_zero(normals, tolerance))
          continue;

        const bool is_affine =
            (piece.rest.lazyProduct(normals).array().abs() < slight_bend).all() ||
            piece.rest.cwiseAbs().maxCoeff() < tolerance;
        if (is_affine || !wants_all)
          if (const auto zero = map.zero_near(vertices.colwise().mean(), tolerance))
          {
            zeros.push_back(*zero);
            if (!wants_all)
              break;
          }
        if (is_affine)
          continue;
        const auto [b, a] = longest_edge(piece.corners);
        for (const int moved : {a, b})
          queue.emplace_back(vertices).row(moved) = (vertices.row(a) + vertices.row(b)) / 2;
      }
      return zeros;
    }
  } // namespace

  std::pair<int, int> longest_edge(const Matrix &vertices)
  {
    const auto length = [&](const int a, const int b)
    { return (vertices.row(a) - vertices.row(b)).norm(); };
    std::pair<int, int> edge = {1, 0};
    for (int a = 2; a < vertices.rows(); ++a)
      for (int b = 0; b < a; ++b)
        if (length(a, b) > length(edge.first, edge.second))
          edge = {a, b};
    return edge;
  }

  Vector SimplexMap::operator()(const Vector &point) const
  {
    return tabulate(degree, point.transpose()).values.lazyProduct(values).transpose();
  }

  Matrix SimplexMap::jacobian(const Vector &point) const
  {
    const ShapeTable shapes = tabulate(degree, point.transpose());
    // Taking out the position keeps the digits of a thin cell.
    const Matrix local = values.rowwise() - values.row(0);
    Matrix result(values.cols(), dim);
    for (int d = 0; d < dim; ++d)
      result.col(d) = shapes.derivatives[d].lazyProduct(local).transpose();
    return result;
  }

  std::pair<Vector, Vector> SimplexMap::bounds() const
  {
    const Piece whole(*this, lattice_points(dim, 1));
    std::pair<Vector, Vector> box(Vector(values.cols()), Vector(values.cols()));
    for (int d = 0; d < values.cols(); ++d)
      std::tie(box.first[d], box.second[d]) = whole.range(Vector::Unit(values.cols(), d));
    return box;
  }

  Vector SimplexMap::nearest(const Vector &target) const
  {
    // Gauss-Newton converges only linearly to a target that is off the image.
    constexpr int most_iterations = 30;
    constexpr double round_off = 1e-13;
    Vector point = Vector::Constant(dim, 1. / (dim + 1));
    for (int iteration = 0; iteration < most_iterations; ++iteration)
    {
      const Matrix slope = jacobian(point);
      const Vector miss = target - (*this)(point);
      // Far from the target, a thin and curved simplex would send an undamped step far sideways.
      Matrix gram = slope.transpose().lazyProduct(slope);
      gram.diagonal().array() += miss.squaredNorm();
      const Vector step = small_inverse(gram).lazyProduct(slope.transpose().lazyProduct(miss));
      const Vector weights = barycentric(point + step).cwiseMax(0);
      const Vector before = std::exchange(point, weights.tail(dim) / weights.sum());
      if (!((point - before).norm() > round_off))
        break;
    }
    return point;
  }

  std::optional<Vector> SimplexMap::zero_near(Vector guess, const double tolerance) const
  {
    // Newton's method converges quickly or leaves the simplex far behind.
    constexpr int most_iterations = 12;
    constexpr double far_outside = 3;
    // In barycentric coordinates, for a cell that is thinner than the tolerance.
    constexpr double most_slack = 0.01;
    for (int iteration = 0; iteration < most_iterations && guess.norm() < far_outside; ++iteration)
    {
      const Vector value = (*this)(guess);
      const Matrix gradients = barycentric_gradients(jacobian(guess));
      guess -= gradients.rightCols(dim).transpose().lazyProduct(value);
      if (value.norm() > tolerance)
        continue;
      const Vector slack = (tolerance * gradients.colwise().norm()).cwiseMin(most_slack);
      if (((barycentric(guess) + slack).array() >= 0).all())
        return guess;
      break;
    }
    return {};
  }

  std::optional<Vector> SimplexMap::any_zero(const double tolerance, const int effort) const
  {
    const std::vector<Vector> zeros = search(*this, tolerance, effort, false);
    return zeros.empty() ? std::optional<Vector>() : zeros.front();
  }

  std::vector<Vector> SimplexMap::all_zeros(const double tolerance) const
  {
    return search(*this, tolerance, most_effort, true);
  }
} // namespace mdgice::internal
