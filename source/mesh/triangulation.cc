#include <mdgice/fe/simplex_element.h>
#include <mdgice/mesh/triangulation.h>

#include <deal.II/grid/tria_description.h>

#include <algorithm>
#include <map>
#include <mutex>

namespace mdgice
{
  template <int dim>
  Indices internal::face_corners(const unsigned int face)
  {
    constexpr unsigned char standard_orientation = 1;
    Indices corners(dim);
    for (int v = 0; v < dim; ++v)
      corners[v] = dealii::ReferenceCells::get_simplex<dim>().face_to_cell_vertices(
          face, v, standard_orientation);
    return corners;
  }

  template <int dim>
  unsigned int internal::face_number(const Indices &corners)
  {
    for (unsigned int face = 0; face <= dim; ++face)
      if (std::is_permutation(corners.begin(), corners.end(), face_corners<dim>(face).begin()))
        return face;
    throw std::logic_error("these vertices span no face");
  }

  template <int dim>
  struct Mesh<dim>::Grid
  {
    dealii::Triangulation<dim> triangulation;

    /// By degree, each made when it is first asked for.
    std::map<int, dealii::DoFHandler<dim>> dof_handlers;
    std::mutex guard;
  };

  template <int dim>
  void Mesh<dim>::make_triangulation()
  {
    std::vector<dealii::Point<dim>> vertices;
    vertices.reserve(origin.vertices.size());
    for (const Point<dim> &vertex : origin.vertices)
      vertices.push_back(internal::to_deal_ii(vertex));
    std::vector<dealii::CellData<dim>> cells;
    for (const auto &cell : origin.cells)
      cells.emplace_back().vertices.assign(cell.begin(), cell.end());

    grid = std::make_shared<Grid>();
    grid->triangulation.create_triangulation(vertices, cells, dealii::SubCellData());
    for (const Face &face : all_faces)
      if (face.at_boundary())
      {
        const dealii::CellAccessor<dim> cell(&grid->triangulation, 0, face.cells[0]);
        cell.face(internal::face_number<dim>(face.corners[0]))->set_boundary_id(face.patch);
      }
  }

  template <int dim>
  const dealii::Triangulation<dim> &Mesh<dim>::triangulation() const
  {
    return grid->triangulation;
  }

  template <int dim>
  const dealii::DoFHandler<dim> &Mesh<dim>::dof_handler(const int field_degree) const
  {
    const std::lock_guard lock(grid->guard);
    const auto [entry, is_new] = grid->dof_handlers.try_emplace(field_degree, grid->triangulation);
    if (is_new)
      entry->second.distribute_dofs(SimplexElement<dim>::shared(field_degree));
    return entry->second;
  }

  template <int dim>
  Indices Mesh<dim>::cell_dofs(const int cell, const int field_degree) const
  {
    const dealii::DoFHandler<dim> &dofs = dof_handler(field_degree);
    std::vector<dealii::types::global_dof_index> numbers(dofs.get_fe().n_dofs_per_cell());
    typename dealii::DoFHandler<dim>::active_cell_iterator(&triangulation(), 0, cell, &dofs)
        ->get_dof_indices(numbers);
    return {numbers.begin(), numbers.end()};
  }

  template Indices internal::face_corners<2>(unsigned int);
  template Indices internal::face_corners<3>(unsigned int);
  template unsigned int internal::face_number<2>(const Indices &);
  template unsigned int internal::face_number<3>(const Indices &);
  template void Mesh<2>::make_triangulation();
  template void Mesh<3>::make_triangulation();
  template const dealii::Triangulation<2> &Mesh<2>::triangulation() const;
  template const dealii::Triangulation<3> &Mesh<3>::triangulation() const;
  template const dealii::DoFHandler<2> &Mesh<2>::dof_handler(int) const;
  template const dealii::DoFHandler<3> &Mesh<3>::dof_handler(int) const;
  template Indices Mesh<2>::cell_dofs(int, int) const;
  template Indices Mesh<3>::cell_dofs(int, int) const;
} // namespace mdgice
