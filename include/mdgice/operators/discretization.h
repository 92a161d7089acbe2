#pragma once

#include <mdgice/base/resources.h>
#include <mdgice/mesh/solution.h>
#include <mdgice/operators/equation.h>
#include <mdgice/operators/residual_block.h>

#include <optional>

namespace mdgice::internal
{
  /// All unknowns in one vector: the fields, then the Euler vector, each as Solution stores it.
  template <int dim>
  Vector pack(const Solution<dim> &solution);

  template <int dim>
  void unpack(const Vector &unknowns, Solution<dim> &solution);

  /// The MDG-ICE residual e(y, sigma, u): a block for each cell, then one for each face. A rank
  /// evaluates its own blocks only, and holds only their rows. Vectors of unknowns are whole.
  template <int dim>
  class Discretization
  {
  public:
    Discretization(std::shared_ptr<const Mesh<dim>> mesh, int degree, int n_fields,
                   TestSpace test_space, const Ranks &ranks = {});

    /// `cell_weights` multiply the rows of each cell. A face takes the larger of its cells'. See
    /// RowWeights for `conservation_weight`.
    void set_equation(std::shared_ptr<const Equation<dim>> equation, const Vector &cell_weights,
                      double conservation_weight = 1);

    const Mesh<dim> &mesh() const { return *connectivity; }
    const Equation<dim> &equation() const { return *operators; }
    const std::vector<ResidualBlock> &blocks() const { return all_blocks; }

    /// The one or two cells of a block.
    std::array<int, 2> block_cells(int block) const;

    /// The rank that a block belongs to. A face goes with the lower of its cells' ranks, so a cut
    /// between ranks holds the nodes of one side only.
    int block_rank(int block) const;
    bool owns(const int block) const { return block_rank(block) == team.rank(); }
    const Ranks &ranks() const { return team; }

    int n_unknowns() const { return n_field_unknowns() + dim * mesh().n_nodes(); }
    int n_field_unknowns() const { return mesh().n_cells() * nodes_per_cell * n_fields; }

    /// The coordinates of geometry nodes among the unknowns: all x, then all y.
    Indices geometry_unknowns(const Indices &nodes) const;

    Vector residual(const Vector &unknowns) const;

    /// The residual, after which the Jacobian there can be used.
    Vector linearize(const Vector &unknowns);

    /// The norm of all ranks' rows.
    double norm(const Vector &rows) const;

    /// Each cell's part of that norm. The two cells of a face share its rows equally.
    Vector cell_norms(const Vector &rows) const;

    Vector multiply(const Vector &direction) const;
    Vector multiply_transposed(const Vector &rows) const;

    /// A block's rows of a residual.
    template <typename VectorType>
    auto block_rows(VectorType &residual, const int block) const
    {
      return residual.segment(first_rows[block], first_rows[block + 1] - first_rows[block]);
    }

    /// Names the equation, cell and position of a residual's largest entry, or of its first that
    /// is not a number.
    std::string locate_worst(const Vector &residual, const Vector &unknowns) const;

  private:
    void for_own_blocks(const std::function<void(int)> &work) const;
    std::string describe_row(int row, const Vector &unknowns) const;
    Indices field_unknowns(int cell, const Indices &nodes) const;
    void add_block(const std::shared_ptr<const BlockLayout> &layout, Indices fields,
                   const Indices &geometry_nodes);
    void add_cell_blocks(int degree, TestSpace test_space);
    void add_face_blocks(int degree, TestSpace test_space);

    std::shared_ptr<const Mesh<dim>> connectivity;
    std::shared_ptr<const Equation<dim>> operators;
    std::vector<std::shared_ptr<const PointOperator>> patch_operators;
    Ranks team;
    Indices cell_ranks;
    int n_fields;
    int field_degree;
    int nodes_per_cell;
    std::vector<ResidualBlock> all_blocks;
    Indices own_blocks;
    Indices first_rows = {0};
  };
} // namespace mdgice::internal
