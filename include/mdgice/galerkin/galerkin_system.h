#pragma once

#include <mdgice/fe/quadrature.h>
#include <mdgice/galerkin/shock_motion.h>
#include <mdgice/galerkin/weak_form.h>
#include <mdgice/linear/block_matrix.h>
#include <mdgice/mesh/solution.h>

#include <map>

namespace mdgice::internal
{
  /// The discrete equations of a WeakForm on one mesh, at one degree. There are as many as
  /// unknowns. Those are each cell's nodal values, one field after another, and then the shock's.
  template <int dim>
  class GalerkinSystem
  {
  public:
    using Form = WeakForm<dim>;

    /// The numerical viscous flux into a wall at the quadrature points of one face, a row each.
    struct WallFlux
    {
      Vector areas;
      Matrix values;
    };

    /// The flow at one Lagrange node. The `gradient` has a row for each unknown, and the `inverse`
    /// one for each reference coordinate.
    struct NodalSample
    {
      Matrix gradient;
      Tensor<dim> inverse;
    };

    /// The `start` has the unknowns of the form for its fields. The ranks share the cells in whole
    /// stacks.
    GalerkinSystem(Solution<dim> start, const Form &form, const Ranks &ranks,
                   ShockMotion motion = {}, Vector log_distances = {}, int stack_size = 1);
    GalerkinSystem(const GalerkinSystem &) = delete;
    GalerkinSystem &operator=(const GalerkinSystem &) = delete;

    const Form &form() const { return weak_form; }
    const Integrands<dim> &integrands() const { return *in_gas; }
    int n_states() const { return static_cast<int>(iterate.fields.rows()); }
    const CellLayout &layout() const { return cell_layout; }
    const Ranks &ranks() const { return all_ranks; }

    /// The rule on each face, in the order of its corners.
    const Quadrature &face_rule() const { return on_faces; }

    const Solution<dim> &solution() const { return iterate; }
    const Vector &log_distances() const { return shock; }

    Vector unknowns() const;

    /// Changes the states, and moves the mesh.
    void set_unknowns(const Vector &values);

    /// A value for each vertex of the mesh, or none.
    void set_artificial_viscosity(Vector values) { viscosities = std::move(values); }
    bool has_artificial_viscosity() const { return viscosities.size() > 0; }

    /// All ranks call it together. It is not a number if a cell has folded.
    Vector residual() const;

    /// Of the mapping's Jacobian, at the state's nodes.
    double smallest_determinant() const;

    /// The derivatives of a cell's rows, with those of a backward Euler step in pseudo-time.
    CellRows<Matrix> linearize(int cell, double courant) const;

    WallFlux wall_flux(const Face &face) const;

    std::vector<NodalSample> nodal_samples(int cell) const;

    /// The Lagrange nodes of a cell, or of the cell of a wall's `face`, and that wall's integrands.
    IntegralPoints<dim> nodes_of(int cell) const;
    std::pair<IntegralPoints<dim>, const Integrands<dim> *> nodes_of(const Face &face) const;

  private:
    /// The shape functions at a set of points: their values, and below those each reference
    /// derivative. There is a column for each node.
    struct Tables
    {
      Tables(const Solution<dim> &solution, const Matrix &points);

      Matrix state;
      Matrix geometry;
      Matrix linear;

      /// The `state`, with the rows of each point together.
      Matrix by_points;
    };

    /// An integral over a cell, or over one of its faces as that cell sees it.
    struct Integral
    {
      const Vector *weights = nullptr;
      std::array<int, 2> cells = {{-1, -1}};
      std::array<const Tables *, 2> tables = {};
      std::array<Point<dim>, 2> normals = {};
      std::optional<BoundaryKind> boundary = {};
      const Integrands<dim> *integrands = nullptr;

      /// Without the artificial viscosity. Only a turbulent flow keeps it.
      std::vector<PointData<dim>> data;
    };

    Integral face_integral(const Face &face, int side) const;

    Matrix jets(int cell, const Tables &tables) const;
    std::vector<PointData<dim>> fixed_data(const Integral &integral) const;
    IntegralPoints<dim> points_of(const Integral &integral, double courant = INFINITY) const;

    /// That of the mapping, from a row of jets().
    Tensor<dim> jacobian(const Matrix &jets, int point) const;

    /// The derivatives of a cell's coordinates by the shock's unknowns in `border`, as by_motions()
    /// takes them.
    Matrix motions(int cell, const Tables &tables, const Indices &border) const;

    Form weak_form;
    std::unique_ptr<const Integrands<dim>> in_gas;
    std::vector<std::unique_ptr<const Integrands<dim>>> on_patches;
    Ranks all_ranks;
    Solution<dim> iterate;
    ShockMotion motion;
    Vector shock;
    Vector viscosities;
    CellLayout cell_layout;

    /// In a turbulent flow, the point of a wall that is nearest to each node of the mesh.
    Matrix feet;

    Quadrature in_cells;
    Quadrature on_faces;

    /// By the corners of a face. Those of the cell itself have no corners.
    std::map<Indices, Tables> all_tables;

    Tables at_nodes;

    /// The state's shape functions at the geometry's nodes.
    Matrix to_nodes;

    /// For each cell, its own first.
    std::vector<std::vector<Integral>> integrals;
  };
} // namespace mdgice::internal
