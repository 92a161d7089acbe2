#include <mdgice/base/errors.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/mesh/boundary_projection.h>
#include <mdgice/mesh/curving.h>
#include <mdgice/mesh/validity.h>

#include <sstream>

namespace mdgice::internal
{
  namespace
  {
    /// The nodes where the domain's own cells, straight or curved, put them.
    template <int dim>
    Matrix given_nodes(const Mesh<dim> &mesh)
    {
      const Domain<dim> &domain = mesh.domain();
      const bool curved = !domain.curved_cells.empty();
      const Matrix interpolation =
          tabulate(curved ? domain.curved_degree : 1, lattice_points(dim, mesh.geometry_degree()))
              .values;
      Matrix nodes(mesh.n_nodes(), dim);
      Matrix vertices(dim + 1, dim);
      for (int cell = 0; cell < mesh.n_cells(); ++cell)
      {
        for (int v = 0; v <= dim; ++v)
          vertices.row(v) = domain.vertices[domain.cells[cell][v]];
        nodes(mesh.cell_nodes(cell), Eigen::all) =
            interpolation * (curved ? domain.curved_cells[cell] : vertices);
      }
      return nodes;
    }

    /// Carries a boundary face's displacement to the interior nodes of its cell, fading as the
    /// square of the distance from the opposite vertex.
    template <int dim>
    void blend(const Mesh<dim> &mesh, const Face &face, const Matrix &displacement, Matrix &nodes)
    {
      const int degree = mesh.geometry_degree();
      const Matrix on_face = displacement(mesh.face_nodes(face), Eigen::all);
      const std::vector<LatticeIndex> indices = lattice(dim, degree);
      for (std::size_t local = 0; local < indices.size(); ++local)
      {
        const LatticeIndex &index = indices[local];
        if (std::count(index.begin(), index.begin() + dim + 1, 0) > 0)
          continue;
        double share = 0;
        for (const int corner : face.corners[0])
          share += index[corner];
        Matrix foot(1, dim - 1);
        for (int d = 1; d < dim; ++d)
          foot(0, d - 1) = index[face.corners[0][d]] / share;
        nodes.row(mesh.cell_nodes(face.cells[0])[local]) +=
            std::pow(share / degree, 2) * tabulate(degree, foot).values * on_face;
      }
    }
  } // namespace

  template <int dim>
  Matrix initial_nodes(const Mesh<dim> &mesh)
  {
    const Matrix given = given_nodes(mesh);
    Matrix nodes = given;
    project_to_boundary(mesh, nodes);
    const Matrix displacement = nodes - given;
    for (const Face &face : mesh.faces())
      if (face.at_boundary())
        blend(mesh, face, displacement, nodes);

    const ValidityTest test(dim, mesh.geometry_degree());
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
      if (!test.is_valid(nodes(mesh.cell_nodes(cell), Eigen::all)))
      {
        std::ostringstream message;
        message << "cell " << cell << " at (" << nodes.row(mesh.cell_nodes(cell)[0])
                << ") folds when it is fitted to the boundary; use shorter faces there";
        throw InputError(message.str());
      }
    return nodes;
  }

  template Matrix initial_nodes(const Mesh<2> &);
  template Matrix initial_nodes(const Mesh<3> &);
} // namespace mdgice::internal
