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
    static constexpr int n_states = Form::n_states;

    /// The numerical viscous flux into a wall at the quadrature points of one face, a row each.
    struct WallFlux
    {
      Vector areas;
      Matrix values;
    };

    /// The `start` has the unknowns of the form for its fields. The ranks share the cells in whole
    /// stacks.
    GalerkinSystem(Solution<dim> start, const Form &form, const Ranks &ranks,
                   ShockMotion motion = {}, Vector log_distances = {}, int stack_size = 1);
    GalerkinSystem(const GalerkinSystem &) = delete;
    GalerkinSystem &operator=(const GalerkinSystem &) = delete;

    const Form &form() const { return weak_form; }
    const Form &form_on(const Face &face) const { return patch_forms[face.patch]; }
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

    /// The state and its gradient at a cell's Lagrange nodes.
    std::vector<typename Form::template Sample<double>> nodal_samples(int cell) const;

  private:
    /// The shape functions at a set of points: their values, and below those each reference
    /// derivative. There is a column for each node.
    struct Tables
    {
      Tables(const Solution<dim> &solution, const Matrix &points);

      Matrix state;
      Matrix geometry;
      Matrix linear;
    };

    /// An integral over a cell, or over one of its faces as that cell sees it.
    struct Integral
    {
      const Vector *weights = nullptr;
      std::array<int, 2> cells = {{-1, -1}};
      std::array<const Tables *, 2> tables = {};
      std::array<Point<dim>, 2> normals = {};
      std::optional<BoundaryKind> boundary = {};
      const Form *patch_form = nullptr;
    };

    Integral face_integral(const Face &face, int side) const;

    /// A row for each point, with the entries of a Form::Jet.
    Matrix jets(int cell, const Tables &tables) const;
    std::vector<typename Form::PointData> point_data(const Integral &integral,
                                                     double courant) const;

    template <typename Number>
    typename Form::template Rows<Number>
    integrand(const Integral &integral, const typename Form::PointData &data,
              const std::array<const typename Form::template Sample<Number> *, 2> &sides) const;

    /// A row for each test function of the cell, and a column for each equation.
    Matrix integrate(const Integral &integral) const;

    /// The derivatives of the integrands by the jet of one side: a column for each of its entries.
    Matrix differentiate(const Integral &integral, int side, double courant) const;

    /// The derivatives of a cell's coordinates by the shock's unknowns in `border`: for each
    /// coordinate, a table with a column for each of those.
    std::array<Matrix, dim> motions(int cell, const Tables &tables, const Indices &border) const;

    Form weak_form;
    std::vector<Form> patch_forms;
    Ranks all_ranks;
    Solution<dim> iterate;
    ShockMotion motion;
    Vector shock;
    Vector viscosities;
    CellLayout cell_layout;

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
