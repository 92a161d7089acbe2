#include <mdgice/fe/simplex_element.h>
#include <mdgice/mesh/mapping.h>

#include <deal.II/fe/fe_system.h>

namespace mdgice
{
  namespace internal
  {
    template <int dim>
    EulerMapping<dim>::EulerMapping(const Solution<dim> &solution)
        : dealii::MappingFE<dim>(SimplexElement<dim>::shared(solution.mesh->geometry_degree()))
        , solution(&solution)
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
      for (const int node : solution->mesh->cell_nodes(cell->index()))
        points.push_back(to_deal_ii<dim>(solution->nodes.row(node)));
      return points;
    }

    /// At degree 1, MappingFE would reuse the last cell's Jacobian whenever the two were
    /// translates of each other before the mesh moved.
    template <int dim>
    dealii::CellSimilarity::Similarity EulerMapping<dim>::fill_fe_values(
        const Cell &cell, dealii::CellSimilarity::Similarity /*similarity*/,
        const dealii::Quadrature<dim> &quadrature, const Data &data, Output &output) const
    {
      return dealii::MappingFE<dim>::fill_fe_values(cell, dealii::CellSimilarity::none, quadrature,
                                                    data, output);
    }

    /// MappingFE would keep the nodes of the last cell, even if they have moved since.
    template <int dim>
    void EulerMapping<dim>::fill_fe_face_values(const Cell &cell, const unsigned int face,
                                                const dealii::hp::QCollection<dim - 1> &quadrature,
                                                const Data &data, Output &output) const
    {
      static_cast<const typename dealii::MappingFE<dim>::InternalData &>(data)
          .mapping_support_points.clear();
      dealii::MappingFE<dim>::fill_fe_face_values(cell, face, quadrature, data, output);
    }

    template class EulerMapping<2>;
    template class EulerMapping<3>;
  } // namespace internal

  template <int dim>
  DealIISolution<dim>::DealIISolution(Solution<dim> solution)
      : source(std::move(solution))
      , euler_mapping(source)
      , dofs(source.mesh->triangulation())
  {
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
