#include "tables.h"
#include "formatting.h"

#include <mdgice/io/files.h>

namespace mdgice::internal
{
  void write_csv(const std::filesystem::path &file, const Table &table)
  {
    std::vector<std::string> names;
    for (const Quantity &column : table.columns)
      names.push_back(column.name);
    write_atomically(file, csv_table(names, table.rows));
  }

  template <int dim>
  std::vector<Quantity> scalar_columns(const Quantities<dim> &quantities)
  {
    std::vector<Quantity> columns;
    for (const Quantity &quantity : quantities.list)
      for (int c = 0; c < quantity.components; ++c)
      {
        const std::string axis =
            quantity.components == dim ? quantities.coordinate_names.at(c) : std::to_string(c);
        columns.push_back(
            {quantity.name + (quantity.components > 1 ? '_' + axis : ""), quantity.unit, 1});
      }
    return columns;
  }

  template <int dim>
  Table line_table(const std::vector<Sample<dim>> &samples, const Quantities<dim> &quantities)
  {
    Table table{{{"cell", "", 1}}, {}};
    for (int d = 0; d < dim; ++d)
      table.columns.push_back({quantities.coordinate_names.at(d), quantities.length_unit, 1});
    for (const Quantity &column : scalar_columns(quantities))
      table.columns.push_back(column);

    table.rows.resize(Eigen::Index(samples.size()), Eigen::Index(table.columns.size()));
    for (int row = 0; row < table.rows.rows(); ++row)
      table.rows.row(row) << samples[row].cell,
          quantities.units.position(samples[row].position).transpose(),
          quantities.evaluate(samples[row].fields).transpose();
    return table;
  }

  template <int dim>
  Table surface_table(const Surface<dim> &surface)
  {
    const int n_values = surface.has_one_temperature ? temperature_column : n_surface_columns;
    Table table{{{"x", "m", 1}, {"y", "m", 1}, {"z", "m", 1}},
                Matrix::Zero(Eigen::Index(surface.points.size()), 3 + n_values + 3)};
    std::copy_n(surface_quantities().begin(), n_values, std::back_inserter(table.columns));
    table.columns.insert(
        table.columns.end(),
        {{"arc_length", "m", 1}, {"heating_error", "", 1}, {"local_heating_error", "", 1}});
    for (int row = 0; row < table.rows.rows(); ++row)
    {
      const SurfacePoint<dim> &point = surface.points[row];
      table.rows.row(row).head(dim) = point.position;
      table.rows.row(row).segment(3, n_values) = surface_values(point).head(n_values);
      table.rows.row(row).tail(3) << point.arc_length, point.heating_error,
          point.local_heating_error;
    }
    return table;
  }

  Table history_table(const std::vector<IterationReport> &history, const bool is_gas)
  {
    Table table;
    const auto add =
        [&](const char *name, const std::function<double(const IterationReport &)> &get)
    {
      table.columns.push_back({name, "", 1});
      table.rows.conservativeResize(Eigen::Index(history.size()), table.rows.cols() + 1);
      std::transform(history.begin(), history.end(), table.rows.col(table.rows.cols() - 1).data(),
                     get);
    };
    add("iteration", &IterationReport::iteration);
    add("stage", &IterationReport::stage);
    add("degree", &IterationReport::degree);
    add("residual", &IterationReport::residual);
    add("step_length", &IterationReport::step_length);
    add("factorisations", &IterationReport::factorisations);
    add("min_jacobian", &IterationReport::minimum_jacobian);
    if (!is_gas)
    {
      add("viscosity", [](const IterationReport &row) { return 1 / row.conditions.reynolds; });
      return table;
    }
    add("mach_number", [](const IterationReport &row) { return row.conditions.mach; });
    add("reynolds_number", [](const IterationReport &row) { return row.conditions.reynolds; });
    add("wall_temperature_ratio",
        [](const IterationReport &row) { return row.conditions.wall_temperature; });
    add("stanton_number", &IterationReport::stanton_number);
    return table;
  }

  template std::vector<Quantity> scalar_columns(const Quantities<2> &);
  template std::vector<Quantity> scalar_columns(const Quantities<3> &);
  template Table line_table(const std::vector<Sample<2>> &, const Quantities<2> &);
  template Table line_table(const std::vector<Sample<3>> &, const Quantities<3> &);
  template Table surface_table(const Surface<2> &);
  template Table surface_table(const Surface<3> &);
} // namespace mdgice::internal

namespace mdgice
{
  template <int dim>
  void write_csv(const std::filesystem::path &file, const std::vector<Sample<dim>> &samples,
                 const Quantities<dim> &quantities)
  {
    internal::write_csv(file, internal::line_table(samples, quantities));
  }

  template <int dim>
  void write_csv(const std::filesystem::path &file, const Surface<dim> &surface)
  {
    internal::write_csv(file, internal::surface_table(surface));
  }

  template void write_csv(const std::filesystem::path &, const std::vector<Sample<2>> &,
                          const Quantities<2> &);
  template void write_csv(const std::filesystem::path &, const std::vector<Sample<3>> &,
                          const Quantities<3> &);
  template void write_csv(const std::filesystem::path &, const Surface<2> &);
  template void write_csv(const std::filesystem::path &, const Surface<3> &);
} // namespace mdgice
