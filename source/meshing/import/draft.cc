#include <mdgice/meshing/import/draft.h>

#include <map>

namespace mdgice::internal
{
  template <int dim>
  Point<dim> Draft<dim>::centre(const BoundaryFace<dim> &face) const
  {
    Point<dim> sum = Point<dim>::Zero();
    for (const int vertex : face.vertices)
      sum += domain.vertices[vertex];
    return sum / dim;
  }

  template <int dim>
  Point<dim> Draft<dim>::normal(const BoundaryFace<dim> &face) const
  {
    const auto edge = [&](const int v) -> Point<dim>
    { return domain.vertices[face.vertices[v]] - domain.vertices[face.vertices[0]]; };
    if constexpr (dim == 2)
      return Point<2>(edge(1)[1], -edge(1)[0]).normalized();
    else
      return edge(1).cross(edge(2)).normalized();
  }

  std::string element_text(const RawMesh &mesh, const RawMesh::Block &block, const int element)
  {
    Point<3> centre = Point<3>::Zero();
    for (int v = 0; v < block.n_vertices; ++v)
      centre += mesh.points[block.element(element)[v]] / block.n_vertices;
    return "element " + std::to_string(block.labels[element]) + " at " +
           position_text(centre.head(mesh.dimension));
  }

  template <int dim>
  Indices complete_boundary(const RawMesh &mesh, const std::vector<bool> &used, Draft<dim> &draft,
                            const StrayElement &fault)
  {
    const auto key = [](const int *vertices)
    {
      std::array<int, dim> sorted{};
      std::partial_sort_copy(vertices, vertices + dim, sorted.begin(), sorted.end());
      return sorted;
    };
    std::map<std::array<int, dim>, BoundaryFace<dim> *> faces;
    for (BoundaryFace<dim> &face : draft.boundary)
      faces[key(face.vertices.data())] = &face;
    draft.misplaced.resize(mesh.groups.size());
    for (const RawMesh::Block &block : mesh.blocks)
      for (int element = 0; block.dimension == dim - 1 && element < block.size(); ++element)
        if (const auto found = faces.find(key(block.element(element)));
            found != faces.end() && block.n_vertices == dim)
        {
          BoundaryFace<dim> &face = *found->second;
          face.groups.insert(face.groups.end(), block.groups.begin(), block.groups.end());
          face.block = static_cast<int>(&block - mesh.blocks.data());
        }
        else if (const std::string text = fault(block, element); !text.empty())
          for (const int group : block.groups)
            if (draft.misplaced[group].empty())
              draft.misplaced[group] = element_text(mesh, block, element) + text;

    Indices numbers(used.size(), -1);
    for (std::size_t point = 0; point < used.size(); ++point)
      if (used[point])
      {
        numbers[point] = static_cast<int>(draft.domain.vertices.size());
        draft.rounding.observe(draft.domain.vertices.emplace_back(mesh.points[point].head<dim>()));
      }
    for (BoundaryFace<dim> &face : draft.boundary)
      for (int &vertex : face.vertices)
        vertex = numbers[vertex];
    return numbers;
  }

  template struct Draft<2>;
  template struct Draft<3>;
  template Indices complete_boundary(const RawMesh &, const std::vector<bool> &, Draft<2> &,
                                     const StrayElement &);
  template Indices complete_boundary(const RawMesh &, const std::vector<bool> &, Draft<3> &,
                                     const StrayElement &);
} // namespace mdgice::internal
