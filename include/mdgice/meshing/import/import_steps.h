#pragma once

#include <mdgice/geometry/shape_fit.h>
#include <mdgice/meshing/import.h>
#include <mdgice/meshing/readers/raw_mesh.h>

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

    /// What was taken from y to bring the axis of revolution to y = 0.
    double axis_height = 0;

    Rounding rounding;
    std::vector<std::string> warnings;

    Point<dim> centre(const BoundaryFace<dim> &face) const;

    /// The outward unit normal of the straight face.
    Point<dim> normal(const BoundaryFace<dim> &face) const;
  };

  /// "(x, y)" to six digits.
  std::string position_text(const Vector &position);

  /// Such as "within (-1, 0) to (0, 1)".
  template <int dim>
  std::string extent_text(const std::vector<Point<dim>> &points);

  /// Splits and orients the cells, checks that they fit together, and finds the boundary. The
  /// cells stay straight unless they are to be `curved` as the file has them.
  template <int dim>
  Draft<dim> make_draft(const RawMesh &raw, bool curved);

  /// The boundary of a plane mesh alone, with no cells and no check of them.
  Draft<2> make_boundary_draft(RawMesh mesh);

  /// Closes the seams of a mesh along which the vertices are repeated.
  void merge_coincident_vertices(RawMesh &mesh);

  /// The boundaries that have to be right.
  enum class Needed
  {
    all_kinds,
    wall_and_axis
  };

  /// Gives each boundary face its kind, and says what that assumes.
  template <int dim>
  void assign_kinds(Draft<dim> &draft, std::vector<RawMesh::Group> groups,
                    const ImportSettings &settings, Needed needed = Needed::all_kinds);

  /// Throws if the kinds do not suit a flow along `direction` that meets the wall at `nose`.
  template <int dim>
  void check_direction(Draft<dim> &draft, const Point<dim> &direction, const Point<dim> &nose,
                       Needed needed = Needed::all_kinds);

  /// All the steps, for a mesh that is solid or lies in a plane z = constant.
  ImportedMesh import_cells(const RawMesh &raw, const ImportSettings &settings);

  /// Gathers the boundary faces into patches, and finds their shapes.
  void make_patches(Draft<2> &draft);
  void make_patches(Draft<3> &draft);
} // namespace mdgice::internal
