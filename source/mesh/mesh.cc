#include <mdgice/base/errors.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/mesh/mesh.h>

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace mdgice
{
  namespace
  {
    template <int dim>
    std::array<int, dim> sorted(std::array<int, dim> vertices)
    {
      std::sort(vertices.begin(), vertices.end());
      return vertices;
    }

    template <int dim>
    std::array<int, dim> face_vertices(const std::array<int, dim + 1> &cell, const Indices &corners)
    {
      std::array<int, dim> vertices{};
      for (int corner = 0; corner < dim; ++corner)
        vertices[corner] = cell[corners[corner]];
      return vertices;
    }

    template <int dim>
    [[noreturn]] void refuse_face(const Domain<dim> &domain, const std::array<int, dim> &vertices,
                                  const std::string &complaint)
    {
      throw InputError(fmt::format("the face at the vertex ({:g}) {}",
                                   fmt::join(domain.vertices[vertices[0]], ", "), complaint));
    }
  } // namespace

  std::vector<Indices> internal::outward_faces(const int dim)
  {
    if (dim == 2)
      return {{0, 1}, {1, 2}, {2, 0}};
    return {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}};
  }

  template <int dim>
  Mesh<dim>::Mesh(Domain<dim> domain, const int geometry_degree)
      : origin(std::move(domain))
      , degree(geometry_degree)
  {
    find_faces();
    number_nodes();
    attach_patches();
    make_triangulation();
  }

  template <int dim>
  Indices Mesh<dim>::face_nodes(const Face &face) const
  {
    Indices nodes = internal::face_lattice(degree, face.corners[0]);
    for (int &node : nodes)
      node = nodes_of_cell[face.cells[0]][node];
    return nodes;
  }

  template <int dim>
  void Mesh<dim>::find_faces()
  {
    std::map<std::array<int, dim>, std::size_t> known;
    for (int cell = 0; cell < n_cells(); ++cell)
      for (const Indices &corners : internal::outward_faces(dim))
      {
        const auto &own = origin.cells[cell];
        const std::array<int, dim> vertices = face_vertices<dim>(own, corners);
        const auto [entry, is_new] = known.emplace(sorted<dim>(vertices), all_faces.size());
        if (is_new)
        {
          all_faces.push_back({{{cell, -1}}, {{corners, {}}}});
          continue;
        }
        Face &face = all_faces[entry->second];
        if (!face.at_boundary())
          refuse_face<dim>(origin, vertices, "has more than two cells; remove the duplicates");
        face.cells[1] = cell;
        for (const int vertex : face_vertices<dim>(origin.cells[face.cells[0]], face.corners[0]))
          face.corners[1].push_back(
              static_cast<int>(std::find(own.begin(), own.end(), vertex) - own.begin()));
      }
  }

  template <int dim>
  void Mesh<dim>::number_nodes()
  {
    int count = 0;
    std::tie(nodes_of_cell, count) = internal::number_lattice_nodes<dim>(origin.cells, degree);
    patches_of_node.resize(count);
  }

  template <int dim>
  void Mesh<dim>::attach_patches()
  {
    std::map<std::array<int, dim>, int> patch_of_face;
    for (std::size_t patch = 0; patch < origin.patches.size(); ++patch)
      for (const auto &vertices : origin.patches[patch].faces)
        patch_of_face[sorted<dim>(vertices)] = static_cast<int>(patch);

    for (Face &face : all_faces)
    {
      if (!face.at_boundary())
        continue;
      const auto vertices = face_vertices<dim>(origin.cells[face.cells[0]], face.corners[0]);
      const auto entry = patch_of_face.find(sorted<dim>(vertices));
      if (entry == patch_of_face.end())
        refuse_face<dim>(origin, vertices, "lies on the boundary; give it a boundary patch");
      face.patch = entry->second;
      for (const int node : face_nodes(face))
      {
        Indices &patches = patches_of_node[node];
        if (std::find(patches.begin(), patches.end(), face.patch) == patches.end())
          patches.push_back(face.patch);
      }
    }
  }

  template class Mesh<2>;
  template class Mesh<3>;
} // namespace mdgice
