#include <mdgice/base/errors.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/fe/quadrature.h>
#include <mdgice/mesh/boundary_projection.h>
#include <mdgice/mesh/curving.h>
#include <mdgice/mesh/validity.h>

#include <Eigen/LU>
#include <Eigen/SparseCholesky>
#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <queue>

namespace mdgice::internal
{
  namespace
  {
    /// Each attempt to untangle makes the folded cells stiffer, so that others take the bending,
    /// and frees the mesh for a further fraction of their length around them.
    constexpr int most_attempts = 8;
    constexpr double stiffening = 4;
    constexpr double reach_per_attempt = 0.5;

    /// The vertices of a straight cell, a row each.
    template <int dim>
    Matrix straight_cell(const Domain<dim> &domain, const int cell)
    {
      Matrix vertices(dim + 1, dim);
      for (int v = 0; v <= dim; ++v)
        vertices.row(v) = domain.vertices[domain.cells[cell][v]];
      return vertices;
    }

    /// The nodes where the domain's own cells, straight or curved, put them.
    template <int dim>
    Matrix given_nodes(const Mesh<dim> &mesh)
    {
      const Domain<dim> &domain = mesh.domain();
      const bool curved = !domain.curved_cells.empty();
      const Matrix interpolation =
          tabulate(curved ? domain.curved_degree : 1, lattice_points(dim, mesh.geometry_degree()))
              .values;
      Matrix nodes(mesh.n_nodes(), dim);
      for (int cell = 0; cell < mesh.n_cells(); ++cell)
        nodes(mesh.cell_nodes(cell), Eigen::all) =
            interpolation * (curved ? domain.curved_cells[cell] : straight_cell(domain, cell));
      return nodes;
    }

    /// Takes the boundary nodes onto their shapes, and bends the cells that touch them.
    template <int dim>
    Matrix fitted_nodes(const Mesh<dim> &mesh, const Matrix &given)
    {
      Matrix nodes = given;
      project_to_boundary(mesh, nodes);
      const Matrix displacement = nodes - given;
      const Blending blend(dim, mesh.geometry_degree());
      for (int cell = 0; cell < mesh.n_cells(); ++cell)
      {
        const Indices &own = mesh.cell_nodes(cell);
        std::vector<bool> is_on_boundary;
        for (const int node : own)
          is_on_boundary.push_back(!mesh.node_patches(node).empty());
        const Matrix blended = blend(displacement(own, Eigen::all), is_on_boundary);
        for (int local = 0; local < blended.rows(); ++local)
          if (!is_on_boundary[local])
            nodes.row(own[local]) = given.row(own[local]) + blended.row(local);
      }
      return nodes;
    }

    /// Spreads the boundary's displacement inwards as a harmonic function. All cells weigh the
    /// same whatever their size, so thin ones are stiff across and bend as a stack.
    template <int dim>
    class Spreader
    {
    public:
      Spreader(const Mesh<dim> &mesh, const Matrix &given)
          : mesh(mesh)
          , given(given)
          , cells_of_vertex(mesh.domain().vertices.size())
          , stiffness(mesh.n_cells(), 1.)
          , is_in_region(mesh.n_cells())
      {
        for (int cell = 0; cell < mesh.n_cells(); ++cell)
          for (const int vertex : mesh.domain().cells[cell])
            cells_of_vertex[vertex].push_back(cell);
        const Quadrature rule = simplex_quadrature(dim, 2 * mesh.geometry_degree() - 1);
        const std::vector<Matrix> slopes =
            tabulate(mesh.geometry_degree(), rule.points).derivatives;
        for (const Matrix &left : slopes)
          for (const Matrix &right : slopes)
            products.emplace_back(left.transpose() * rule.weights.asDiagonal() * right);
      }

      /// Frees the cells within `reach` times their own length of the folded ones, and stiffens
      /// those.
      void untangle(const Indices &folded, const double reach, Matrix &nodes)
      {
        grow_region(folded, reach);
        for (const int cell : folded)
          stiffness[cell] *= stiffening;
        const Sparse freedom = free_directions(nodes);
        const Sparse energy = laplacian();
        const Matrix displacement = (nodes - given).transpose();
        const Vector force = freedom.transpose() * (energy * displacement.reshaped());
        const Sparse reduced = freedom.transpose() * (energy * freedom);
        const Vector shift = freedom * Vector(Eigen::SimplicialLDLT<Sparse>(reduced).solve(force));
        nodes -= shift.reshaped(dim, mesh.n_nodes()).transpose();
      }

    private:
      using Sparse = Eigen::SparseMatrix<double>;

      void grow_region(const Indices &folded, const double reach)
      {
        const Domain<dim> &domain = mesh.domain();
        // Each vertex comes with the distance that may still be gone from it.
        std::priority_queue<std::pair<double, int>> front;
        for (const int cell : folded)
        {
          const Matrix vertices = straight_cell(domain, cell);
          const double length =
              (vertices.colwise().maxCoeff() - vertices.colwise().minCoeff()).norm();
          for (const int vertex : domain.cells[cell])
            front.emplace(reach * length, vertex);
        }
        std::vector<bool> is_visited(domain.vertices.size());
        while (!front.empty() && front.top().first >= 0)
        {
          const auto [left, vertex] = front.top();
          front.pop();
          if (is_visited[vertex])
            continue;
          is_visited[vertex] = true;
          for (const int cell : cells_of_vertex[vertex])
          {
            is_in_region[cell] = true;
            for (const int other : domain.cells[cell])
              front.emplace(left - (domain.vertices[other] - domain.vertices[vertex]).norm(),
                            other);
          }
        }
      }

      /// A column for each direction in which a node of the region may move: any in the interior,
      /// and along flat boundaries.
      Sparse free_directions(const Matrix &nodes) const
      {
        std::vector<bool> is_free(mesh.n_nodes(), true);
        for (int cell = 0; cell < mesh.n_cells(); ++cell)
          for (const int node : mesh.cell_nodes(cell))
            is_free[node] = is_free[node] && is_in_region[cell];
        const auto is_flat = [&](const int patch)
        { return mesh.domain().patches[patch].shape->type() == "plane"; };

        std::vector<Eigen::Triplet<double>> entries;
        int n_columns = 0;
        for (int node = 0; node < mesh.n_nodes(); ++node)
        {
          const Indices &patches = mesh.node_patches(node);
          if (!is_free[node] || !std::all_of(patches.begin(), patches.end(), is_flat))
            continue;
          const Tensor<dim> frame = sliding_frame<dim>(mesh, node, nodes.row(node), false);
          for (int column = 0; column < dim && !frame.col(column).isZero(); ++column, ++n_columns)
            for (int d = 0; d < dim; ++d)
              if (frame(d, column) != 0)
                entries.emplace_back(dim * node + d, n_columns, frame(d, column));
        }
        Sparse directions(dim * mesh.n_nodes(), n_columns);
        directions.setFromTriplets(entries.begin(), entries.end());
        return directions;
      }

      Sparse laplacian() const
      {
        std::vector<Eigen::Triplet<double>> entries;
        for (int cell = 0; cell < mesh.n_cells(); ++cell)
        {
          if (!is_in_region[cell])
            continue;
          const Matrix vertices = straight_cell(mesh.domain(), cell);
          const Tensor<dim> edges = vertices.bottomRows(dim).rowwise() - vertices.row(0);
          const Tensor<dim> inverse = edges.inverse();
          const Tensor<dim> metric = stiffness[cell] * inverse.transpose() * inverse;
          Matrix local = 0 * products[0];
          for (int i = 0; i < dim * dim; ++i)
            local += metric(i) * products[i];
          const Indices &own = mesh.cell_nodes(cell);
          for (int i = 0; i < local.rows(); ++i)
            for (int j = 0; j < local.rows(); ++j)
              for (int d = 0; d < dim; ++d)
                entries.emplace_back(dim * own[i] + d, dim * own[j] + d, local(i, j));
        }
        Sparse matrix(dim * mesh.n_nodes(), dim * mesh.n_nodes());
        matrix.setFromTriplets(entries.begin(), entries.end());
        return matrix;
      }

      const Mesh<dim> &mesh;
      const Matrix &given;
      std::vector<Indices> cells_of_vertex;
      std::vector<double> stiffness;
      std::vector<bool> is_in_region;

      /// The integrals of the products of two reference derivatives of the shape functions.
      std::vector<Matrix> products;
    };

    template <int dim>
    Indices folded_cells(const Mesh<dim> &mesh, const Matrix &nodes, const ValidityTest &test)
    {
      Indices folded;
      for (int cell = 0; cell < mesh.n_cells(); ++cell)
        if (!test.is_valid(nodes(mesh.cell_nodes(cell), Eigen::all)))
          folded.push_back(cell);
      return folded;
    }
  } // namespace

  /// A node of an edge or a face S passes its displacement on in proportion to lambda^n, where
  /// lambda is the sum of the n barycentric coordinates of S. A quadratic edge thus gives a
  /// quadratic cell.
  Blending::Blending(const int dim, const int degree)
      : order(lattice_size(dim, degree))
      , weights(Matrix::Zero(lattice_size(dim, degree), lattice_size(dim, degree)))
  {
    const std::vector<LatticeIndex> nodes = lattice(dim, degree);
    const auto n_vertices = [&](const int node)
    { return 4 - std::count(nodes[node].begin(), nodes[node].end(), 0); };
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](const int a, const int b) { return n_vertices(a) < n_vertices(b); });

    for (const int to : order)
      for (const int from : order)
      {
        Vector foot = Vector::Zero(dim + 1);
        for (int v = 0; v <= dim; ++v)
          foot[v] = nodes[from][v] > 0 ? double(nodes[to][v]) / degree : 0;
        if (n_vertices(from) < n_vertices(to) && foot.count() == n_vertices(from))
          weights(to, from) =
              std::pow(foot.sum(), n_vertices(from)) *
              tabulate(degree, foot.tail(dim).transpose() / foot.sum()).values(0, from);
      }
  }

  Matrix Blending::operator()(const Matrix &displacement, const std::vector<bool> &given) const
  {
    // Each given node passes on only what the nodes before it do not already explain.
    Matrix own = Matrix::Zero(displacement.rows(), displacement.cols());
    for (const int node : order)
      if (given[node])
        own.row(node) = displacement.row(node) - weights.row(node).lazyProduct(own);
    return own + weights.lazyProduct(own);
  }

  template <int dim>
  Matrix initial_nodes(const Mesh<dim> &mesh)
  {
    const Matrix given = given_nodes(mesh);
    Matrix nodes = fitted_nodes(mesh, given);
    const ValidityTest test(dim, mesh.geometry_degree());
    const Indices first_folded = folded_cells(mesh, nodes, test);
    if (first_folded.empty())
      return nodes;

    Spreader<dim> spreader(mesh, given);
    Indices folded = first_folded;
    for (int attempt = 1; attempt <= most_attempts; ++attempt)
    {
      spreader.untangle(folded, reach_per_attempt * attempt, nodes);
      folded = folded_cells(mesh, nodes, test);
      if (folded.empty())
        return nodes;
    }
    const Point<dim> centre = straight_cell(mesh.domain(), first_folded[0]).colwise().mean();
    throw InputError(
        fmt::format("Cell {} at ({:g}), in nose radii, folds when the mesh is fitted to its "
                    "boundary. Use shorter boundary faces there, or a higher geometry degree.",
                    first_folded[0], fmt::join(centre, ", ")));
  }

  template Matrix initial_nodes(const Mesh<2> &);
  template Matrix initial_nodes(const Mesh<3> &);
} // namespace mdgice::internal
