#include <mdgice/aero/surface_columns.h>
#include <mdgice/app/input/case_identity.h>
#include <mdgice/app/run/own_files.h>
#include <mdgice/app/series/series.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/io/report.h>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace mdgice::internal
{
  namespace
  {
    constexpr std::size_t point_limit = 1000;

    /// Reads "30 km, 40 km", or "30, 40 km" with one unit for all, into the entry's own unit.
    std::vector<std::string> values_with_units(const std::vector<std::string_view> &pieces,
                                               const Entry &entry, const std::string &place)
    {
      const auto is_plain = [](const std::string_view piece) { return unit_suffix(piece).empty(); };
      const bool shares_unit = std::all_of(pieces.begin(), pieces.end() - 1, is_plain);
      if (!shares_unit && std::any_of(pieces.begin(), pieces.end(), is_plain))
        throw InputError(place + ": some values have no unit. Give each its own, or only the last "
                                 "one a unit for all.");
      std::vector<std::string> values;
      for (const std::string_view piece : pieces)
      {
        std::string text(trim(piece));
        if (is_plain(piece))
          text.append(" ").append(unit_suffix(pieces.back()));
        // The unit is kept, since a value without one is checked for slips of the unit.
        const std::string value = entry.canonical(text, place);
        values.emplace_back(
            trim(value + " " + (unit_suffix(value).empty() ? standard_unit(entry.measure) : "")));
      }
      return values;
    }

    std::vector<std::string> read_values(const Assignment &sweep, const Entry &entry)
    {
      const std::vector<std::string_view> pieces = split(sweep.value, ",;");
      std::vector<std::string> values;
      if (std::any_of(pieces.begin(), pieces.end(),
                      [](const std::string_view piece) { return find_unit(unit_suffix(piece)); }))
        values = values_with_units(pieces, entry, sweep.place);
      else
        for (const double value : parse_numbers(sweep.value, sweep.place))
          values.push_back(number_text(value));
      if (values.empty() || values.size() > point_limit)
        throw InputError(
            fmt::format("{}: a sweep takes 1 to {} values.", sweep.place, point_limit));
      return values;
    }

    std::vector<Row> read_rows(const std::vector<Assignment> &sweeps)
    {
      std::vector<Row> rows;
      for (Assignment sweep : sweeps)
      {
        const Entry entry = Parameters({}, sweep.place).find(sweep);
        const std::vector<std::string> values = read_values(sweep, entry);
        if (!rows.empty() && values.size() != rows.size())
          throw InputError(fmt::format(
              "{}: the lists of a sweep vary together, so each needs {} values, as the first.",
              sweep.place, rows.size()));
        sweep.section = entry.section;
        sweep.name = entry.name;
        // A sweep overrides --set.
        --sweep.depth;
        rows.resize(values.size());
        for (std::size_t point = 0; point < rows.size(); ++point)
          rows[point].emplace_back(sweep).value = values[point];
      }
      return rows;
    }

    const std::string &parameters_of(const AnyCase &any)
    {
      return std::visit([](const auto &own) -> const std::string & { return own.parameters; }, any);
    }

    /// One field of the table. The screen shows only some, and with fewer digits.
    struct Field
    {
      std::string column;
      std::string in_file;
      std::optional<std::string> on_screen;
    };

    Field number_field(const std::string &column, const std::optional<double> value,
                       const bool is_on_screen = false)
    {
      const auto text = [&](const int digits)
      { return value && std::isfinite(*value) ? fmt::format("{:.{}g}", *value, digits) : ""; };
      return {column, text(12), is_on_screen ? std::optional(text(5)) : std::nullopt};
    }

    template <int dim>
    void add_results(const FinishedRun<dim> &finished, std::vector<Field> &fields)
    {
      const std::string status = to_string(finished.assessment.status);
      const std::string iterations = std::to_string(finished.run.history.size());
      fields.insert(fields.end(),
                    {{"status", status, status},
                     {"iterations", iterations, iterations},
                     number_field("seconds", std::round(finished.run.seconds * 10) / 10)});
      if (!finished.run.gas)
        return;
      const std::optional<Surface<dim>> &surface = finished.assessment.surface;
      const bool has_wall = surface && surface->peak;
      const Surface<dim> wall = has_wall ? *surface : Surface<dim>();
      const SurfacePoint<dim> stagnation = wall.stagnation.value_or(SurfacePoint<dim>());
      const auto known = [&](const double value) { return has_wall ? value : NAN; };
      const auto at_nose = [&](const double value) { return wall.stagnation ? value : NAN; };
      const std::optional<double> error = finished.run.outcome.error_estimate;
      fields.insert(
          fields.end(),
          {number_field("stanton_number", at_nose(stagnation.stanton_number), true),
           number_field("heat_flux", at_nose(stagnation.heat_flux), true),
           number_field("stanton_number_error",
                        wall.takes_heat && wall.stagnation ? error : std::nullopt),
           number_field("pressure_coefficient", at_nose(stagnation.pressure_coefficient)),
           number_field("stand_off", wall.stand_off), number_field("drag", known(wall.drag)),
           number_field("lift", known(wall.lift)), number_field("heat_load", known(wall.heat_load)),
           number_field("peak_heat_flux", known(wall.peak.value_or(stagnation).heat_flux)),
           number_field("radiative_heat_flux", at_nose(stagnation.radiative_heat_flux))});
    }

    class Sweep : public Series
    {
    public:
      Sweep(std::vector<Row> rows, const std::vector<std::optional<AnyCase>> &cases,
            const RunOptions &options)
          : Series(cases, parameters_of(*cases[0]), options)
          , rows(std::move(rows))
      {
        sweep.n_points = cases.size();
      }

      void check() const override
      {
        RunOptions own = options;
        for (const std::size_t point : to_solve)
        {
          introduce(point, own);
          check_point(point);
        }
      }

    private:
      /// A single run's report in the same folder is kept.
      std::string report_name() const
      {
        return read_record(options.folder / parameters_name).empty() ? "report.html" : "sweep.html";
      }

      void check_folder() const override
      {
        protect_files(options.folder, {"sweep.csv", report_name()}, sweep_files(options.folder),
                      parameters);
      }

      bool can_follow(const std::size_t earlier, const std::size_t point) const override
      {
        return can_continue(
            compare_cases(parameters_of(*cases[earlier]), parameters_of(*cases[point])));
      }

      void introduce(const std::size_t point, RunOptions &own) const override
      {
        screen(own) << (point > 0 ? "\n" : "") << "Point " << point + 1 << " of " << cases.size();
        for (const Assignment &entry : rows[point])
          screen(own) << ", " << entry.section << '/' << entry.name << " = " << entry.value;
        screen(own) << '\n';
        introduce_point(point, own);
      }

      void record(const std::size_t point, const AnyRun &finished) override
      {
        std::vector<Field> &fields = results[point];
        fields.push_back({"point", std::to_string(point + 1), std::to_string(point + 1)});
        for (const Assignment &entry : rows[point])
        {
          const std::string number = entry.value.substr(0, entry.value.find(' '));
          const char *unit = unit_suffix(entry.value) == "/m" ? " [/m]" : "";
          fields.push_back({entry.section + '/' + entry.name + unit, number, number});
        }
        std::visit(
            [&](const auto &own)
            {
              add_results(own, fields);
              sweep.add(point, own.run, own.assessment);
            },
            finished);
        std::string text;
        for (const std::vector<std::string> &line : table(&Field::in_file))
          text += join(line, ",") + '\n';
        if (is_first_rank())
          write_atomically(options.folder / "sweep.csv", text);
      }

      /// A heading, and a line for each point that has been solved.
      std::vector<std::vector<std::string>>
      table(const std::function<std::optional<std::string>(const Field &)> &text_of) const
      {
        std::vector<std::vector<std::string>> lines(1);
        for (const auto &[point, fields] : results)
        {
          lines.emplace_back();
          for (const Field &field : fields)
            if (const std::optional<std::string> text = text_of(field))
            {
              if (lines.size() == 2)
                lines.front().push_back(field.column);
              lines.back().push_back(*text);
            }
        }
        return lines;
      }

      bool conclude() override
      {
        const std::vector<std::vector<std::string>> lines = table(&Field::on_screen);
        std::vector<std::size_t> widths(lines[0].size());
        for (const std::vector<std::string> &line : lines)
          for (std::size_t i = 0; i < line.size(); ++i)
            widths[i] = std::max(widths[i], line[i].size() + (i > 0 ? 2 : 0));
        for (const std::vector<std::string> &line : lines)
        {
          screen(options) << '\n';
          for (std::size_t i = 0; i < line.size(); ++i)
            screen(options) << fmt::format("{:>{}}", line[i], widths[i]);
        }
        sweep.table = table(&Field::in_file);
        if (is_first_rank())
          write_atomically(options.folder / report_name(), report_html(sweep));
        screen(options) << "\nThe whole table is " << (options.folder / "sweep.csv").string()
                        << ", and " << report_name() << " shows it.\n";
        return sweep.n_converged == cases.size();
      }

      std::vector<Row> rows;
      std::map<std::size_t, std::vector<Field>> results;
      SweepRun sweep;
    };
  } // namespace

  std::unique_ptr<Series> make_sweep(const std::vector<Assignment> &assignments,
                                     const CommandLine &command)
  {
    const std::vector<Row> rows = read_rows(command.sweeps);
    std::vector<std::optional<AnyCase>> cases;
    for (const Row &row : rows)
    {
      cases.emplace_back(make_row_case(assignments, row, command.case_file));
      if (cases.back()->index() != cases.front()->index())
        throw InputError("A sweep cannot change the dimension. Run one for each.");
    }
    return std::make_unique<Sweep>(rows, cases, command.run);
  }
} // namespace mdgice::internal
