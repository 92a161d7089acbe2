#pragma once

#include <mdgice/fe/shape_table.h>
#include <mdgice/mesh/solution.h>
#include <mdgice/paper/dg_flux.h>

namespace mdgice::internal
{
  /// The weak form of a conventional DG method on a fixed mesh. Its `states` are conservative, a
  /// column per Lagrange node, and its `viscosities` are artificial, one per cell.
  template <int dim>
  class DgOperator
  {
  public:
    /// The rows of one cell or face, and their derivative by the same unknowns.
    struct Block
    {
      Indices unknowns;
      Vector residual;
      Matrix jacobian;
    };

    /// Takes the mesh and the degree of `solution`.
    DgOperator(const Solution<dim> &solution, const Flow &flow);

    /// A block for each cell, then one for each face. The cells' Jacobians include the mass matrix
    /// over the local time step at the Courant number `courant`.
    std::vector<Block> linearize(const Matrix &states, const Vector &viscosities,
                                 double courant) const;

    /// Each cell's artificial viscosity: 2 h^2 / (p + 1) times the relative rate at which the
    /// strong residual would change the temperature, and at most that of a first-order scheme.
    Vector viscosities(const Matrix &states) const;

    /// Each cell's mean state.
    Matrix means(const Matrix &states) const;

    /// The states and their unscaled sigma.
    Matrix fields(const Matrix &states) const;

    /// The shape functions at the quadrature points of a cell and its faces, a row each.
    Matrix shapes_at_quadrature() const;

  private:
    using Flux = DgFlux<dim>;
    using Jet = typename Flux::Jet;
    using State = typename Flux::State;

    /// A point of a cell.
    struct CellPoint
    {
      Point<dim> position;

      /// The inverse of the mapping's Jacobian, and its determinant times any quadrature weight.
      Tensor<dim> inverse;
      double weight;

      /// A row per node: the shape function and its gradient.
      Eigen::Matrix<double, Eigen::Dynamic, 1 + dim> shapes;
    };
    using CellPoints = std::vector<CellPoint>;

    struct FacePoints
    {
      std::vector<CellPoints> sides;
      std::vector<typename Flux::FacePoint> points;
      std::vector<double> weights;
    };

    CellPoints map_points(const ShapeTable &geometry, const ShapeTable &shapes,
                          const Matrix &nodes) const;
    void add_cells(const Solution<dim> &solution);
    void add_faces(const Solution<dim> &solution);

    Jet jet(const Matrix &states, int cell, const CellPoint &point) const;
    Block empty_block(const Indices &cells) const;
    Block cell_block(const Matrix &states, int cell, double viscosity, double courant) const;
    Block face_block(const Matrix &states, int face, const Vector &viscosities) const;

    std::shared_ptr<const Mesh<dim>> mesh;
    int degree;
    int n_nodes;
    Flux flux;
    std::vector<CellPoints> quadrature_points;
    std::vector<CellPoints> lagrange_nodes;
    std::vector<FacePoints> face_points;
    Vector volumes;

    /// The least height of each cell.
    Vector sizes;
  };
} // namespace mdgice::internal
