#include <mdgice/fe/lattice.h>

#include <algorithm>

namespace mdgice::internal
{
  std::vector<LatticeIndex> lattice(const int dim, const int degree)
  {
    std::vector<LatticeIndex> nodes;
    for (int k = 0; k <= (dim > 2 ? degree : 0); ++k)
      for (int j = 0; j <= (dim > 1 ? degree - k : 0); ++j)
        for (int i = 0; i + j + k <= degree; ++i)
          nodes.push_back({{degree - i - j - k, i, j, k}});
    return nodes;
  }

  int lattice_size(const int dim, const int degree)
  {
    int size = 1;
    for (int d = 1; d <= dim; ++d)
      size = size * (degree + d) / d;
    return size;
  }

  Matrix lattice_points(const int dim, const int degree)
  {
    const std::vector<LatticeIndex> nodes = lattice(dim, degree);
    Matrix points(nodes.size(), dim);
    for (int node = 0; node < points.rows(); ++node)
      for (int d = 0; d < dim; ++d)
        points(node, d) = degree == 0 ? 1. / (dim + 1) : double(nodes[node][d + 1]) / degree;
    return points;
  }

  Indices face_lattice(const int degree, const Indices &corners)
  {
    const int dim = static_cast<int>(corners.size());
    const std::vector<LatticeIndex> cell = lattice(dim, degree);
    Indices result;
    for (const LatticeIndex &on_face : lattice(dim - 1, degree))
    {
      LatticeIndex in_cell = {};
      for (int corner = 0; corner < dim; ++corner)
        in_cell[corners[corner]] = on_face[corner];
      result.push_back(
          static_cast<int>(std::find(cell.begin(), cell.end(), in_cell) - cell.begin()));
    }
    return result;
  }

  Matrix face_to_cell(const Matrix &face_points, const Indices &corners)
  {
    const int dim = static_cast<int>(corners.size());
    Matrix barycentric = Matrix::Zero(face_points.rows(), dim + 1);
    barycentric.col(corners[0]) = 1 - face_points.rowwise().sum().array();
    for (int corner = 1; corner < dim; ++corner)
      barycentric.col(corners[corner]) = face_points.col(corner - 1);
    return barycentric.rightCols(dim);
  }
} // namespace mdgice::internal
