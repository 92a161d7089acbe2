#include <mdgice/adaptation/triangle_mesh.h>
#include <mdgice/base/errors.h>
#include <mdgice/fe/quadrature.h>
#include <mdgice/fe/shape_table.h>

#include <Eigen/Cholesky>
#include <Eigen/LU>

namespace mdgice::internal
{
  double TriangleMesh::height(const int cell) const
  {
    const Tensor<2> edges = jacobian(cell);
    return edges.determinant() / edges.colwise().norm().maxCoeff();
  }

  Tensor<2> TriangleMesh::jacobian(const int cell) const
  {
    const auto [first, second, third] = cells[cell];
    Tensor<2> result;
    result << vertices[second] - vertices[first], vertices[third] - vertices[first];
    return result;
  }

  Point<2> TriangleMesh::position(const int cell, const Point<2> &reference) const
  {
    return vertices[cells[cell][0]] + jacobian(cell) * reference;
  }

  std::map<TriangleMesh::Edge, std::array<int, 2>> TriangleMesh::edges() const
  {
    std::map<Edge, std::array<int, 2>> result;
    for (int cell = 0; cell < n_cells(); ++cell)
      for (int corner = 0; corner < 3; ++corner)
        if (const auto [entry, is_new] = result.insert(
                {std::minmax(cells[cell][corner], cells[cell][(corner + 1) % 3]), {{cell, -1}}});
            !is_new)
          entry->second[1] = cell;
    return result;
  }

  void TriangleMesh::save(Record &record) const
  {
    for (const Point<2> &vertex : vertices)
      for (const double coordinate : vertex)
        record.numbers["grid.vertices"].push_back(coordinate);
    for (const std::array<int, 3> &cell : cells)
      for (const int vertex : cell)
        record.numbers["grid.cells"].push_back(vertex);
    for (const auto &[edge, side] : sides)
      for (const int number : {edge.first, edge.second, side})
        record.numbers["grid.sides"].push_back(number);
  }

  TriangleMesh TriangleMesh::load(const Record &record, const int n_sides)
  {
    TriangleMesh mesh;
    const std::vector<double> &coordinates = record.list("grid.vertices");
    for (std::size_t first = 0; first + 1 < coordinates.size(); first += 2)
      mesh.vertices.emplace_back(coordinates[first], coordinates[first + 1]);

    const auto triples = [&](const std::string &name, const std::size_t bound_of_last)
    {
      const std::vector<double> &numbers = record.list(name);
      std::vector<std::array<int, 3>> result(numbers.size() / 3);
      for (std::size_t index = 0; index < 3 * result.size(); ++index)
      {
        const std::size_t bound = index % 3 == 2 ? bound_of_last : mesh.vertices.size();
        if (!(numbers[index] >= 0 && numbers[index] < double(bound)))
          throw InputError("its " + name + " are corrupt.");
        result[index / 3][index % 3] = static_cast<int>(numbers[index]);
      }
      return result;
    };
    mesh.cells = triples("grid.cells", mesh.vertices.size());
    for (const auto &[first, second, side] : triples("grid.sides", n_sides))
      mesh.sides[{first, second}] = side;
    return mesh;
  }

  CellFinder::CellFinder(const TriangleMesh &mesh)
      : mesh(mesh)
      , neighbours(mesh.cells.size())
  {
    const auto edges = mesh.edges();
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
      for (int corner = 0; corner < 3; ++corner)
      {
        const std::array<int, 3> &own = mesh.cells[cell];
        const auto [first, second] =
            edges.at(std::minmax(own[(corner + 1) % 3], own[(corner + 2) % 3]));
        neighbours[cell][corner] = first == cell ? second : first;
      }
  }

  Point<3> CellFinder::weights_in(const int cell, const Point<2> &point) const
  {
    const Point<2> reference =
        mesh.jacobian(cell).inverse() * (point - mesh.vertices[mesh.cells[cell][0]]);
    return {1 - reference.sum(), reference[0], reference[1]};
  }

  /// It walks towards the point. A walk that meets the boundary, or goes round in circles among
  /// stretched cells, ends in a look at every cell.
  CellFinder::Location CellFinder::operator()(const Point<2> &point)
  {
    constexpr double round_off = 1e-7;
    for (int step = 0; 4 * step < mesh.n_cells(); ++step)
    {
      const Point<3> weights = weights_in(last, point);
      int corner = 0;
      if (weights.minCoeff(&corner) > -round_off)
        return {last, weights};
      if (neighbours[last][corner] < 0)
        break;
      last = neighbours[last][corner];
    }
    Point<3> best = weights_in(last, point);
    for (int cell = 0; cell < mesh.n_cells() && best.minCoeff() < -round_off; ++cell)
      if (const Point<3> weights = weights_in(cell, point); weights.minCoeff() > best.minCoeff())
      {
        best = weights;
        last = cell;
      }
    return {last, best};
  }

  Matrix project_fields(const TriangleMesh &from, const Matrix &fields, const int degree,
                        const TriangleMesh &to)
  {
    const Quadrature rule = simplex_quadrature(2, 2 * degree + 2);
    const Matrix shapes = tabulate(degree, rule.points).values;
    const Matrix tests = shapes.transpose() * rule.weights.asDiagonal();
    const Matrix projection = Matrix(tests.lazyProduct(shapes)).llt().solve(tests).transpose();

    const Eigen::Index n_points = shapes.rows();
    const Eigen::Index n = shapes.cols();
    CellFinder find(from);
    Indices hosts(to.n_cells() * n_points);
    Matrix references(hosts.size(), 2);
    for (int point = 0; point < references.rows(); ++point)
    {
      const auto [host, weights] =
          find(to.position(int(point / n_points), rule.points.row(point % n_points)));
      hosts[point] = host;
      references.row(point) = weights.tail<2>().cwiseMax(0).cwiseMin(1);
    }
    const Matrix old_shapes = tabulate(degree, references).values;

    Matrix result(fields.rows(), to.n_cells() * n);
    Matrix samples(fields.rows(), n_points);
    for (Eigen::Index cell = 0; cell < to.n_cells(); ++cell)
    {
      for (Eigen::Index point = 0; point < n_points; ++point)
        samples.col(point) = fields.middleCols(hosts[cell * n_points + point] * n, n)
                                 .lazyProduct(old_shapes.row(cell * n_points + point).transpose());
      result.middleCols(cell * n, n) = samples.lazyProduct(projection);
    }
    return result;
  }
} // namespace mdgice::internal
