#pragma once

#include <mdgice/geometry/shape_fit.h>
#include <mdgice/mesh/domain.h>
#include <mdgice/meshing/readers/raw_mesh.h>

#include <functional>

/// The steps from a file's contents to a Domain. They work in the file's coordinates, and throw
/// InputErrors that do not yet name the file.
namespace mdgice::internal
{
  template <int dim>
  struct BoundaryFace
  {
    /// Ordered so that the normal points outwards.
    std::array<int, dim> vertices;

    /// The Lagrange nodes of the file's degree, in lattice order.
    std::vector<Point<dim>> nodes;

    /// Positions in the file's groups, and in its blocks (-1 if the file does not list the face).
    Indices groups;
    int block = -1;

    BoundaryKind kind = BoundaryKind::inflow;
    bool frozen = false;

    /// Whether only the flow's direction made it an inflow or an outflow.
    bool is_far_field = false;

    /// The group that gave the face its kind.
    std::string name;
  };

  /// A mesh on its way from the file.
  template <int dim>
  struct Draft
  {
    Domain<dim> domain;
    std::vector<BoundaryFace<dim>> boundary;

    /// For each group, an element of it that is not on the boundary; empty if there is none.
    std::vector<std::string> misplaced;

    Rounding rounding;
    std::vector<std::string> warnings;

    Point<dim> centre(const BoundaryFace<dim> &face) const;

    /// The outward unit normal of the straight face.
    Point<dim> normal(const BoundaryFace<dim> &face) const;
  };

  /// Such as "element 7 at (0.5, 0.5)".
  std::string element_text(const RawMesh &mesh, const RawMesh::Block &block, int element);

  /// Says where an element lies that is no boundary face; nothing if that does not matter.
  using StrayElement = std::function<std::string(const RawMesh::Block &, int element)>;

  /// Gives the boundary faces, whose vertices are still the file's points, their groups. Then the
  /// `used` points become the domain's vertices, in the file's order. Returns their new numbers.
  template <int dim>
  Indices complete_boundary(const RawMesh &mesh, const std::vector<bool> &used, Draft<dim> &draft,
                            const StrayElement &fault);

  /// Splits and orients the cells, checks that they fit together, and finds the boundary. The
  /// cells stay straight unless they are to be `curved` as the file has them.
  template <int dim>
  Draft<dim> make_draft(const RawMesh &raw, bool curved);

  /// The boundary of a plane mesh alone, with no cells and no check of them.
  Draft<2> make_boundary_draft(RawMesh mesh);

  /// Closes the seams of a mesh along which the vertices are repeated.
  void merge_coincident_vertices(RawMesh &mesh);

  /// Gathers the boundary faces into patches, and finds their shapes.
  void make_patches(Draft<2> &draft);
  void make_patches(Draft<3> &draft);
} // namespace mdgice::internal
