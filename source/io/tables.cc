#include <mdgice/aero/wall_fit.h>
#include <mdgice/base/number_text.h>
#include <mdgice/io/files.h>
#include <mdgice/io/sampling.h>
#include <mdgice/io/surface.h>
#include <mdgice/io/tables.h>

#include <boost/algorithm/string/replace.hpp>

namespace mdgice::internal
{
  namespace
  {
    std::string csv_field(const std::string &text)
    {
      if (text.find_first_of(",\"\r\n") == std::string::npos)
        return text;
      return '"' + boost::algorithm::replace_all_copy(text, "\"", "\"\"") + '"';
    }
  } // namespace

  void Table::add_column(const Quantity &column, const Vector &values)
  {
    columns.push_back(column);
    rows.conservativeResize(values.size(), rows.cols() + 1);
    rows.rightCols(1) = values;
  }

  Table position_table(const std::size_t n_rows, const std::vector<Quantity> &others)
  {
    Table table{{{"x", "m"}, {"y", "m"}, {"z", "m"}},
                Matrix::Zero(Eigen::Index(n_rows), Eigen::Index(3 + others.size()))};
    table.columns.insert(table.columns.end(), others.begin(), others.end());
    return table;
  }

  void write_csv(const std::filesystem::path &file, const Table &table)
  {
    const auto end_of = [&](const int column)
    { return column + 1 < table.rows.cols() ? ',' : '\n'; };
    std::string text;
    for (int column = 0; column < table.rows.cols(); ++column)
      text += csv_field(table.columns[column].name) + end_of(column);
    for (int row = 0; row < table.rows.rows(); ++row)
      for (int column = 0; column < table.rows.cols(); ++column)
        text += exact_text(table.rows(row, column)) + end_of(column);
    write_atomically(file, text);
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
            {quantity.name + (quantity.components > 1 ? '_' + axis : ""), quantity.unit});
      }
    return columns;
  }

  template <int dim>
  Table line_table(const std::vector<Sample<dim>> &samples, const Quantities<dim> &quantities)
  {
    Table table{{{"cell", ""}}, {}};
    for (int d = 0; d < dim; ++d)
      table.columns.push_back({quantities.coordinate_names.at(d), quantities.length_unit});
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
    std::vector<Quantity> columns = surface_quantities();
    columns.resize(n_values);
    columns.insert(columns.end(),
                   {{"arc_length", "m"}, {"heating_error", ""}, {"local_heating_error", ""}});
    Table table = position_table(surface.points.size(), columns);
    for (int row = 0; row < table.rows.rows(); ++row)
    {
      const SurfacePoint<dim> &point = surface.points[row];
      table.rows.row(row).head(dim) = point.position;
      table.rows.row(row).segment(3, n_values) = surface_values(point).head(n_values);
      table.rows.row(row).tail(3) << point.arc_length, point.heating_error,
          point.local_heating_error;
    }
    const auto column = [&](const double SurfacePoint<dim>::*member) -> Vector
    {
      return Vector::NullaryExpr(table.rows.rows(), [&](const Eigen::Index row)
                                 { return surface.points[row].*member; });
    };
    table.add_column({"radiative_heat_flux", "W/m2"},
                     column(&SurfacePoint<dim>::radiative_heat_flux));
    if (surface.has_diffusion)
    {
      const Vector diffused = column(&SurfacePoint<dim>::diffusive_heat_flux);
      table.add_column({"conductive_heat_flux", "W/m2"},
                       column(&SurfacePoint<dim>::heat_flux) - diffused);
      table.add_column({"diffusive_heat_flux", "W/m2"}, diffused);
    }
    return table;
  }

  Table wall_node_table(const Run<2> &run, const Surface<2> &surface)
  {
    // Cells of a low geometry degree miss the wall by less than this, in reference lengths.
    constexpr double reach = 0.05;
    const Units<2> &units = run.quantities.units;
    const std::vector<WallFace> wall = fit_wall(run.solution, surface.points, units);
    Table table = position_table(run.wall_nodes.size(), surface_quantities());
    Eigen::Index n_rows = 0;
    for (const WallNode &node : run.wall_nodes)
      if (const auto values = values_near(wall, units.position(node.place), reach * units.length))
        table.rows.row(n_rows++) << node.position.transpose(), values->transpose();
    table.rows.conservativeResize(n_rows, Eigen::NoChange);
    table.add_column({"shear_stress", "Pa"},
                     units.pressure() / 2 * table.rows.col(3 + friction_column));
    return table;
  }

  Table history_table(const std::vector<IterationReport> &history, const bool is_flow)
  {
    Table table;
    const auto add =
        [&](const char *name, const std::function<double(const IterationReport &)> &get)
    {
      Vector values(history.size());
      std::transform(history.begin(), history.end(), values.data(), get);
      table.add_column({name, ""}, values);
    };
    add("iteration", &IterationReport::iteration);
    add("stage", &IterationReport::stage);
    add("degree", &IterationReport::degree);
    add("residual", &IterationReport::residual);
    add("step_length", &IterationReport::step_length);
    add("factorisations", &IterationReport::factorisations);
    add("min_jacobian", &IterationReport::minimum_jacobian);
    if (!is_flow)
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
