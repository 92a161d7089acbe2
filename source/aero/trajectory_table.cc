#include <mdgice/aero/trajectory_table.h>
#include <mdgice/base/column_table.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    constexpr std::size_t row_limit = 1000;

    enum ColumnIndex
    {
      time,
      velocity,
      altitude,
      density,
      temperature
    };

    void require_columns(const ColumnTable &table, const std::string &file)
    {
      const auto has = [&](const ColumnIndex index)
      { return !table.columns[index].values.empty(); };
      std::string missing;
      if (!has(time) || !has(velocity))
        missing = has(time) ? "velocity" : "time";
      else if (has(density) && !has(temperature))
        missing = "temperature to go with its density";
      else if (!has(density) && (has(temperature) || !has(altitude)))
        missing = has(temperature) ? "density to go with its temperature" : "altitude";
      if (!missing.empty())
        throw InputError(file + ": the trajectory has no column of " + missing +
                         ". It needs time, velocity, and either altitude or density and "
                         "temperature, with a header such as \"time [s], altitude [km], velocity "
                         "[m/s]\".");
    }

    /// No flight stays below this many metres, or metres per second.
    void refuse_kilometres(const Column &column, const std::string &heading,
                           const std::string &file)
    {
      constexpr double least_plausible = 200;
      if (column.values.empty() || column.has_unit)
        return;
      const double greatest = *std::max_element(column.values.begin(), column.values.end());
      if (greatest > 0 && greatest < least_plausible)
        throw InputError(file + ": a column has no unit and reaches only " + number_text(greatest) +
                         ", which looks like kilometres. Give the unit in the header, as in " +
                         quote(heading) + ".");
    }

    TrajectoryRow row_of(const ColumnTable &table, const std::size_t index)
    {
      const auto value = [&](const ColumnIndex column) -> std::optional<double>
      {
        const std::vector<double> &values = table.columns[column].values;
        return values.empty() ? std::nullopt : std::optional(values[index]);
      };
      TrajectoryRow row{table.places[index], *value(time),   *value(velocity),
                        value(altitude),     value(density), value(temperature)};
      if (row.velocity < 0 || row.density.value_or(0) < 0 || row.temperature.value_or(1) <= 0)
        throw InputError(row.place + ": the velocity, the density or the temperature is below "
                                     "zero. Give the speed through the air, and the temperature's "
                                     "unit unless it is K.");
      return row;
    }
  } // namespace

  std::vector<TrajectoryRow> read_trajectory(const std::string_view text, const std::string &file)
  {
    const ColumnTable table =
        read_columns(text, file,
                     {{"time, t", Measure::time},
                      {"velocity, speed, airspeed, vel, v, u, V_inf, U_inf", Measure::speed},
                      {"altitude, alt, height, h, z", Measure::length},
                      {"density, dens, rho, rho_inf", Measure::density},
                      {"temperature, temp, T, T_inf", Measure::temperature}});
    require_columns(table, file);
    refuse_kilometres(table.columns[velocity], "velocity [km/s]", file);
    refuse_kilometres(table.columns[altitude], "altitude [km]", file);
    if (table.places.size() > row_limit)
      throw InputError(file + ": the trajectory has " + std::to_string(table.places.size()) +
                       " rows, over the limit of " + std::to_string(row_limit) +
                       ". Each is a flow to solve; about 50 resolve a heat pulse.");

    std::vector<TrajectoryRow> rows;
    for (std::size_t index = 0; index < table.places.size(); ++index)
    {
      rows.push_back(row_of(table, index));
      if (index > 0 && rows[index].time <= rows[index - 1].time)
        throw InputError(rows[index].place + ": the time " + number_text(rows[index].time) +
                         " s does not come after the row before. Sort the rows, and remove "
                         "repeated ones.");
    }
    return rows;
  }
} // namespace mdgice::internal
