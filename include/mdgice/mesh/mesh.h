#pragma once

#include <mdgice/mesh/domain.h>

namespace dealii
{
  template <int dim, int spacedim>
  class Triangulation;

  template <int dim, int spacedim>
  class DoFHandler;
} // namespace dealii

namespace mdgice
{
  /// A face between two cells, or between a cell and the boundary.
  struct Face
  {
    /// The second is -1 on the boundary.
    std::array<int, 2> cells;

    /// The face's vertices as local numbers in each cell. Both lists name the same vertices in the
    /// same order, which makes the normal point out of the first cell.
    std::array<Indices, 2> corners;

    /// The boundary patch, or -1 in the interior.
    int patch = -1;

    bool at_boundary() const { return cells[1] < 0; }
  };

  /// The Triangulation of a domain, and the numbering of the fields and the geometry nodes on it.
  /// It never changes: the nodes' positions, the Euler vector, are part of the Solution.
  template <int dim>
  class Mesh
  {
  public:
    /// Throws InputError if a face has over two cells, or a boundary face no patch.
    Mesh(Domain<dim> domain, int geometry_degree);

    const Domain<dim> &domain() const { return origin; }
    int geometry_degree() const { return degree; }
    int n_cells() const { return static_cast<int>(origin.cells.size()); }
    int n_nodes() const { return static_cast<int>(patches_of_node.size()); }
    const std::vector<Face> &faces() const { return all_faces; }

    /// The straight cells of the domain. A cell's index is its number here, and a face's boundary
    /// id is that of its patch. Include mesh/triangulation.h to use it.
    const dealii::Triangulation<dim, dim> &triangulation() const;

    /// One SimplexElement of this degree on the triangulation. Its degrees of freedom are the
    /// columns of Solution::fields, so each row of that is a finite element field on it.
    const dealii::DoFHandler<dim, dim> &dof_handler(int field_degree) const;

    /// A cell's degrees of freedom in that DoFHandler, in lattice order.
    Indices cell_dofs(int cell, int field_degree) const;

    /// The global numbers of a cell's geometry nodes, in lattice order.
    const Indices &cell_nodes(const int cell) const { return nodes_of_cell[cell]; }

    /// The global numbers of a face's geometry nodes, in the order of its lattice.
    Indices face_nodes(const Face &face) const;

    /// The patches on which a node lies; none in the interior.
    const Indices &node_patches(const int node) const { return patches_of_node[node]; }

    bool is_boundary(const Face &face, const BoundaryKind kind) const
    {
      return face.at_boundary() && origin.patches[face.patch].kind == kind;
    }

  private:
    struct Grid;

    void find_faces();
    void number_nodes();
    void attach_patches();
    void make_triangulation();

    Domain<dim> origin;
    int degree;
    std::vector<Face> all_faces;
    std::vector<Indices> nodes_of_cell;
    std::vector<Indices> patches_of_node;
    std::shared_ptr<Grid> grid;
  };

  namespace internal
  {
    /// The faces of the unit simplex, each ordered so that its normal points outwards.
    std::vector<Indices> outward_faces(int dim);
  } // namespace internal
} // namespace mdgice
