#include "chain_rule.h"

#include <mdgice/base/collectives.h>
#include <mdgice/base/parallel.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/galerkin/galerkin_system.h>
#include <mdgice/mesh/locator.h>

#include <Eigen/LU>

namespace mdgice::internal
{
  namespace
  {
    Matrix stacked(const ShapeTable &table)
    {
      const Eigen::Index n = table.values.rows();
      Matrix result(n * (1 + table.derivatives.size()), table.values.cols());
      result.topRows(n) = table.values;
      for (std::size_t d = 0; d < table.derivatives.size(); ++d)
        result.middleRows(n * Eigen::Index(1 + d), n) = table.derivatives[d];
      return result;
    }

    /// The rows of a stacked table, with the parts of each point together.
    Indices in_order_of_points(const Eigen::Index n_points, const int n_parts)
    {
      Indices rows(n_points * n_parts);
      for (int row = 0; row < n_points * n_parts; ++row)
        rows[row] = int(row % n_parts * n_points + row / n_parts);
      return rows;
    }

    /// For each node of a mesh. The two faces with the nearest first edges are searched, which is
    /// exact in a plane.
    template <int dim>
    Matrix nearest_wall_points(const Solution<dim> &solution)
    {
      std::vector<SimplexMap> faces;
      std::vector<std::array<Point<dim>, 2>> chords;
      for (const Face &face : solution.mesh->faces())
        if (solution.mesh->is_boundary(face, BoundaryKind::wall))
        {
          const SimplexMap &shape = faces.emplace_back(face_map(solution, face));
          chords.push_back({{shape(Vector::Zero(dim - 1)), shape(Vector::Unit(dim - 1, 0))}});
        }
      constexpr double far = 1e6;
      Matrix result = solution.nodes.array() + far;
      const auto search = [&](const int node)
      {
        const Point<dim> point = solution.nodes.row(node);
        Vector gaps(chords.size());
        for (int face = 0; face < gaps.size(); ++face)
        {
          const Point<dim> offset = point - chords[face][0];
          const Point<dim> edge = chords[face][1] - chords[face][0];
          gaps[face] =
              (offset - std::clamp(offset.dot(edge) / edge.squaredNorm(), 0., 1.) * edge).norm();
        }
        for (int attempt = 0; attempt < std::min<int>(2, int(gaps.size())); ++attempt)
        {
          Eigen::Index face = 0;
          gaps.minCoeff(&face);
          gaps[face] = INFINITY;
          const Point<dim> foot = faces[face](faces[face].nearest(point));
          if ((foot - point).norm() < (result.row(node).transpose() - point).norm())
            result.row(node) = foot;
        }
      };
      parallel_for(static_cast<int>(result.rows()), search);
      return result;
    }

    Indices distinct(Indices numbers)
    {
      std::sort(numbers.begin(), numbers.end());
      numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
      return numbers;
    }
  } // namespace

  template <int dim>
  GalerkinSystem<dim>::Tables::Tables(const Solution<dim> &solution, const Matrix &points)
      : state(stacked(tabulate(solution.degree, points)))
      , geometry(stacked(tabulate(solution.mesh->geometry_degree(), points)))
      , linear(tabulate(1, points).values)
      , by_points(state(in_order_of_points(points.rows(), 1 + dim), Eigen::all))
  {
  }

  template <int dim>
  GalerkinSystem<dim>::GalerkinSystem(Solution<dim> start, const Form &form, const Ranks &ranks,
                                      ShockMotion shock_motion, Vector log_distances,
                                      const int stack_size)
      : weak_form(form)
      , in_gas(form.integrands())
      , all_ranks(ranks)
      , iterate(std::move(start))
      , motion(std::move(shock_motion))
      , shock(std::move(log_distances))
      , in_cells(simplex_quadrature(dim, 2 * iterate.degree + 2))
      , on_faces(simplex_quadrature(dim - 1, 2 * iterate.degree + 2))
      , at_nodes(iterate, lattice_points(dim, iterate.degree))
      , to_nodes(
            tabulate(iterate.degree, lattice_points(dim, iterate.mesh->geometry_degree())).values)
  {
    const Mesh<dim> &mesh = *iterate.mesh;
    for (const BoundaryPatch<dim> &patch : mesh.domain().patches)
      on_patches.push_back(form.integrands(patch.name));
    const auto first_cell = [&](const int rank)
    { return mesh.n_cells() / stack_size * rank / ranks.size() * stack_size; };
    cell_layout = {mesh.n_cells(), n_states() * iterate.nodes_per_cell(), motion.n_unknowns,
                   first_cell(ranks.rank()), first_cell(ranks.rank() + 1)};

    const Tables &own = all_tables.try_emplace({}, iterate, in_cells.points).first->second;
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
      integrals.push_back(
          {{&in_cells.weights, {{cell, -1}}, {{&own, nullptr}}, {}, {}, in_gas.get(), {}}});
    for (const Face &face : mesh.faces())
    {
      // The axis has no area.
      if (form.physics().flow().axisymmetric && mesh.is_boundary(face, BoundaryKind::symmetry) &&
          iterate.nodes(mesh.face_nodes(face), 1).cwiseAbs().maxCoeff() < 1e-9)
        continue;
      const int n_sides = face.at_boundary() ? 1 : 2;
      for (int side = 0; side < n_sides; ++side)
        if (const Indices &corners = face.corners[side]; all_tables.count(corners) == 0)
          all_tables.try_emplace(corners, iterate, face_to_cell(on_faces.points, corners));
      for (int side = 0; side < n_sides; ++side)
        integrals[face.cells[side]].push_back(face_integral(face, side));
    }
    set_unknowns(unknowns());
    if (!form.physics().flow().turbulence)
      return;
    feet = shock.size() > 0 ? motion.feet : nearest_wall_points(iterate);
    parallel_for(mesh.n_cells(),
                 [&](const int cell)
                 {
                   for (Integral &integral : integrals[cell])
                     integral.data = fixed_data(integral);
                 });
  }

  template <int dim>
  auto GalerkinSystem<dim>::face_integral(const Face &face, const int side) const -> Integral
  {
    Integral integral;
    integral.weights = &on_faces.weights;
    for (const int index : {0, 1})
      if (const int which = (side + index) % 2; face.cells[which] >= 0)
      {
        integral.cells[index] = face.cells[which];
        integral.tables[index] = &all_tables.at(face.corners[which]);
        integral.normals[index] = reference_normal(face.corners[which]);
      }
    if (face.at_boundary())
      integral.boundary = iterate.mesh->domain().patches[face.patch].kind;
    integral.integrands = (face.at_boundary() ? on_patches[face.patch] : in_gas).get();
    return integral;
  }

  template <int dim>
  Vector GalerkinSystem<dim>::unknowns() const
  {
    Vector values(cell_layout.n_unknowns());
    const Eigen::Index size = cell_layout.block_size;
    for (int cell = 0; cell < cell_layout.n_cells; ++cell)
      values.segment(cell * size, size) = iterate.cell_fields(cell).transpose().reshaped();
    values.tail(shock.size()) = shock;
    return values;
  }

  template <int dim>
  void GalerkinSystem<dim>::set_unknowns(const Vector &values)
  {
    const Eigen::Index n = iterate.nodes_per_cell();
    shock = values.tail(shock.size());
    for (int cell = 0; cell < cell_layout.n_cells; ++cell)
    {
      iterate.fields.middleCols(cell * n, n) =
          Matrix::Map(&values[cell * n * n_states()], n, n_states()).transpose();
      if (shock.size() == 0)
        continue;
      const Indices &nodes = iterate.mesh->cell_nodes(cell);
      const Vector distances = (to_nodes * Vector(shock(motion.unknowns[cell]))).array().exp();
      iterate.nodes(nodes, Eigen::all) = motion.feet(nodes, Eigen::all) +
                                         distances.asDiagonal() * motion.reaches(nodes, Eigen::all);
    }
  }

  template <int dim>
  Matrix GalerkinSystem<dim>::jets(const int cell, const Tables &tables) const
  {
    const Eigen::Index n = tables.state.rows();
    Matrix result(n / (1 + dim), (n_states() + dim) * (1 + dim));
    auto by_function = Matrix::Map(result.data(), n, n_states() + dim);
    by_function.leftCols(n_states()).noalias() =
        tables.state.lazyProduct(Matrix(iterate.cell_fields(cell).transpose()));
    by_function.rightCols(dim).noalias() = tables.geometry.lazyProduct(iterate.cell_nodes(cell));
    return result;
  }

  template <int dim>
  Tensor<dim> GalerkinSystem<dim>::jacobian(const Matrix &jets, const int point) const
  {
    Tensor<dim> result;
    for (int k = 0; k < dim; ++k)
      result.row(k) = jets.block<1, dim>(point, (n_states() + k) * (1 + dim) + 1);
    return result;
  }

  template <int dim>
  std::vector<PointData<dim>> GalerkinSystem<dim>::fixed_data(const Integral &integral) const
  {
    const Tables &tables = *integral.tables[0];
    std::vector<PointData<dim>> result(tables.linear.rows());
    for (int point = 0; integral.weights != nullptr && point < tables.linear.rows(); ++point)
      result[point].weight = (*integral.weights)[point];
    if (feet.size() == 0)
      return result;
    const Matrix of_cell = feet(iterate.mesh->cell_nodes(integral.cells[0]), Eigen::all);
    const WallVariation &intermittency = weak_form.physics().flow().turbulence->intermittency;
    for (int point = 0; point < tables.linear.rows(); ++point)
    {
      std::array<double, 3> foot = {};
      Point<dim>::Map(foot.data()) = result[point].foot =
          tables.geometry.row(point).lazyProduct(of_cell);
      if (intermittency)
        result[point].intermittency = intermittency(foot).value;
    }
    return result;
  }

  template <int dim>
  IntegralPoints<dim> GalerkinSystem<dim>::points_of(const Integral &integral,
                                                     const double courant) const
  {
    const int cell = integral.cells[0];
    IntegralPoints<dim> points = {{},
                                  integral.data.empty() ? fixed_data(integral) : integral.data,
                                  integral.normals,
                                  integral.boundary,
                                  1 / courant};
    for (int side = 0; side < 2 && integral.cells[side] >= 0; ++side)
      points.jets[side] = jets(integral.cells[side], *integral.tables[side]);
    if (integral.boundary == BoundaryKind::shock)
      points.shock_distance = std::exp(shock(motion.unknowns[cell]).mean());
    for (int point = 0; viscosities.size() > 0 && point < points.jets[0].rows(); ++point)
      points.data[point].artificial_viscosity = integral.tables[0]->linear.row(point).dot(
          viscosities(iterate.mesh->domain().cells[cell]));
    return points;
  }

  template <int dim>
  Vector GalerkinSystem<dim>::residual() const
  {
    const Eigen::Index size = cell_layout.block_size;
    const int first = cell_layout.first_cell;
    Vector result = Vector::Zero(cell_layout.n_unknowns());
    Matrix of_shock(iterate.nodes_per_cell(), cell_layout.end_cell - first);
    parallel_for(cell_layout.end_cell - first,
                 [&](const int index)
                 {
                   Matrix sum = Matrix::Zero(of_shock.rows(), n_states() + 1);
                   for (const Integral &integral : integrals[first + index])
                     sum += integral.tables[0]->state.transpose().lazyProduct(
                         integral.integrands->values(points_of(integral)));
                   result.segment((first + index) * size, size) = sum.reshaped().head(size);
                   of_shock.col(index) = sum.col(n_states());
                 });
    for (int index = 0; shock.size() > 0 && index < of_shock.cols(); ++index)
      for (int node = 0; node < of_shock.rows(); ++node)
        result[cell_layout.first_of_border() + motion.unknowns[first + index][node]] +=
            of_shock(node, index);
    sum_in_place(all_ranks, result.data(), result.size());
    return result;
  }

  /// A node moves with ln h in proportion to its own distance from the wall.
  template <int dim>
  Matrix GalerkinSystem<dim>::motions(const int cell, const Tables &tables,
                                      const Indices &border) const
  {
    const Indices &own = motion.unknowns[cell];
    Matrix shapes = Matrix::Zero(std::max<int>(panel_height, int(border.size())), to_nodes.rows());
    for (int node = 0; node < to_nodes.cols(); ++node)
      shapes.row(std::find(border.begin(), border.end(), own[node]) - border.begin()) +=
          to_nodes.col(node);
    const Matrix offsets =
        iterate.cell_nodes(cell) - motion.feet(iterate.mesh->cell_nodes(cell), Eigen::all);
    const Eigen::Index n_points = tables.linear.rows();
    Matrix result(shapes.rows(), (1 + dim) * dim * n_points);
    for (int k = 0; k < dim; ++k)
    {
      const Matrix slopes =
          Matrix(shapes * offsets.col(k).asDiagonal()) * tables.geometry.transpose();
      for (int column = 0; column < slopes.cols(); ++column)
        result.col((column % n_points * dim + k) * (1 + dim) + column / n_points) =
            slopes.col(column);
    }
    return result;
  }

  template <int dim>
  CellRows<Matrix> GalerkinSystem<dim>::linearize(const int cell, const double courant) const
  {
    const Eigen::Index n = iterate.nodes_per_cell();
    const Eigen::Index size = cell_layout.block_size;
    CellRows<Matrix> rows;
    for (const Integral &integral : integrals[cell])
      if (!integral.boundary)
        rows.cells.push_back(rows.cells.empty() ? cell : integral.cells[1]);
    for (std::size_t index = 0; shock.size() > 0 && index < rows.cells.size(); ++index)
    {
      const Indices &own = motion.unknowns[rows.cells[index]];
      rows.border.insert(rows.border.end(), own.begin(), own.end());
    }
    rows.border = distinct(rows.border);
    const auto in_border = [&](const int unknown) {
      return std::lower_bound(rows.border.begin(), rows.border.end(), unknown) -
             rows.border.begin();
    };
    rows.blocks.resize(rows.cells.size());
    rows.by_border.setZero(size, Eigen::Index(rows.border.size()));

    std::vector<Matrix> sums(rows.cells.size());
    IntegralPoints<dim> points;
    for (const Integral &integral : integrals[cell])
      for (int side = 0; side < 2 && integral.cells[side] >= 0; ++side)
      {
        if (side == 0)
          points = points_of(integral, courant);
        const int varied = integral.cells[side];
        const Tables &trials = *integral.tables[side];
        const Matrix &tests = integral.tables[0]->by_points;
        const PointDerivatives derivatives =
            integral.integrands->derivatives(points, side, shock.size() > 0);
        const bool is_shock = integral.boundary == BoundaryKind::shock;

        Matrix on_shock;
        add_by_state<dim>(derivatives.by_state, trials.by_points, tests,
                          is_shock ? on_shock
                                   : sums[std::find(rows.cells.begin(), rows.cells.end(), varied) -
                                          rows.cells.begin()]);
        if (shock.size() == 0)
          continue;

        const Indices border = distinct(motion.unknowns[varied]);
        const Matrix by_shock =
            by_motions<dim>(derivatives.by_geometry, motions(varied, trials, border), tests)
                .leftCols(border.size());
        for (int index = 0; index < by_shock.cols(); ++index)
          rows.by_border.col(in_border(border[index])) += by_shock.col(index).head(size);
        if (!is_shock)
          continue;

        // The shock's test functions are sums of the cell's.
        const Matrix with_shock = as_block(on_shock, n_states());
        rows.blocks[0] = with_shock.topRows(size);
        rows.border_rows = border;
        rows.border_by_cell.setZero(by_shock.cols(), size);
        rows.border_by_border.setZero(by_shock.cols(), rows.by_border.cols());
        for (int node = 0; node < n; ++node)
        {
          const auto row =
              std::find(border.begin(), border.end(), motion.unknowns[cell][node]) - border.begin();
          rows.border_by_cell.row(row) += with_shock.row(size + node);
          for (int index = 0; index < by_shock.cols(); ++index)
            rows.border_by_border(row, in_border(border[index])) += by_shock(size + node, index);
        }
      }
    for (std::size_t k = 0; k < sums.size(); ++k)
      if (sums[k].size() == 0)
        rows.blocks[k].setZero(size, size);
      else if (rows.blocks[k].size() == 0)
        rows.blocks[k] = as_block(sums[k], n_states());
      else
        rows.blocks[k] += as_block(sums[k], n_states());
    return rows;
  }

  template <int dim>
  double GalerkinSystem<dim>::smallest_determinant() const
  {
    double smallest = INFINITY;
    for (int cell = 0; cell < cell_layout.n_cells; ++cell)
    {
      const Matrix own = jets(cell, at_nodes);
      for (int point = 0; point < own.rows(); ++point)
        smallest = std::min(smallest, jacobian(own, point).determinant());
    }
    return smallest;
  }

  template <int dim>
  auto GalerkinSystem<dim>::wall_flux(const Face &face) const -> WallFlux
  {
    const Integral integral = face_integral(face, 0);
    const IntegralPoints<dim> points = points_of(integral);
    WallFlux result = {on_faces.weights, integral.integrands->wall_fluxes(points)};
    for (int point = 0; point < result.areas.size(); ++point)
    {
      const Tensor<dim> own = jacobian(points.jets[0], point);
      result.areas[point] *=
          own.determinant() * (own.inverse().transpose() * integral.normals[0]).norm();
      if (weak_form.physics().flow().axisymmetric)
        result.areas[point] *= points.jets[0](point, (n_states() + 1) * (1 + dim));
    }
    return result;
  }

  template <int dim>
  auto GalerkinSystem<dim>::nodal_samples(const int cell) const -> std::vector<NodalSample>
  {
    const Matrix own = jets(cell, at_nodes);
    std::vector<NodalSample> samples(own.rows());
    for (int point = 0; point < own.rows(); ++point)
    {
      const Vector row = own.row(point);
      samples[point].inverse = jacobian(own, point).inverse();
      samples[point].gradient = Matrix::Map(row.data(), 1 + dim, n_states())
                                    .bottomRows(dim)
                                    .transpose()
                                    .lazyProduct(samples[point].inverse);
    }
    return samples;
  }

  template <int dim>
  IntegralPoints<dim> GalerkinSystem<dim>::nodes_of(const int cell) const
  {
    return points_of({nullptr, {{cell, -1}}, {{&at_nodes, nullptr}}, {}, {}, nullptr, {}});
  }

  template <int dim>
  std::pair<IntegralPoints<dim>, const Integrands<dim> *>
  GalerkinSystem<dim>::nodes_of(const Face &face) const
  {
    IntegralPoints<dim> points = nodes_of(face.cells[0]);
    points.normals[0] = reference_normal(face.corners[0]);
    points.boundary = BoundaryKind::wall;
    return {points, on_patches[face.patch].get()};
  }

  template class GalerkinSystem<2>;
  template class GalerkinSystem<3>;
} // namespace mdgice::internal
