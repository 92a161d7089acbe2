#include <mdgice/fe/simplex_element.h>
#include <mdgice/mesh/mapping.h>

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/grid/tria_description.h>

#include <algorithm>

namespace mdgice
{
  namespace
  {
    template <int dim>
    dealii::Point<dim> convert(const Point<dim> &point)
    {
      dealii::Point<dim> result;
      for (int d = 0; d < dim; ++d)
        result[d] = point[d];
      return result;
    }

    /// deal.II's number for the face of a simplex that has the vertices `corners`.
    template <int dim>
    unsigned int face_number(const Indices &corners)
    {
      const dealii::ReferenceCell simplex = dealii::ReferenceCells::get_simplex<dim>();
      Indices vertices(dim);
      for (const unsigned int face : simplex.face_indices())
      {
        for (int v = 0; v < dim; ++v)
          vertices[v] = simplex.face_to_cell_vertices(face, v, 1);
        if (std::is_permutation(vertices.begin(), vertices.end(), corners.begin()))
          return face;
      }
      throw std::logic_error("these vertices span no face");
    }

    /// Takes the domain's vertices, not the moved ones: the chords of a valid curved cell may
    /// form an inverted simplex, which deal.II refuses.
    template <int dim>
    void make_triangulation(const Mesh<dim> &mesh, dealii::Triangulation<dim> &triangulation)
    {
      std::vector<dealii::Point<dim>> vertices;
      for (const Point<dim> &vertex : mesh.domain().vertices)
        vertices.push_back(convert(vertex));
      std::vector<dealii::CellData<dim>> cells;
      for (const auto &cell : mesh.domain().cells)
        cells.emplace_back().vertices.assign(cell.begin(), cell.end());
      triangulation.create_triangulation(vertices, cells, dealii::SubCellData());

      for (const Face &face : mesh.faces())
        if (face.at_boundary())
        {
          const dealii::CellAccessor<dim> cell(&triangulation, 0, face.cells[0]);
          cell.face(face_number<dim>(face.corners[0]))->set_boundary_id(face.patch);
        }
    }
  } // namespace

  namespace internal
  {
    template <int dim>
    EulerMapping<dim>::EulerMapping(const Solution<dim> &solution)
        : dealii::MappingFE<dim>(SimplexElement<dim>(solution.mesh->geometry_degree()))
        , solution(solution)
    {
    }

    template <int dim>
    std::unique_ptr<dealii::Mapping<dim>> EulerMapping<dim>::clone() const
    {
      return std::make_unique<EulerMapping>(*this);
    }

    template <int dim>
    typename EulerMapping<dim>::Vertices EulerMapping<dim>::get_vertices(const Cell &cell) const
    {
      const dealii::ReferenceCell simplex = cell->reference_cell();
      Vertices vertices;
      for (const unsigned int v : simplex.vertex_indices())
        vertices.push_back(this->transform_unit_to_real_cell(cell, simplex.vertex<dim>(v)));
      return vertices;
    }

    template <int dim>
    std::vector<dealii::Point<dim>>
    EulerMapping<dim>::compute_mapping_support_points(const Cell &cell) const
    {
      std::vector<dealii::Point<dim>> points;
      for (const int node : solution.mesh->cell_nodes(cell->index()))
        points.push_back(convert<dim>(solution.nodes.row(node)));
      return points;
    }

    /// At degree 1, MappingFE would reuse the last cell's Jacobian whenever the two were
    /// translates of each other before the mesh moved.
    template <int dim>
    dealii::CellSimilarity::Similarity EulerMapping<dim>::fill_fe_values(
        const Cell &cell, dealii::CellSimilarity::Similarity /*similarity*/,
        const dealii::Quadrature<dim> &quadrature,
        const typename dealii::Mapping<dim>::InternalDataBase &data,
        dealii::internal::FEValuesImplementation::MappingRelatedData<dim, dim> &output) const
    {
      return dealii::MappingFE<dim>::fill_fe_values(cell, dealii::CellSimilarity::none, quadrature,
                                                    data, output);
    }

    template class EulerMapping<2>;
    template class EulerMapping<3>;
  } // namespace internal

  template <int dim>
  DealIISolution<dim>::DealIISolution(Solution<dim> solution)
      : source(std::move(solution))
      , euler_mapping(source)
      , dofs(triangulation)
  {
    make_triangulation(*source.mesh, triangulation);
    const dealii::FESystem<dim> element(SimplexElement<dim>(source.degree), source.fields.rows());
    dofs.distribute_dofs(element);

    field_values.reinit(dofs.n_dofs());
    std::vector<dealii::types::global_dof_index> indices(element.n_dofs_per_cell());
    for (const auto &cell : dofs.active_cell_iterators())
    {
      cell->get_dof_indices(indices);
      for (unsigned int i = 0; i < indices.size(); ++i)
      {
        const auto [field, node] = element.system_to_component_index(i);
        field_values[indices[i]] = source.cell_fields(cell->index())(field, node);
      }
    }
  }

  template class DealIISolution<2>;
  template class DealIISolution<3>;
} // namespace mdgice
