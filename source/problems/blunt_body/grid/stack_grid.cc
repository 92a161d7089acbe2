#include <mdgice/fe/lattice.h>
#include <mdgice/mesh/mesh.h>
#include <mdgice/problems/blunt_body/grid/stack_grid.h>

#include <algorithm>
#include <map>

namespace mdgice::internal
{
  namespace
  {
    /// Whether a cell is positive in space. In three dimensions (column, azimuth, layer) is
    /// left-handed.
    template <int dim>
    bool is_positive(const WallFacet<dim> &facet, const typename StackGrid<dim>::Cell &cell)
    {
      Tensor<dim> edges;
      for (int vertex = 1; vertex <= dim; ++vertex)
        edges.col(vertex - 1)
            << (facet.corners[cell[vertex].corner] - facet.corners[cell[0].corner]).head(dim - 1),
            cell[vertex].layer - cell[0].layer;
      return (edges.determinant() > 0) == (dim == 2);
    }
  } // namespace

  /// The corners rise one at a time, the last first. So each diagonal rises downstream, and
  /// neighbouring stacks agree.
  template <int dim>
  StackGrid<dim>::StackGrid(std::shared_ptr<const WallGrid<dim>> wall, Matrix fractions)
      : base(std::move(wall))
      , fractions(std::move(fractions))
  {
    for (const WallFacet<dim> &facet : base->facets())
      for (int layer = 0; layer < n_layers(); ++layer)
        for (int rising = dim - 1; rising >= 0; --rising)
        {
          Cell &cell = cells.emplace_back();
          for (int vertex = 0; vertex <= dim; ++vertex)
            cell[vertex] = vertex > rising ? Corner{vertex - 1, layer + 1} : Corner{vertex, layer};
          if (!is_positive<dim>(facet, cell))
            std::swap(cell[1], cell[2]);
        }
  }

  template <int dim>
  Vector StackGrid<dim>::fractions_at(const int facet, const Point<dim> &barycentric) const
  {
    Vector result = Vector::Zero(fractions.cols());
    for (int corner = 0; corner < dim; ++corner)
      result += barycentric[corner] *
                fractions.row(std::lround(base->facets()[facet].corners[corner][0])).transpose();
    return result;
  }

  template <int dim>
  Eigen::Matrix<double, dim + 1, dim> StackGrid<dim>::in_stack(const int cell) const
  {
    Eigen::Matrix<double, dim + 1, dim> result;
    for (int vertex = 0; vertex <= dim; ++vertex)
      result.row(vertex) << Point<dim>::Unit(cells[cell][vertex].corner).tail(dim - 1).transpose(),
          cells[cell][vertex].layer;
    return result;
  }

  template <int dim>
  auto StackGrid<dim>::coordinates(const int cell, const int degree) const
      -> std::vector<Coordinates>
  {
    const int layer = layer_of(cell);
    std::vector<Coordinates> result;
    for (const LatticeIndex &node : lattice(dim, degree))
    {
      Point<dim> barycentric = Point<dim>::Zero();
      double rise = 0;
      for (int vertex = 0; vertex <= dim; ++vertex)
      {
        barycentric[cells[cell][vertex].corner] += node[vertex];
        rise += node[vertex] * (cells[cell][vertex].layer - layer);
      }
      barycentric /= degree;
      const Vector edges = fractions_at(stack_of(cell), barycentric);
      result.push_back(
          {barycentric, edges[layer] + rise / degree * (edges[layer + 1] - edges[layer])});
    }
    return result;
  }

  template <int dim>
  Indices StackGrid<dim>::base_nodes(const int cell, const int degree) const
  {
    const std::vector<LatticeIndex> of_facet = lattice(dim - 1, degree);
    Indices result;
    for (const LatticeIndex &node : lattice(dim, degree))
    {
      LatticeIndex below = {};
      for (int vertex = 0; vertex <= dim; ++vertex)
        below[cells[cell][vertex].corner] += node[vertex];
      result.push_back(int(std::find(of_facet.begin(), of_facet.end(), below) - of_facet.begin()));
    }
    return result;
  }

  template <int dim>
  std::pair<int, Matrix> StackGrid<dim>::locate(const Point<2> &place, const double fraction) const
  {
    const auto [facet, barycentric] = base->locate(place);
    const Vector edges = fractions_at(facet, barycentric);
    const int layer =
        int(std::upper_bound(edges.begin() + 1, edges.end() - 1, fraction) - edges.begin()) - 1;
    const double rise = (fraction - edges[layer]) / (edges[layer + 1] - edges[layer]);
    int cell = facet * stack_size() + dim * layer;
    for (int risen = 1; risen < dim; ++risen)
      cell += rise > barycentric.tail(risen).sum() ? 1 : 0;

    Point<dim> point;
    point << barycentric.tail(dim - 1), layer + rise;
    const auto vertices = in_stack(cell);
    const Tensor<dim> sides = vertices.template bottomRows<dim>().rowwise() - vertices.row(0);
    return {cell, (point.transpose() - vertices.row(0)) * sides.inverse()};
  }

  template <int dim>
  BoundaryPatch<dim> StackGrid<dim>::patch_of(const int cell, const Indices &face) const
  {
    std::vector<Point<2>> places;
    int layers = 0;
    for (const int vertex : face)
    {
      places.push_back(facet_of(cell).corners[cells[cell][vertex].corner]);
      layers += cells[cell][vertex].layer;
    }
    if (layers == 0)
      return {"wall", BoundaryKind::wall, base->wall_shape(facet_of(cell).column), {}};
    if (layers == dim * n_layers())
      return {"shock", BoundaryKind::shock, unknown_shape, {}};
    if (const ShapePointer<dim> plane = base->mirror(places))
      return {"symmetry", BoundaryKind::symmetry, plane, {}};
    return {"outflow", BoundaryKind::outflow, unknown_shape, {}};
  }

  template <int dim>
  Domain<dim>
  StackGrid<dim>::make_domain(const Indices &kept_cells,
                              const std::function<double(const Point<2> &)> &distance) const
  {
    Domain<dim> domain;
    std::map<int, int> first_vertices;
    const auto number = [&](const WallFacet<dim> &facet, const Corner &vertex)
    {
      const auto [first, is_new] =
          first_vertices.emplace(facet.vertices[vertex.corner], domain.vertices.size());
      if (const Point<2> &place = facet.corners[vertex.corner]; is_new)
      {
        const auto line = base->line(place);
        for (const double height : Vector(distance(place) * fractions.row(std::lround(place[0]))))
          domain.vertices.emplace_back(line.foot + height * line.direction);
      }
      return first->second + vertex.layer;
    };

    // The faces that only one cell has, by their sorted vertices.
    std::map<std::array<int, dim>, std::pair<int, Indices>> open_faces;
    for (const int cell : kept_cells)
    {
      std::array<int, dim + 1> &own = domain.cells.emplace_back();
      for (int vertex = 0; vertex <= dim; ++vertex)
        own[vertex] = number(facet_of(cell), cells[cell][vertex]);
      for (const Indices &face : outward_faces(dim))
      {
        std::array<int, dim> key = {};
        std::transform(face.begin(), face.end(), key.begin(), [&](const int v) { return own[v]; });
        std::sort(key.begin(), key.end());
        if (open_faces.erase(key) == 0)
          open_faces[key] = {cell, face};
      }
    }

    for (const auto &[vertices, side] : open_faces)
    {
      const BoundaryPatch<dim> wanted = patch_of(side.first, side.second);
      const auto patch =
          std::find_if(domain.patches.begin(), domain.patches.end(),
                       [&](const BoundaryPatch<dim> &known)
                       { return known.kind == wanted.kind && known.shape == wanted.shape; });
      (patch == domain.patches.end() ? domain.patches.emplace_back(wanted) : *patch)
          .faces.push_back(vertices);
    }
    return domain;
  }

  template class StackGrid<2>;
  template class StackGrid<3>;
} // namespace mdgice::internal
