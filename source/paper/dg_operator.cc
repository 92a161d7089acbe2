#include <mdgice/base/parallel.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/fe/quadrature.h>
#include <mdgice/paper/dg_operator.h>

#include <Eigen/LU>

#include <numeric>

namespace mdgice::internal
{
  namespace
  {
    /// Adds one point's share to a block, given the `integrand` as a function of the jets of all
    /// the block's cells. `tests` and `trials` have a row per node of the block, and a column per
    /// column of the integrand and of the jets. Differences suffice for a start's Jacobian.
    void add_point(const std::function<Matrix(const Matrix &)> &integrand, const Matrix &jets,
                   const Matrix &tests, const Matrix &trials, Vector &residual, Matrix &jacobian)
    {
      const Eigen::Index n_states = jets.rows();
      const Matrix value = integrand(jets);
      Eigen::Map<Matrix>(residual.data(), n_states, tests.rows()) +=
          value.lazyProduct(tests.transpose());

      Matrix shifted = jets;
      Matrix slope(n_states, tests.rows());
      for (int column = 0; column < jets.cols(); ++column)
        for (int state = 0; state < n_states; ++state)
        {
          // About the root of the machine's precision, which suits a forward difference.
          constexpr double relative_shift = 1e-7;
          const double shift = relative_shift * (1 + std::abs(jets(state, column)));
          shifted(state, column) += shift;
          const Matrix change = (integrand(shifted) - value) / shift;
          shifted(state, column) = jets(state, column);
          slope = change.lazyProduct(tests.transpose());
          for (int node = 0; node < trials.rows(); ++node)
            if (trials(node, column) != 0)
              jacobian.col(node * n_states + state) +=
                  trials(node, column) * Eigen::Map<const Vector>(slope.data(), slope.size());
        }
    }

    /// The gradient of the barycentric coordinate that is zero on a face of the unit simplex.
    template <int dim>
    Point<dim> inward_direction(const Indices &corners)
    {
      const int opposite = dim * (dim + 1) / 2 - std::accumulate(corners.begin(), corners.end(), 0);
      return opposite == 0 ? Point<dim>::Constant(-1).eval()
                           : Point<dim>::Unit(opposite - 1).eval();
    }
  } // namespace

  template <int dim>
  DgOperator<dim>::DgOperator(const Solution<dim> &solution, const Flow &flow)
      : mesh(solution.mesh)
      , degree(solution.degree)
      , n_nodes(solution.nodes_per_cell())
      , flux(flow)
  {
    add_cells(solution);
    add_faces(solution);
  }

  template <int dim>
  auto DgOperator<dim>::map_points(const ShapeTable &geometry, const ShapeTable &shapes,
                                   const Matrix &nodes) const -> CellPoints
  {
    CellPoints points(geometry.values.rows());
    Matrix slopes(n_nodes, dim);
    for (int row = 0; row < geometry.values.rows(); ++row)
    {
      Tensor<dim> jacobian;
      for (int a = 0; a < dim; ++a)
      {
        jacobian.col(a) = geometry.derivatives[a].row(row).lazyProduct(nodes);
        slopes.col(a) = shapes.derivatives[a].row(row);
      }
      CellPoint &point = points[row];
      point.position = geometry.values.row(row).lazyProduct(nodes);
      point.inverse = jacobian.inverse();
      point.weight = jacobian.determinant();
      point.shapes.resize(n_nodes, 1 + dim);
      point.shapes.col(0) = shapes.values.row(row);
      point.shapes.rightCols(dim) = slopes.lazyProduct(point.inverse);
    }
    return points;
  }

  template <int dim>
  void DgOperator<dim>::add_cells(const Solution<dim> &solution)
  {
    const Quadrature rule = simplex_quadrature(dim, 2 * degree + 1);
    for (const auto &[points, mapped] : {std::pair(rule.points, &quadrature_points),
                                         std::pair(lattice_points(dim, degree), &lagrange_nodes)})
    {
      const ShapeTable geometry = tabulate(mesh->geometry_degree(), points);
      const ShapeTable shapes = tabulate(degree, points);
      for (int cell = 0; cell < mesh->n_cells(); ++cell)
        mapped->push_back(map_points(geometry, shapes, solution.cell_nodes(cell)));
    }
    volumes.setZero(mesh->n_cells());
    for (int cell = 0; cell < mesh->n_cells(); ++cell)
      for (int row = 0; row < rule.weights.size(); ++row)
        volumes[cell] += quadrature_points[cell][row].weight *= rule.weights[row];
  }

  template <int dim>
  void DgOperator<dim>::add_faces(const Solution<dim> &solution)
  {
    const Quadrature rule = simplex_quadrature(dim - 1, 2 * degree + 1);
    sizes.setConstant(mesh->n_cells(), HUGE_VAL);
    for (const Face &face : mesh->faces())
    {
      FacePoints &own = face_points.emplace_back();
      for (int side = 0; side < (face.at_boundary() ? 1 : 2); ++side)
      {
        const Matrix points = face_to_cell(rule.points, face.corners[side]);
        own.sides.push_back(map_points(tabulate(mesh->geometry_degree(), points),
                                       tabulate(degree, points),
                                       solution.cell_nodes(face.cells[side])));
      }
      for (int row = 0; row < rule.weights.size(); ++row)
      {
        // Nanson's formula gives the normal times the area.
        const CellPoint &point = own.sides[0][row];
        const Point<dim> normal =
            -point.weight * point.inverse.transpose() * inward_direction<dim>(face.corners[0]);
        own.points.push_back({point.position, normal.normalized(), 0});
        own.weights.push_back(rule.weights[row] * normal.norm());
      }

      const double area = std::accumulate(own.weights.begin(), own.weights.end(), 0.);
      for (std::size_t side = 0; side < own.sides.size(); ++side)
      {
        const double height = dim * volumes[face.cells[side]] / area;
        sizes[face.cells[side]] = std::min(sizes[face.cells[side]], height);
        for (auto &point : own.points)
          point.penalty = std::max(point.penalty, (degree + 1) * (degree + dim) / height);
      }
    }
  }

  template <int dim>
  auto DgOperator<dim>::jet(const Matrix &states, const int cell, const CellPoint &point) const
      -> Jet
  {
    return states.middleCols(cell * n_nodes, n_nodes).lazyProduct(point.shapes);
  }

  template <int dim>
  auto DgOperator<dim>::empty_block(const Indices &cells) const -> Block
  {
    const int per_cell = Flux::n_states * n_nodes;
    Indices unknowns;
    for (const int cell : cells)
      for (int local = 0; cell >= 0 && local < per_cell; ++local)
        unknowns.push_back(cell * per_cell + local);
    const auto size = static_cast<Eigen::Index>(unknowns.size());
    return {unknowns, Vector::Zero(size), Matrix::Zero(size, size)};
  }

  template <int dim>
  auto DgOperator<dim>::cell_block(const Matrix &states, const int cell, const double viscosity,
                                   const double courant) const -> Block
  {
    Block block = empty_block({cell});
    Matrix mass = Matrix::Zero(n_nodes, n_nodes);
    double speed = 0;
    for (const CellPoint &point : quadrature_points[cell])
    {
      const Jet here = jet(states, cell, point);
      add_point([&](const Matrix &jets) -> Matrix
                { return flux.in_cell(jets, point.position, viscosity); },
                here, point.weight *point.shapes, point.shapes, block.residual, block.jacobian);
      mass += point.weight * point.shapes.col(0).lazyProduct(point.shapes.col(0).transpose());
      speed = std::max(speed, flux.wave_speed(here.col(0)));
    }
    for (int state = 0; state < Flux::n_states; ++state)
    {
      const auto own = Eigen::seqN(state, n_nodes, Flux::n_states);
      block.jacobian(own, own) += speed / (courant * sizes[cell]) * mass;
    }
    return block;
  }

  template <int dim>
  auto DgOperator<dim>::face_block(const Matrix &states, const int face,
                                   const Vector &viscosities) const -> Block
  {
    const Face &link = mesh->faces()[face];
    const FacePoints &own = face_points[face];
    const auto n_sides = static_cast<int>(own.sides.size());
    Block block = empty_block({link.cells[0], link.cells[1]});
    Matrix jets(Flux::n_states, n_sides * (1 + dim));
    Matrix tests(n_sides * n_nodes, 1);
    Matrix trials = Matrix::Zero(tests.rows(), jets.cols());
    for (std::size_t row = 0; row < own.points.size(); ++row)
    {
      for (int side = 0; side < n_sides; ++side)
      {
        const CellPoint &point = own.sides[side][row];
        jets.middleCols(side * (1 + dim), 1 + dim) = jet(states, link.cells[side], point);
        tests.middleRows(side * n_nodes, n_nodes) =
            (side == 0 ? 1 : -1) * own.weights[row] * point.shapes.col(0);
        trials.block(side * n_nodes, side * (1 + dim), n_nodes, 1 + dim) = point.shapes;
      }
      const auto numerical_flux = [&](const Matrix &at) -> Matrix
      {
        if (link.at_boundary())
          return flux.on_boundary(mesh->domain().patches[link.patch].kind, at, own.points[row]);
        return flux.on_interface({{at.leftCols(1 + dim), at.rightCols(1 + dim)}}, own.points[row],
                                 {{viscosities[link.cells[0]], viscosities[link.cells[1]]}});
      };
      add_point(numerical_flux, jets, tests, trials, block.residual, block.jacobian);
    }
    return block;
  }

  template <int dim>
  auto DgOperator<dim>::linearize(const Matrix &states, const Vector &viscosities,
                                  const double courant) const -> std::vector<Block>
  {
    const int n_cells = mesh->n_cells();
    std::vector<Block> blocks(n_cells + face_points.size());
    parallel_for(static_cast<int>(blocks.size()),
                 [&](const int block)
                 {
                   blocks[block] = block < n_cells
                                       ? cell_block(states, block, viscosities[block], courant)
                                       : face_block(states, block - n_cells, viscosities);
                 });
    return blocks;
  }

  /// The strong residual is that of the flux's interpolant.
  template <int dim>
  Vector DgOperator<dim>::viscosities(const Matrix &states) const
  {
    constexpr double sensitivity = 2;
    Vector result(mesh->n_cells());
    std::vector<Jet> terms(n_nodes);
    for (int cell = 0; cell < mesh->n_cells(); ++cell)
    {
      for (int node = 0; node < n_nodes; ++node)
      {
        const CellPoint &point = lagrange_nodes[cell][node];
        terms[node] = flux.in_cell(jet(states, cell, point), point.position, 0);
      }
      double rate = 0;
      double speed = 0;
      for (const CellPoint &point : quadrature_points[cell])
      {
        State residual = State::Zero();
        for (int node = 0; node < n_nodes; ++node)
          for (int column = 0; column <= dim; ++column)
            residual +=
                (column == 0 ? 1 : -1) * point.shapes(node, column) * terms[node].col(column);
        constexpr double instant = 1e-8;
        const State now = jet(states, cell, point).col(0);
        const State soon = now - instant * residual;
        const double warming = flux.physics().primitive(soon.data()).energy /
                               flux.physics().primitive(now.data()).energy;
        rate += point.weight / volumes[cell] * std::abs(warming - 1) / instant;
        speed += point.weight / volumes[cell] * flux.wave_speed(now);
      }
      result[cell] = sizes[cell] / (degree + 1) * std::min(sensitivity * sizes[cell] * rate, speed);
    }
    return result;
  }

  template <int dim>
  Matrix DgOperator<dim>::means(const Matrix &states) const
  {
    Matrix result = Matrix::Zero(Flux::n_states, mesh->n_cells());
    for (int cell = 0; cell < mesh->n_cells(); ++cell)
      for (const CellPoint &point : quadrature_points[cell])
        result.col(cell) += point.weight / volumes[cell] * jet(states, cell, point).col(0);
    return result;
  }

  template <int dim>
  Matrix DgOperator<dim>::fields(const Matrix &states) const
  {
    Matrix result(NavierStokes<dim>::n_fields, states.cols());
    for (int column = 0; column < states.cols(); ++column)
    {
      const CellPoint &point = lagrange_nodes[column / n_nodes][column % n_nodes];
      const Jet here = jet(states, column / n_nodes, point);
      const auto all = flux.fields(here.col(0), here.template rightCols<dim>(), point.position);
      std::copy(all.begin(), all.end(), &result(0, column));
    }
    return result;
  }

  template <int dim>
  Matrix DgOperator<dim>::shapes_at_quadrature() const
  {
    // The points of a face depend on the order of its vertices, so all orders are taken.
    std::vector<Matrix> parts = {simplex_quadrature(dim, 2 * degree + 1).points};
    Indices order(dim + 1);
    std::iota(order.begin(), order.end(), 0);
    do
      parts.push_back(face_to_cell(simplex_quadrature(dim - 1, 2 * degree + 1).points,
                                   {order.begin(), order.begin() + dim}));
    while (std::next_permutation(order.begin(), order.end()));

    Matrix points(0, dim);
    for (const Matrix &part : parts)
    {
      points.conservativeResize(points.rows() + part.rows(), dim);
      points.bottomRows(part.rows()) = part;
    }
    return tabulate(degree, points).values;
  }

  template class DgOperator<2>;
  template class DgOperator<3>;
} // namespace mdgice::internal
