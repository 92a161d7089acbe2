#include <mdgice/fe/lattice.h>
#include <mdgice/mesh/mirror.h>

namespace mdgice::internal
{
  namespace
  {
    Eigen::DiagonalMatrix<double, 2> reflection()
    {
      return {1, -1};
    }

    /// A cell's nodes once its last two vertices have changed places, which keeps its image
    /// positive.
    Indices swapped_nodes(const int degree)
    {
      return face_lattice(degree, {0, 2, 1});
    }

    /// Appends the images of the vertices off the line of symmetry. Returns each vertex's image.
    Indices add_vertices(Domain<2> &domain)
    {
      Indices images(domain.vertices.size(), -1);
      for (const BoundaryPatch<2> &patch : domain.patches)
        if (patch.kind == BoundaryKind::symmetry)
          for (const std::array<int, 2> &face : patch.faces)
            for (const int vertex : face)
              images[vertex] = vertex;
      for (std::size_t vertex = 0; vertex < images.size(); ++vertex)
        if (images[vertex] < 0)
        {
          images[vertex] = static_cast<int>(domain.vertices.size());
          const Point<2> image = reflection() * domain.vertices[vertex];
          domain.vertices.push_back(image);
        }
      return images;
    }
  } // namespace

  std::shared_ptr<const Mesh<2>> with_mirror_image(const Mesh<2> &half)
  {
    const Domain<2> &own = half.domain();
    Domain<2> whole = own;
    const Indices images = add_vertices(whole);
    for (const std::array<int, 3> &cell : own.cells)
      whole.cells.push_back({{images[cell[0]], images[cell[2]], images[cell[1]]}});
    for (const Matrix &nodes : own.curved_cells)
      whole.curved_cells.emplace_back(nodes(swapped_nodes(own.curved_degree), Eigen::all) *
                                      reflection());

    whole.patches.clear();
    for (BoundaryPatch<2> patch : own.patches)
      if (patch.kind != BoundaryKind::symmetry)
      {
        whole.patches.push_back(patch);
        patch.shape = make_unknown_shape<2>();
        for (std::array<int, 2> &face : patch.faces)
          face = {{images[face[0]], images[face[1]]}};
        whole.patches.push_back(patch);
      }
    return std::make_shared<Mesh<2>>(std::move(whole), half.geometry_degree());
  }

  Solution<2> with_mirror_image(const Solution<2> &half, const Vector &signs,
                                std::shared_ptr<const Mesh<2>> whole)
  {
    const int n_cells = half.mesh->n_cells();
    const Eigen::Index n = half.nodes_per_cell();
    const Indices field_nodes = swapped_nodes(half.degree);
    const Indices geometry_nodes = swapped_nodes(whole->geometry_degree());
    Matrix fields = half.fields.replicate(1, 2);
    Matrix nodes(whole->n_nodes(), 2);
    for (int cell = 0; cell < n_cells; ++cell)
    {
      fields.middleCols((n_cells + cell) * n, n) =
          signs.asDiagonal() * half.cell_fields(cell)(Eigen::all, field_nodes);
      nodes(whole->cell_nodes(n_cells + cell), Eigen::all) =
          half.cell_nodes(cell)(geometry_nodes, Eigen::all) * reflection();
      nodes(whole->cell_nodes(cell), Eigen::all) = half.cell_nodes(cell);
    }
    return {std::move(whole), half.degree, std::move(fields), std::move(nodes)};
  }
} // namespace mdgice::internal
