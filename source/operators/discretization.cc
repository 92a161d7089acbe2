#include <mdgice/base/collectives.h>
#include <mdgice/base/parallel.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/mesh/partition.h>
#include <mdgice/operators/discretization.h>

#include <numeric>
#include <sstream>

namespace mdgice::internal
{
  template <int dim>
  Vector pack(const Solution<dim> &solution)
  {
    Vector unknowns(solution.fields.size() + solution.nodes.size());
    std::copy_n(solution.nodes.data(), solution.nodes.size(),
                std::copy_n(solution.fields.data(), solution.fields.size(), unknowns.data()));
    return unknowns;
  }

  template <int dim>
  void unpack(const Vector &unknowns, Solution<dim> &solution)
  {
    std::copy_n(unknowns.data(), solution.fields.size(), solution.fields.data());
    std::copy_n(unknowns.data() + solution.fields.size(), solution.nodes.size(),
                solution.nodes.data());
  }

  template <int dim>
  Discretization<dim>::Discretization(std::shared_ptr<const Mesh<dim>> mesh, const int degree,
                                      const int n_fields, const TestSpace test_space,
                                      const Ranks &ranks)
      : connectivity(std::move(mesh))
      , team(ranks)
      , cell_ranks(partition_cells(connectivity->n_cells(), connectivity->faces(), ranks.size()))
      , n_fields(n_fields)
      , field_degree(degree)
      , nodes_per_cell(lattice_size(dim, degree))
  {
    add_cell_blocks(degree, test_space);
    add_face_blocks(degree, test_space);
  }

  template <int dim>
  Indices Discretization<dim>::field_unknowns(const int cell, const Indices &nodes) const
  {
    const Indices dofs = mesh().cell_dofs(cell, field_degree);
    Indices unknowns;
    for (int field = 0; field < n_fields; ++field)
      for (const int node : nodes)
        unknowns.push_back(dofs[node] * n_fields + field);
    return unknowns;
  }

  template <int dim>
  Indices Discretization<dim>::geometry_unknowns(const Indices &nodes) const
  {
    Indices unknowns;
    for (int d = 0; d < dim; ++d)
      for (const int node : nodes)
        unknowns.push_back(n_field_unknowns() + d * mesh().n_nodes() + node);
    return unknowns;
  }

  template <int dim>
  void Discretization<dim>::add_block(const std::shared_ptr<const BlockLayout> &layout,
                                      Indices fields, const Indices &geometry_nodes)
  {
    const Indices geometry = geometry_unknowns(geometry_nodes);
    fields.insert(fields.end(), geometry.begin(), geometry.end());
    const int block = static_cast<int>(all_blocks.size());
    all_blocks.emplace_back(layout, std::move(fields));
    first_rows.push_back(first_rows.back() + (owns(block) ? all_blocks.back().n_rows() : 0));
    if (owns(block))
      own_blocks.push_back(block);
  }

  template <int dim>
  void Discretization<dim>::add_cell_blocks(const int degree, const TestSpace test_space)
  {
    // Tetrahedra run out of compact rules at degree 4. One degree less saves over a third then.
    const int exactness = 2 * degree + (dim == 3 && degree > 4 ? 1 : 2);
    const auto layout = std::make_shared<BlockLayout>(simplex_quadrature(dim, exactness), degree,
                                                      test_space, n_fields);
    layout->add_components(n_fields, degree, true);
    layout->add_components(dim, mesh().geometry_degree(), true);
    Indices nodes(nodes_per_cell);
    std::iota(nodes.begin(), nodes.end(), 0);
    for (int cell = 0; cell < mesh().n_cells(); ++cell)
      add_block(layout, field_unknowns(cell, nodes), mesh().cell_nodes(cell));
  }

  /// In a Lagrange basis, only the nodes on a face take part in its conditions.
  template <int dim>
  void Discretization<dim>::add_face_blocks(const int degree, const TestSpace test_space)
  {
    const auto make_layout = [&](const int n_sides)
    {
      auto layout = std::make_shared<BlockLayout>(simplex_quadrature(dim - 1, 2 * degree + 2),
                                                  degree, test_space, n_fields);
      layout->add_components(n_sides * n_fields, degree, false);
      layout->add_components(dim, mesh().geometry_degree(), true);
      return layout;
    };
    const auto boundary = make_layout(1);
    const auto interface = make_layout(2);
    for (const Face &face : mesh().faces())
    {
      Indices fields;
      for (int side = 0; side < (face.at_boundary() ? 1 : 2); ++side)
        for (const int unknown :
             field_unknowns(face.cells[side], face_lattice(degree, face.corners[side])))
          fields.push_back(unknown);
      add_block(face.at_boundary() ? boundary : interface, fields, mesh().face_nodes(face));
    }
  }

  template <int dim>
  void Discretization<dim>::set_equation(std::shared_ptr<const Equation<dim>> equation,
                                         const Vector &cell_weights,
                                         const double conservation_weight)
  {
    operators = std::move(equation);
    patch_operators.clear();
    for (const BoundaryPatch<dim> &patch : mesh().domain().patches)
      patch_operators.push_back(operators->boundary_operator(patch));
    int block = 0;
    const auto assign = [&](const PointOperator &pointwise, const double weight)
    {
      if (owns(block))
        all_blocks[block].set_operator(pointwise,
                                       {weight, conservation_weight, operators->n_states()});
      ++block;
    };
    for (const double weight : cell_weights)
      assign(operators->cell_operator(), weight);
    for (const Face &face : mesh().faces())
      if (face.at_boundary())
        assign(*patch_operators[face.patch], cell_weights[face.cells[0]]);
      else
        assign(operators->interface_operator(),
               std::max(cell_weights[face.cells[0]], cell_weights[face.cells[1]]));
  }

  template <int dim>
  std::array<int, 2> Discretization<dim>::block_cells(const int block) const
  {
    if (block < mesh().n_cells())
      return {{block, -1}};
    return mesh().faces()[block - mesh().n_cells()].cells;
  }

  template <int dim>
  int Discretization<dim>::block_rank(const int block) const
  {
    const auto [cell, neighbour] = block_cells(block);
    return std::min(cell_ranks[cell], cell_ranks[neighbour < 0 ? cell : neighbour]);
  }

  template <int dim>
  void Discretization<dim>::for_own_blocks(const std::function<void(int)> &work) const
  {
    parallel_for(static_cast<int>(own_blocks.size()),
                 [&](const int entry) { work(own_blocks[entry]); });
  }

  template <int dim>
  double Discretization<dim>::norm(const Vector &rows) const
  {
    return std::sqrt(sum(team, rows.squaredNorm()));
  }

  template <int dim>
  Vector Discretization<dim>::cell_norms(const Vector &rows) const
  {
    Vector squares = Vector::Zero(mesh().n_cells());
    for (const int block : own_blocks)
    {
      const auto [cell, neighbour] = block_cells(block);
      const double half = block_rows(rows, block).squaredNorm() / 2;
      squares[cell] += half;
      squares[neighbour < 0 ? cell : neighbour] += half;
    }
    sum_in_place(team, squares.data(), squares.size());
    return squares.cwiseSqrt();
  }

  template <int dim>
  Vector Discretization<dim>::residual(const Vector &unknowns) const
  {
    Vector rows(first_rows.back());
    for_own_blocks([&](const int block)
                   { all_blocks[block].evaluate(unknowns, block_rows(rows, block)); });
    return rows;
  }

  template <int dim>
  Vector Discretization<dim>::linearize(const Vector &unknowns)
  {
    Vector rows(first_rows.back());
    for_own_blocks([&](const int block)
                   { all_blocks[block].linearize(unknowns, block_rows(rows, block)); });
    return rows;
  }

  template <int dim>
  Vector Discretization<dim>::multiply(const Vector &direction) const
  {
    Vector rows(first_rows.back());
    for_own_blocks([&](const int block)
                   { block_rows(rows, block) = all_blocks[block].multiply(direction); });
    return rows;
  }

  template <int dim>
  Vector Discretization<dim>::multiply_transposed(const Vector &rows) const
  {
    std::vector<Vector> parts(all_blocks.size());
    for_own_blocks(
        [&](const int block)
        { parts[block] = all_blocks[block].multiply_transposed(block_rows(rows, block)); });
    Vector sum = Vector::Zero(n_unknowns());
    for (const int block : own_blocks)
      sum(all_blocks[block].unknowns()) += parts[block];
    sum_in_place(team, sum.data(), sum.size());
    return sum;
  }

  template <int dim>
  std::string Discretization<dim>::locate_worst(const Vector &residual,
                                                const Vector &unknowns) const
  {
    int row = 0;
    for (int next = 1; next < residual.size() && !std::isnan(residual[row]); ++next)
      if (!(std::abs(residual[next]) <= std::abs(residual[row])))
        row = next;
    const double own = residual.size() == 0        ? -1
                       : std::isnan(residual[row]) ? std::numeric_limits<double>::infinity()
                                                   : std::abs(residual[row]);
    const bool is_worst = own == maximum(team, own);
    const auto source = static_cast<int>(maximum(team, is_worst ? team.rank() : 0));
    return broadcast(team, is_worst ? describe_row(row, unknowns) : "", source);
  }

  template <int dim>
  std::string Discretization<dim>::describe_row(const int row, const Vector &unknowns) const
  {
    const auto block = static_cast<int>(
        std::upper_bound(first_rows.begin(), first_rows.end(), row) - first_rows.begin() - 1);
    const int cell = block_cells(block)[0];

    std::ostringstream text;
    text << "the "
         << operators->equation_name((row - first_rows[block]) * n_fields /
                                     all_blocks[block].n_rows())
         << (block == cell ? " in" : " on a face of") << " cell " << cell << " at (";
    const Indices &nodes = mesh().cell_nodes(cell);
    const Vector coordinates = unknowns(geometry_unknowns(nodes));
    text.precision(4);
    for (int d = 0; d < dim; ++d)
      text << coordinates.segment(d * nodes.size(), nodes.size()).mean()
           << (d + 1 < dim ? ", " : ")");
    return text.str();
  }

  template Vector pack(const Solution<2> &);
  template Vector pack(const Solution<3> &);
  template void unpack(const Vector &, Solution<2> &);
  template void unpack(const Vector &, Solution<3> &);
  template class Discretization<2>;
  template class Discretization<3>;
} // namespace mdgice::internal
