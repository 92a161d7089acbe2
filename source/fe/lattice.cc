#include <mdgice/fe/lattice.h>

#include <algorithm>
#include <map>
#include <numeric>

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

  Vector reference_normal(const Indices &corners)
  {
    const int dim = static_cast<int>(corners.size());
    const int opposite = dim * (dim + 1) / 2 - std::reduce(corners.begin(), corners.end());
    return opposite == 0 ? Vector(Vector::Ones(dim)) : Vector(-Vector::Unit(dim, opposite - 1));
  }

  /// deal.II numbers continuous simplex elements wrongly above degree 2. Here a node is known by
  /// the vertices around it, each with its barycentric weight.
  template <int dim>
  std::pair<std::vector<Indices>, int>
  number_lattice_nodes(const std::vector<std::array<int, dim + 1>> &simplices, const int degree)
  {
    using Key = std::array<std::pair<int, int>, dim + 1>;
    std::map<Key, int> numbers;
    std::vector<Indices> result;
    const std::vector<LatticeIndex> nodes = lattice(dim, degree);
    for (const auto &vertices : simplices)
    {
      Indices &own = result.emplace_back();
      for (const LatticeIndex &index : nodes)
      {
        Key key;
        for (int v = 0; v <= dim; ++v)
          key[v] = {index[v] > 0 ? vertices[v] : -1, index[v]};
        std::sort(key.begin(), key.end());
        own.push_back(numbers.emplace(key, numbers.size()).first->second);
      }
    }
    return {result, static_cast<int>(numbers.size())};
  }

  template std::pair<std::vector<Indices>, int>
  number_lattice_nodes<1>(const std::vector<std::array<int, 2>> &, int);
  template std::pair<std::vector<Indices>, int>
  number_lattice_nodes<2>(const std::vector<std::array<int, 3>> &, int);
  template std::pair<std::vector<Indices>, int>
  number_lattice_nodes<3>(const std::vector<std::array<int, 4>> &, int);
} // namespace mdgice::internal
