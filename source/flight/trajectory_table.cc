#include <mdgice/flight/trajectory_table.h>

#include <mdgice/base/column_table.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/flight/atmosphere.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <queue>

namespace mdgice::internal
{
  namespace
  {
    constexpr std::size_t row_limit = 200'000;

    constexpr double air_gas_constant = 287.05;
    constexpr double air_gamma = 1.4;

    constexpr const char *remedy =
        "Say which columns to take, by name or position, as in \"set Flow/Trajectory columns = "
        "time = 1, altitude = 2 [km], velocity = 3\". A trajectory needs the time, the velocity or "
        "the Mach number, and either the altitude or the density and the temperature.";

    std::vector<ColumnKind> column_kinds()
    {
      const char *of_the_stream =
          "inf infinity freestream free stream air ambient static atmospheric atmosphere atm";
      const char *of_the_body = "total stagnation wall skin surface recovery dynamic chamber tank";
      return {
          {"time", Measure::time, "time t", "flight elapsed mission since from launch entry sim",
           "step stage computation cpu burn"},
          {"angle of attack", Measure::angle, "alpha aoa attack incidence \u03B1", "*",
           "rate dot slope", "", true},
          {"mach number", Measure::none, "mach ma", "number no inf freestream flight"},
          {"velocity", Measure::speed, "velocity speed airspeed vel v V u U w W vinf uinf vrel",
           "total magnitude mag inf freestream free stream air true relative rel flight",
           "angle angular sound wind exhaust terminal direction azimuth heading",
           "vertical lateral horizontal x y z north east up down downrange radial axial h u v w"},
          {"altitude", Measure::length, "altitude alt height h H z Z",
           "above sea level mean asl msl amsl geometric geodetic", "scale rate apogee"},
          {"density", Measure::density, "density dens rho \u03C1", of_the_stream, "propellant"},
          {"temperature", Measure::temperature, "temperature temp T tinf", of_the_stream,
           of_the_body},
          {"pressure", Measure::pressure, "pressure press p P pinf", of_the_stream, of_the_body}};
    }

    /// No flight stays below this many metres, or metres per second.
    void refuse_kilometres(const std::optional<Column> &column, const std::string &heading,
                           const std::string &file)
    {
      constexpr double least_plausible = 200;
      if (column && !column->ratio.empty())
        throw InputError(file + ": the column " + quote(column->heading) +
                         " is a ratio. Give a length, as in " + quote(heading) + ".");
      if (!column || column->unit)
        return;
      const double greatest = *std::max_element(column->values.begin(), column->values.end());
      if (greatest > 0 && greatest < least_plausible)
        throw InputError(file + ": a column has no unit and reaches only " + number_text(greatest) +
                         ", which looks like kilometres. Give the unit in the header, as in " +
                         quote(heading) + ".");
    }

    StandardAtmosphere nearest_standard(const TrajectoryRow &row)
    {
      return StandardAtmosphere(
          std::clamp(row.altitude.value_or(0), 0., StandardAtmosphere::highest_altitude));
    }

    /// The standard's last scale height goes on above its end.
    double standard_pressure(const TrajectoryRow &row)
    {
      constexpr double gravity = 9.80665;
      const StandardAtmosphere standard = nearest_standard(row);
      const double excess =
          std::max(0., row.altitude.value_or(0) - StandardAtmosphere::highest_altitude);
      return standard.pressure *
             std::exp(-excess * gravity / (air_gas_constant * standard.temperature));
    }

    /// What the table leaves out of the air's state comes from the standard atmosphere.
    void complete(TrajectoryRow &row)
    {
      if (row.velocity < 0 || row.mach.value_or(0) < 0 || row.density.value_or(0) < 0 ||
          row.pressure.value_or(0) < 0 || row.temperature.value_or(1) <= 0)
        throw InputError(row.place + ": the velocity, the density or the temperature is below "
                                     "zero. Give the speed through the air, and the temperature's "
                                     "unit unless it is K.");
      const double temperature = row.temperature.value_or(nearest_standard(row).temperature);
      if (row.mach)
        row.velocity = *row.mach * std::sqrt(air_gamma * air_gas_constant * temperature);
      if (row.density)
        row.temperature = temperature;
      else if (row.temperature && !row.pressure)
        row.pressure = standard_pressure(row);
    }

    /// Simulators write a row twice at an event, and round their times.
    bool repeats(const TrajectoryRow &row, const TrajectoryRow &before)
    {
      constexpr double rounding = 0.01;
      constexpr double walking_pace = 1;
      return row.time == before.time &&
             std::abs(row.velocity - before.velocity) <= rounding * row.velocity + walking_pace;
    }
  } // namespace

  double TrajectoryRow::heating_scale() const
  {
    const double own = density.value_or(
        pressure.value_or(standard_pressure(*this)) /
        (air_gas_constant * temperature.value_or(nearest_standard(*this).temperature)));
    return std::sqrt(own) * std::pow(velocity, 3);
  }

  std::vector<TrajectoryRow> read_trajectory(const std::string_view text, const std::string &file,
                                             const std::string &columns, const std::string &place)
  {
    ColumnTable table(text, file, column_kinds(), remedy);
    if (table.n_rows() > row_limit)
      throw InputError(file + ": the trajectory has " + std::to_string(table.n_rows()) +
                       " rows, over the limit of " + std::to_string(row_limit) +
                       ". Export it with a longer time step.");
    table.choose(columns, place);

    const Column time = table.require("time");
    std::optional<Column> velocity = table.find("velocity");
    const std::optional<Column> mach = velocity ? std::nullopt : table.find("mach number");
    if (!velocity && !mach)
      table.require("velocity");
    const std::optional<Column> density = table.find("density");
    const std::optional<Column> temperature = table.find("temperature");
    const std::optional<Column> pressure =
        temperature && !density ? table.find("pressure") : std::nullopt;
    const std::optional<Column> altitude = table.find("altitude");
    if (!altitude && !(temperature && (density || pressure)))
      table.require(density ? "temperature" : "altitude");
    const std::optional<Column> angle = table.find("angle of attack");
    refuse_kilometres(velocity, "velocity [km/s]", file);
    refuse_kilometres(altitude, "altitude [km]", file);

    std::vector<TrajectoryRow> rows;
    for (std::size_t index = 0; index < table.n_rows(); ++index)
    {
      const auto value = [&](const std::optional<Column> &column)
      { return column ? std::optional(column->standard(index)) : std::nullopt; };
      TrajectoryRow row = {table.place(index), time.standard(index), value(velocity).value_or(0),
                           value(mach),        value(altitude),      value(density),
                           value(pressure),    value(temperature),   value(angle).value_or(0)};
      complete(row);
      if (rows.empty() || row.time > rows.back().time)
        rows.push_back(row);
      else if (!repeats(row, rows.back()))
        throw InputError(row.place + ": the time " + number_text(row.time) +
                         " s does not come after the row before. Sort the rows, and remove "
                         "repeated ones.");
    }
    return rows;
  }

  std::set<std::size_t> thin_trajectory(const std::vector<TrajectoryRow> &rows,
                                        const double tolerance)
  {
    std::vector<double> heating(rows.size());
    std::transform(rows.begin(), rows.end(), heating.begin(),
                   std::mem_fn(&TrajectoryRow::heating_scale));
    const auto step = [&](const std::size_t row) { return rows[row].time - rows[row - 1].time; };
    double load = 0;
    for (std::size_t row = 1; row < rows.size(); ++row)
      load += step(row) * (heating[row] + heating[row - 1]) / 2;

    // Each span has the area between the rows and their chord, and the row that misses it most.
    using Span = std::tuple<double, std::size_t, std::size_t, std::size_t>;
    std::priority_queue<Span> spans;
    double error = 0;
    std::set<std::size_t> kept;
    const auto add_span = [&](const std::size_t first, const std::size_t last)
    {
      const double slope = (heating[last] - heating[first]) / (rows[last].time - rows[first].time);
      double area = 0;
      std::pair<double, std::size_t> worst;
      for (std::size_t row = first + 1; row < last; ++row)
      {
        const double miss =
            std::abs(heating[row] - heating[first] - slope * (rows[row].time - rows[first].time));
        area += miss * (step(row) + step(row + 1)) / 2;
        worst = std::max(worst, {miss, row});
      }
      error += area;
      spans.emplace(area, first, worst.second, last);
      kept.insert({first, last});
    };

    const auto hottest =
        std::size_t(std::max_element(heating.begin(), heating.end()) - heating.begin());
    add_span(0, hottest);
    add_span(hottest, rows.size() - 1);
    // A table that is rough from row to row would keep them all.
    constexpr std::size_t most_rows = 300;
    while (error > tolerance * load && std::get<0>(spans.top()) > 0 && kept.size() < most_rows)
    {
      const auto [area, first, middle, last] = spans.top();
      spans.pop();
      error -= area;
      add_span(first, middle);
      add_span(middle, last);
    }
    return kept;
  }
} // namespace mdgice::internal
