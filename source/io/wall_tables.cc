#include <mdgice/io/wall_tables.h>
#include <mdgice/mesh/ray.h>

namespace mdgice::internal
{
  template <int dim>
  Table boundary_layer_table(const Assessment<dim> &assessment)
  {
    const std::vector<LayerStation> &layer = assessment.boundary_layer;
    Table table = position_table(layer.size(), {{"edge_velocity", "m/s"},
                                                {"edge_temperature", "K"},
                                                {"edge_mach_number", ""},
                                                {"thickness", "m"},
                                                {"momentum_thickness", "m"},
                                                {"re_theta", ""},
                                                {"recovery_enthalpy", "J/kg"},
                                                {"film_coefficient", "kg/(m2 s)"},
                                                {"displacement_thickness", "m"},
                                                {"wall_enthalpy", "J/kg"}});
    table.columns.insert(table.columns.begin(), {"arc_length", "m"});
    table.rows.resize(Eigen::NoChange, table.rows.cols() + 1);
    for (int row = 0; row < table.rows.rows(); ++row)
    {
      const LayerStation &at = layer[row];
      const SurfacePoint<dim> &point = assessment.surface->points[at.point];
      table.rows.row(row) << point.arc_length, point.position.transpose(),
          Vector::Zero(3 - dim).transpose(), at.edge_velocity, at.edge_temperature,
          at.edge_mach_number, at.thickness, at.momentum_thickness, at.re_theta,
          at.recovery_enthalpy, at.film_coefficient, at.displacement_thickness, at.wall_enthalpy;
    }
    return table;
  }

  template <int dim>
  Table gauge_table(const Run<dim> &run, const Assessment<dim> &assessment)
  {
    Table table = position_table(run.gauges.size(), {{"arc_length", "m"},
                                                     {"angle", "degrees"},
                                                     {"heat_flux", "W/m2"},
                                                     {"local_heating_error", ""},
                                                     {"pressure", "Pa"},
                                                     {"temperature", "K"},
                                                     {"measured_heat_flux", "W/m2"},
                                                     {"measured_pressure", "Pa"},
                                                     {"measured_temperature", "K"}});
    table.rows.setConstant(NAN);
    for (int row = 0; row < table.rows.rows(); ++row)
    {
      const Gauge &gauge = run.gauges[row];
      table.rows.row(row).tail(3) << gauge.heat_flux, gauge.pressure, gauge.temperature;
      if (const std::optional<SurfacePoint<dim>> &point = assessment.gauges[row])
        table.rows.row(row).head(9) << point->position.transpose(),
            Vector::Zero(3 - dim).transpose(), point->arc_length, point->angle, point->heat_flux,
            point->local_heating_error, point->pressure, point->temperature;
    }
    return table;
  }

  Table profile_table(const Run<2> &run, const Assessment<2> &assessment)
  {
    constexpr double step = 0.04;
    const Units<2> &units = run.quantities.units;
    const RayTracer<2> tracer(run.solution);
    const auto &points = assessment.profiles;

    Table table = {{{"arc_length", "m"}, {"wall_distance", "m"}}, {}};
    for (const Quantity &column : scalar_columns(run.quantities))
      table.columns.push_back(column);
    table.columns[3].name = "tangential_velocity";
    table.columns[4].name = "normal_velocity";
    const auto width = Eigen::Index(table.columns.size());
    std::vector<double> numbers;
    for (std::size_t index = 0; index < points.size(); ++index)
    {
      if (!points[index])
        continue;
      const SurfacePoint<2> &point = *points[index];
      const Point<2> along =
          std::copysign(1., point.arc_length) * Point<2>(point.normal[1], -point.normal[0]);
      double last = -INFINITY;
      const auto add = [&](const double height, const Vector &fields)
      {
        Vector row(width);
        row << run.profiles[index], units.length * std::max(0., height),
            run.quantities.evaluate(fields);
        row.segment<2>(3) =
            Point<2>(along.dot(row.segment<2>(3)), point.normal.dot(row.segment<2>(3)));
        if (row[1] > last)
          numbers.insert(numbers.end(), row.begin(), row.end());
        last = std::max(last, row[1]);
        return true;
      };
      tracer.trace(point.face, (point.position - units.origin) / units.length, point.normal, step,
                   add);
    }
    table.rows =
        Matrix::Map(numbers.data(), width, Eigen::Index(numbers.size()) / width).transpose();
    return table;
  }

  template Table boundary_layer_table(const Assessment<2> &);
  template Table boundary_layer_table(const Assessment<3> &);
  template Table gauge_table(const Run<2> &, const Assessment<2> &);
  template Table gauge_table(const Run<3> &, const Assessment<3> &);
} // namespace mdgice::internal
