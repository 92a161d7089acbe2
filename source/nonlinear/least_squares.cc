#include <mdgice/base/collectives.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/parallel.h>
#include <mdgice/base/stopwatch.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/linear/dense.h>
#include <mdgice/mesh/boundary_projection.h>
#include <mdgice/nonlinear/least_squares.h>

#include <numeric>
#include <random>
#include <utility>

namespace mdgice::internal
{
  namespace
  {
    /// A cell's geometry block needs no look, since the cell's own block has all its unknowns.
    template <int dim>
    Indices shared_unknowns(const Discretization<dim> &discretization)
    {
      constexpr int several = -2;
      Indices holder(discretization.n_unknowns(), -1);
      for (int block = 0; block < static_cast<int>(discretization.blocks().size()); ++block)
      {
        const int rank = discretization.block_rank(block);
        for (const int unknown : discretization.blocks()[block].unknowns())
          holder[unknown] = holder[unknown] == -1 || holder[unknown] == rank ? rank : several;
      }
      Indices shared;
      for (int unknown = 0; unknown < discretization.n_unknowns(); ++unknown)
        if (holder[unknown] == several)
          shared.push_back(unknown);
      return shared;
    }
  } // namespace

  template <int dim>
  BlockPattern normal_pattern(const Discretization<dim> &discretization)
  {
    const Mesh<dim> &mesh = discretization.mesh();
    BlockPattern pattern = {0, discretization.n_unknowns(), {}, shared_unknowns(discretization)};
    Indices own_number;
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
      own_number.push_back(discretization.owns(cell) ? pattern.n_cells++ : -1);

    for (int block = 0; block < static_cast<int>(discretization.blocks().size()); ++block)
    {
      std::array<int, 2> cells = discretization.block_cells(block);
      for (int &cell : cells)
        cell = cell < 0 ? -1 : own_number[cell];
      if (cells[0] < 0)
        cells = {{cells[1], -1}};
      pattern.blocks.push_back({cells, discretization.owns(block)
                                           ? discretization.blocks()[block].unknowns()
                                           : Indices()});
    }
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
      pattern.blocks.push_back({{{own_number[cell], -1}},
                                discretization.owns(cell)
                                    ? discretization.geometry_unknowns(mesh.cell_nodes(cell))
                                    : Indices()});
    return pattern;
  }

  template <int dim>
  LeastSquares<dim>::LeastSquares(const Solution<dim> &solution, const SolverSettings &settings,
                                  const Resources &resources)
      : mesh(solution.mesh)
      , degree(solution.degree)
      , n_fields(solution.fields.rows())
      , settings(settings)
      , blocks(mesh, degree, static_cast<int>(n_fields), settings.test_space, resources.ranks)
      , resources(resources)
      , geometry(mesh->geometry_degree())
      , validity(dim, mesh->geometry_degree())
      , state_samples(tabulate(degree, lattice_points(dim, 2 * degree)).values.transpose())
      , grid(mesh->n_cells())
  {
    for (int cell = 0; cell < mesh->n_cells(); ++cell)
    {
      grid[cell].cell.index = cell;
      grid[cell].cell.geometry_degree = mesh->geometry_degree();
      grid[cell].unknowns = blocks.geometry_unknowns(mesh->cell_nodes(cell));
    }
  }

  template <int dim>
  bool LeastSquares<dim>::fits(const Solution<dim> &solution, const SolverSettings &settings) const
  {
    return solution.mesh == mesh && solution.degree == degree &&
           solution.fields.rows() == n_fields && settings.test_space == this->settings.test_space &&
           settings.linear_solver == this->settings.linear_solver;
  }

  template <int dim>
  void LeastSquares<dim>::pose(std::shared_ptr<const Equation<dim>> equation,
                               const SolverSettings &settings, GridTerms<dim> terms,
                               const Vector &cell_weights, PointTerms<dim> point_terms)
  {
    for (const auto &term : point_terms)
      if (term->n_fields() != n_fields)
        throw std::invalid_argument("a term is made for " + std::to_string(term->n_fields()) +
                                    " fields, but the equation has " + std::to_string(n_fields));
    this->point_terms = std::move(point_terms);
    blocks.set_equation(std::move(equation), cell_weights, settings.conservation_weight);
    this->settings = settings;
    this->terms = std::move(terms);
  }

  template <int dim>
  void LeastSquares<dim>::linearize(const Vector &unknowns)
  {
    const Stopwatch stopwatch(work.linearization);
    point = unknowns;
    residual = blocks.linearize(point);
    norm = blocks.norm(residual);
    promise.reset();
    if (!std::isfinite(norm))
      throw SolverError(blocks.locate_worst(residual, point) + " is not a finite number");
    frames =
        SlidingFrames<dim>(*mesh, point.tail(dim * mesh->n_nodes()).reshaped(mesh->n_nodes(), dim),
                           settings.move_mesh, settings.slide_on_walls);
    flow_gradient = frames.to_increment_gradient(blocks.multiply_transposed(residual));
  }

  template <int dim>
  double LeastSquares<dim>::round_off() const
  {
    // Changes of one sign would cancel in every derivative and jump.
    std::mt19937 generator;
    Vector change = std::numeric_limits<double>::epsilon() * point;
    for (double &entry : change)
      entry *= generator() % 2 == 0 ? 1 : -1;
    return blocks.norm(blocks.multiply(change));
  }

  template <int dim>
  Vector LeastSquares<dim>::for_each_cell(const std::function<double(int)> &value) const
  {
    Vector values(mesh->n_cells());
    parallel_for(mesh->n_cells(),
                 [&](const int cell) { values[cell] = blocks.owns(cell) ? value(cell) : 0; });
    sum_in_place(blocks.ranks(), values.data(), values.size());
    return values;
  }

  template <int dim>
  Matrix LeastSquares<dim>::cell_nodes(const Vector &unknowns, const int cell) const
  {
    const Indices &indices = grid[cell].unknowns;
    Matrix nodes(indices.size() / dim, dim);
    std::transform(indices.begin(), indices.end(), nodes.data(),
                   [&](const int index) { return unknowns[index]; });
    return nodes;
  }

  template <int dim>
  void LeastSquares<dim>::regularize(const SolverState &state)
  {
    Indices all(mesh->n_cells());
    std::iota(all.begin(), all.end(), 0);
    regularize(state, all);
  }

  template <int dim>
  void LeastSquares<dim>::regularize(const SolverState &state, const Indices &cells)
  {
    const Stopwatch stopwatch(work.regularization);
    state_damping = settings.state_weight * norm * state.damping;
    parallel_for(static_cast<int>(cells.size()),
                 [&](const int entry) { regularize_cell(state, grid[cells[entry]]); });
  }

  template <int dim>
  void LeastSquares<dim>::regularize_cell(const SolverState &state, GridBlock &block) const
  {
    GridCell<dim> &cell = block.cell;
    cell.nodes = cell_nodes(point, cell.index);
    cell.metric = geometry.metric(cell.nodes);
    cell.residual_norm = std::max(norm, settings.residual_floor);
    cell.damping = state.damping;
    cell.stiffness = state.stiffness[cell.index];
    cell.jacobian_target = state.jacobian_targets[cell.index];
    cell.viscous_length = blocks.equation().viscous_length();
    if (!blocks.owns(cell.index))
      return;

    const Eigen::Index size = cell.nodes.size();
    block.lower.setZero(size, size);
    block.gradient.setZero(size);
    Matrix part = block.lower;
    for (const auto &term : terms)
    {
      Matrix jacobian = term->jacobian(cell);
      const Vector rows = term->residual(cell, cell.nodes);
      if (jacobian.cols() != size || (rows.size() > 0 && rows.size() != jacobian.rows()))
        throw std::invalid_argument("a GridTerm's Jacobian needs a column for each coordinate of "
                                    "each node, and a row for each entry of its residual");
      frames.transform(mesh->cell_nodes(cell.index), jacobian);
      gram_matrix(jacobian, part);
      block.lower += part;
      if (rows.size() > 0)
        block.gradient += jacobian.transpose().lazyProduct(rows);
    }
    frames.pin(mesh->cell_nodes(cell.index), block.lower);
    linearize_point_terms(block);
  }

  template <int dim>
  void LeastSquares<dim>::linearize_point_terms(GridBlock &block) const
  {
    const ResidualBlock &flow = blocks.blocks()[block.cell.index];
    block.point_jacobian.resize(0, Eigen::Index(flow.unknowns().size()));
    block.point_gradient.setZero(block.point_jacobian.cols());
    for (const auto &term : point_terms)
    {
      const auto pointwise = term->on_cell(block.cell);
      ResidualBlock own = flow.with_operator(*pointwise, term->n_rows());
      Vector rows(own.n_rows());
      own.linearize(point, rows);
      Matrix jacobian = own.jacobian();
      frames.transform(mesh->cell_nodes(block.cell.index), jacobian);
      block.point_gradient += jacobian.transpose().lazyProduct(rows);
      block.point_jacobian.conservativeResize(block.point_jacobian.rows() + rows.size(),
                                              Eigen::NoChange);
      block.point_jacobian.bottomRows(rows.size()) = jacobian;
    }
  }

  template <int dim>
  void LeastSquares<dim>::fill_block(const int block, Eigen::Ref<Matrix> lower) const
  {
    const int n_flow_blocks = static_cast<int>(blocks.blocks().size());
    if (block >= n_flow_blocks)
    {
      lower = grid[block - n_flow_blocks].lower.topLeftCorner(lower.rows(), lower.cols());
      return;
    }
    const bool is_cell = block < mesh->n_cells();
    Matrix jacobian = blocks.blocks()[block].jacobian();
    frames.transform(is_cell ? mesh->cell_nodes(block)
                             : mesh->face_nodes(mesh->faces()[block - mesh->n_cells()]),
                     jacobian);
    gram_matrix(jacobian.leftCols(lower.cols()), lower, static_cast<int>(n_fields));
    if (!is_cell)
      return;
    lower.diagonal().head(blocks.equation().n_states() * state_samples.rows()).array() +=
        state_damping;
    if (const Matrix &rows = grid[block].point_jacobian; rows.rows() > 0)
    {
      Matrix part = Matrix::Zero(lower.rows(), lower.cols());
      gram_matrix(rows.leftCols(lower.cols()), part);
      lower.triangularView<Eigen::Lower>() += part;
    }
  }

  template <int dim>
  void LeastSquares<dim>::factorize()
  {
    if (!solver)
      solver = (settings.linear_solver == LinearSolverKind::mumps
                    ? make_mumps_solver
                    : make_patch_solver)(normal_pattern(blocks), resources);
    // Round-off can leave the matrix indefinite, which a slightly heavier diagonal fixes.
    for (int exponent = -13;; exponent += 2)
    {
      if (exponent > 0)
        throw SolverError("the linear system is singular; the residual is largest for " +
                          blocks.locate_worst(residual, point));
      const Stopwatch stopwatch(work.factorisation);
      ++work.factorisations;
      const double factor = 1 + std::pow(10., exponent);
      if (solver->factorize(
              [&](const int block, Eigen::Ref<Matrix> lower)
              {
                fill_block(block, lower);
                lower.diagonal() *= factor;
              }))
        return;
    }
  }

  template <int dim>
  Vector LeastSquares<dim>::increment()
  {
    factorize();
    Vector grid_gradient = Vector::Zero(flow_gradient.size());
    for (const GridBlock &block : grid)
      if (blocks.owns(block.cell.index))
      {
        grid_gradient(block.unknowns) += block.gradient;
        grid_gradient(blocks.blocks()[block.cell.index].unknowns()) += block.point_gradient;
      }
    sum_in_place(blocks.ranks(), grid_gradient.data(), grid_gradient.size());
    const Vector descent = -flow_gradient - grid_gradient;
    Vector result = solve(descent);
    promise = promise.value_or(descent.dot(result) / (norm * norm));
    return result;
  }

  template <int dim>
  Vector LeastSquares<dim>::solve(const Vector &right_hand_side)
  {
    const Stopwatch stopwatch(work.substitution);
    return solver->solve(right_hand_side);
  }

  template <int dim>
  Vector LeastSquares<dim>::acceleration(const Vector &increment)
  {
    constexpr double probe = 0.05;
    Vector curvature;
    {
      const Stopwatch stopwatch(work.line_search);
      curvature = ((blocks.residual(moved(probe * increment)) - residual) / probe -
                   blocks.multiply(frames.to_motion(increment))) /
                  probe;
    }
    return correction(curvature);
  }

  template <int dim>
  Vector LeastSquares<dim>::remainder(const Vector &increment, const Vector &rows) const
  {
    const Stopwatch stopwatch(work.line_search);
    return rows - residual - blocks.multiply(frames.to_motion(increment));
  }

  template <int dim>
  Vector LeastSquares<dim>::correction(const Vector &remainder)
  {
    Vector force;
    {
      const Stopwatch stopwatch(work.line_search);
      force = frames.to_increment_gradient(blocks.multiply_transposed(remainder));
    }
    return force.allFinite() ? solve(-force) : Vector::Zero(force.size());
  }

  template <int dim>
  Vector LeastSquares<dim>::moved(const Vector &increment) const
  {
    Vector trial = point + frames.to_motion(increment);
    if (!settings.move_mesh)
      return trial;
    Eigen::Map<Matrix> euler(&trial[blocks.n_field_unknowns()], mesh->n_nodes(), dim);
    Matrix nodes = euler;
    project_to_boundary(*mesh, nodes);
    euler = nodes;
    return trial;
  }

  template <int dim>
  Vector LeastSquares<dim>::residual_rows(const Vector &trial) const
  {
    const Stopwatch stopwatch(work.line_search);
    return blocks.residual(trial);
  }

  template <int dim>
  double LeastSquares<dim>::residual_norm(const Vector &trial) const
  {
    return blocks.norm(residual_rows(trial));
  }

  template <int dim>
  double LeastSquares<dim>::grid_objective(const Vector &trial) const
  {
    const Stopwatch stopwatch(work.line_search);
    return for_each_cell(
               [&](const int cell)
               {
                 const Matrix nodes = cell_nodes(trial, cell);
                 double sum = 0;
                 for (const auto &term : terms)
                   sum += term->residual(grid[cell].cell, nodes).squaredNorm();
                 for (const auto &term : point_terms)
                 {
                   const auto pointwise = term->on_cell(grid[cell].cell);
                   const ResidualBlock own =
                       blocks.blocks()[cell].with_operator(*pointwise, term->n_rows());
                   Vector rows(own.n_rows());
                   own.evaluate(trial, rows);
                   sum += rows.squaredNorm();
                 }
                 return sum;
               })
        .sum();
  }

  template <int dim>
  Matrix LeastSquares<dim>::sampled_states(const Vector &unknowns, const int cell) const
  {
    const Eigen::Index n_nodes = state_samples.rows();
    const Eigen::Map<const Matrix> fields(&unknowns[cell * n_nodes * n_fields], n_fields, n_nodes);
    const Matrix states = fields.topRows(blocks.equation().n_states()).transpose();
    return states.transpose().lazyProduct(state_samples);
  }

  template <int dim>
  double LeastSquares<dim>::relative_change(const Vector &trial) const
  {
    const Stopwatch stopwatch(work.line_search);
    return for_each_cell(
               [&](const int cell)
               {
                 return blocks.equation().relative_change(sampled_states(point, cell),
                                                          sampled_states(trial, cell));
               })
        .maxCoeff();
  }

  template <int dim>
  Indices LeastSquares<dim>::failing_cells(const Vector &trial, const double bound,
                                           const double ratio) const
  {
    const Stopwatch stopwatch(work.line_search);
    const Vector fails = for_each_cell(
        [&](const int cell)
        {
          const Matrix nodes = cell_nodes(trial, cell);
          const bool kept = (geometry.determinants(nodes).array() >
                             ratio * geometry.determinants(cell_nodes(point, cell)).array())
                                .all();
          return kept && validity.is_valid(nodes, bound) ? 0 : 1;
        });
    Indices cells;
    for (int cell = 0; cell < fails.size(); ++cell)
      if (fails[cell] != 0)
        cells.push_back(cell);
    return cells;
  }

  template <int dim>
  Vector LeastSquares<dim>::smallest_determinants(const Vector &trial) const
  {
    return for_each_cell([&](const int cell)
                         { return geometry.determinants(cell_nodes(trial, cell)).minCoeff(); });
  }

  template <int dim>
  SolverWork LeastSquares<dim>::take_work()
  {
    return std::exchange(work, {});
  }

  template BlockPattern normal_pattern(const Discretization<2> &);
  template BlockPattern normal_pattern(const Discretization<3> &);
  template class LeastSquares<2>;
  template class LeastSquares<3>;
} // namespace mdgice::internal
