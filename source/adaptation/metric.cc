#include <mdgice/adaptation/metric.h>
#include <mdgice/fe/shape_table.h>

#include <Eigen/Eigenvalues>

namespace mdgice::internal
{
  namespace
  {
    /// The weight of the Hessian beside the squared gradient.
    constexpr double hessian_weight = 0.3;

    /// Of a cell's lengths; and the factor by which they may grow from one cell to the next.
    constexpr double greatest_aspect_ratio = 1e4;
    constexpr double growth = 2.5;

    /// Over the largest cell. Without it, the singularity at a sharp edge would take ever more
    /// cells.
    constexpr double least_size = 1e-5;

    /// Applies a function to the eigenvalues of a symmetric tensor.
    template <typename Function>
    Tensor<2> spectral(const Tensor<2> &tensor, const Function &function)
    {
      const Eigen::SelfAdjointEigenSolver<Tensor<2>> solver =
          Eigen::SelfAdjointEigenSolver<Tensor<2>>().computeDirect(tensor);
      return solver.eigenvectors() * solver.eigenvalues().unaryExpr(function).asDiagonal() *
             solver.eigenvectors().transpose();
    }

    Tensor<2> logarithm(const Tensor<2> &tensor)
    {
      const double least = 1e-14 * tensor.trace();
      return spectral(tensor, [&](const double value) { return std::log(std::max(value, least)); });
    }

    Tensor<2> exponential(const Tensor<2> &tensor)
    {
      return spectral(tensor, [](const double value) { return std::exp(value); });
    }

    /// Sizes then grow by no more than `growth` along an edge of unit length.
    void grade(const TriangleMesh &mesh, const std::vector<TriangleMesh::Edge> &edges,
               std::vector<Tensor<2>> &metrics)
    {
      const auto spread = [&](const int from, const int to)
      {
        const Point<2> edge = mesh.vertices[to] - mesh.vertices[from];
        const double factor = 1 + std::sqrt(edge.dot(metrics[from] * edge)) * std::log(growth);
        metrics[to] = intersection(metrics[to], metrics[from] / (factor * factor));
      };
      for (int sweep = 0; sweep < 2; ++sweep)
      {
        for (const auto &[first, second] : edges)
          spread(first, second);
        for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge)
          spread(edge->second, edge->first);
      }
    }

    /// Of equilateral triangles with unit edges.
    double count_cells(const TriangleMesh &mesh, const std::vector<Tensor<2>> &metrics)
    {
      double area = 0;
      for (int cell = 0; cell < mesh.n_cells(); ++cell)
      {
        double product = 1;
        for (const int vertex : mesh.cells[cell])
          product *= metrics[vertex].determinant();
        area += mesh.jacobian(cell).determinant() / 2 * std::pow(product, 1. / 6);
      }
      return area / (std::sqrt(3) / 4);
    }
  } // namespace

  Tensor<2> intersection(const Tensor<2> &first, const Tensor<2> &second)
  {
    const Tensor<2> root = spectral(first, [](const double value) { return std::sqrt(value); });
    const Tensor<2> inverse = root.inverse();
    return root *
           spectral(inverse * second * inverse,
                    [](const double value) { return std::max(value, 1.); }) *
           root;
  }

  std::vector<Tensor<2>> error_tensors(const TriangleMesh &mesh, const Matrix &fields,
                                       const int degree, const double longest)
  {
    const ShapeTable at_corners = tabulate(degree, Matrix{{0, 0}, {1, 0}, {0, 1}});
    const Eigen::Index n = at_corners.values.cols();
    std::vector<Tensor<2>> tensors(mesh.vertices.size(), Tensor<2>::Zero());
    Indices counts(mesh.vertices.size());
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
    {
      Tensor<2> sum = Tensor<2>::Zero();
      for (const auto field : fields.middleCols(cell * n, n).rowwise())
      {
        // A row for each corner.
        Eigen::Matrix<double, 3, 2> slopes;
        for (int d = 0; d < 2; ++d)
          slopes.col(d) = at_corners.derivatives[d].lazyProduct(field.transpose());
        const Tensor<2> hessian = slopes.bottomRows<2>().rowwise() - slopes.row(0);
        const Point<2> mean = slopes.colwise().mean();
        sum += mean * mean.transpose() +
               hessian_weight * spectral((hessian + hessian.transpose()) / 2,
                                         [](const double value) { return std::abs(value); });
      }
      // A uniform flow counts as one that changes by a few percent over the longest cell.
      const Tensor<2> inverse = mesh.jacobian(cell).inverse();
      const Tensor<2> own = logarithm(inverse.transpose() * sum * inverse +
                                      1e-3 / (longest * longest) * Tensor<2>::Identity());
      for (const int vertex : mesh.cells[cell])
      {
        tensors[vertex] += own;
        ++counts[vertex];
      }
    }
    for (std::size_t vertex = 0; vertex < tensors.size(); ++vertex)
    {
      const Tensor<2> mean = tensors[vertex] / counts[vertex];
      tensors[vertex] = exponential(mean) * std::exp(-mean.trace() / 4);
    }
    return tensors;
  }

  MetricField metric_for(const TriangleMesh &mesh, const std::vector<Tensor<2>> &errors,
                         const std::vector<Tensor<2>> &least, const double n_cells)
  {
    constexpr int most_passes = 8;
    constexpr double tolerance = 0.02;
    std::vector<TriangleMesh::Edge> edges;
    for (const auto &[edge, cells] : mesh.edges())
      edges.push_back(edge);
    double smallest = INFINITY;
    for (const Tensor<2> &metric : least)
      smallest = std::min(smallest, metric.trace() / 2);
    const double greatest = smallest / (least_size * least_size);

    std::vector<Tensor<2>> metrics(errors.size());
    double scale = n_cells / count_cells(mesh, errors);
    for (int pass = 0; pass < most_passes; ++pass)
    {
      for (std::size_t vertex = 0; vertex < errors.size(); ++vertex)
      {
        const double low =
            std::min(greatest, scale * errors[vertex].trace()) / std::pow(greatest_aspect_ratio, 2);
        metrics[vertex] =
            intersection(least[vertex], spectral(scale * errors[vertex], [&](const double value)
                                                 { return std::clamp(value, low, greatest); }));
      }
      grade(mesh, edges, metrics);
      const double ratio = n_cells / count_cells(mesh, metrics);
      if (std::abs(ratio - 1) < tolerance)
        break;
      scale *= ratio;
    }
    std::transform(metrics.begin(), metrics.end(), metrics.begin(), logarithm);
    return
        [logarithms = std::move(metrics), finder = CellFinder(mesh)](const Point<2> &point) mutable
    { return exponential(finder.interpolate(logarithms, point)); };
  }
} // namespace mdgice::internal
