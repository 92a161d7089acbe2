#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/physics/gas/real_gas.h>
#include <mdgice/problems/blunt_body/results/table_coverage.h>

namespace mdgice::internal
{
  template <int dim>
  std::optional<TableCoverage<dim>> measure_table_coverage(const Solution<dim> &solution,
                                                           const GasView<dim> &physics)
  {
    const std::optional<RealFreestream> &freestream = physics.flow().gas.real;
    if (!freestream || physics.flow().gas.reactions)
      return {};
    const double energy_unit = freestream->energy / physics.flow().freestream_energy();
    const Matrix points = lattice_points(dim, 2 * solution.degree);
    const Matrix shapes = tabulate(solution.degree, points).values.transpose();
    const Matrix geometry = tabulate(solution.mesh->geometry_degree(), points).values;

    TableCoverage<dim> result;
    for (int cell = 0; cell < solution.mesh->n_cells(); ++cell)
    {
      const Matrix fields = solution.cell_fields(cell).lazyProduct(shapes);
      for (int point = 0; point < fields.cols(); ++point)
      {
        const LocalGas<dim> gas = physics.local_gas(fields.col(point).data());
        if (freestream->model->covers(freestream->density * gas.density, energy_unit * gas.energy))
          continue;
        result.fraction_outside += 1 / (double(fields.cols()) * solution.mesh->n_cells());
        if (gas.temperature <= result.temperature)
          continue;
        result.position = geometry.row(point).lazyProduct(solution.cell_nodes(cell));
        result.density = gas.density;
        result.temperature = gas.temperature;
      }
    }
    return result;
  }

  template std::optional<TableCoverage<2>> measure_table_coverage(const Solution<2> &,
                                                                  const GasView<2> &);
  template std::optional<TableCoverage<3>> measure_table_coverage(const Solution<3> &,
                                                                  const GasView<3> &);
} // namespace mdgice::internal
