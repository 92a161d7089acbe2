#pragma once

#include <mdgice/mesh/solution.h>
#include <mdgice/mesh/triangulation.h>

#include <deal.II/fe/mapping_fe.h>
#include <deal.II/lac/vector.h>

namespace mdgice
{
  namespace internal
  {
    /// The mapping whose support points are a solution's Euler vector. It follows changes to that
    /// vector, and is meant for the Triangulation of the solution's mesh.
    template <int dim>
    class EulerMapping : public dealii::MappingFE<dim>
    {
    public:
      using Cell = typename dealii::Triangulation<dim>::cell_iterator;
      using Vertices = boost::container::small_vector<dealii::Point<dim>,
                                                      dealii::GeometryInfo<dim>::vertices_per_cell>;

      explicit EulerMapping(const Solution<dim> &solution);

      /// Turns to another solution of the same geometry degree.
      void follow(const Solution<dim> &other) { solution = &other; }

      std::unique_ptr<dealii::Mapping<dim>> clone() const override;
      bool preserves_vertex_locations() const override { return false; }
      Vertices get_vertices(const Cell &cell) const override;

    protected:
      std::vector<dealii::Point<dim>>
      compute_mapping_support_points(const Cell &cell) const override;

      using Data = typename dealii::Mapping<dim>::InternalDataBase;
      using Output = dealii::internal::FEValuesImplementation::MappingRelatedData<dim, dim>;

      dealii::CellSimilarity::Similarity
      fill_fe_values(const Cell &cell, dealii::CellSimilarity::Similarity similarity,
                     const dealii::Quadrature<dim> &quadrature, const Data &data,
                     Output &output) const override;

      using dealii::MappingFE<dim>::fill_fe_face_values;
      void fill_fe_face_values(const Cell &cell, unsigned int face,
                               const dealii::hp::QCollection<dim - 1> &quadrature, const Data &data,
                               Output &output) const override;

    private:
      const Solution<dim> *solution;
    };
  } // namespace internal

  /// A copy of a Solution in the form that deal.II's own tools take, such as FEValues and
  /// VectorTools::integrate_difference. Always hand them mapping(): the Triangulation alone is the
  /// straight mesh from which the solve started. deal.II's search for a point is wrong on
  /// simplices, so use sample_point() in place of VectorTools::point_value.
  ///
  /// A cell's index is its number in the Mesh, and a face's boundary id is that of its patch.
  template <int dim>
  class DealIISolution
  {
  public:
    explicit DealIISolution(Solution<dim> solution);

    /// The curved, moved cells.
    const dealii::Mapping<dim> &mapping() const { return euler_mapping; }

    /// A system of SimplexElement, with a component for each row of Solution::fields.
    const dealii::DoFHandler<dim> &dof_handler() const { return dofs; }

    /// The fields, in the numbering of dof_handler().
    const dealii::Vector<double> &values() const { return field_values; }

  private:
    Solution<dim> source;
    internal::EulerMapping<dim> euler_mapping;
    dealii::DoFHandler<dim> dofs;
    dealii::Vector<double> field_values;
  };
} // namespace mdgice
