#include <mdgice/aero/surface_columns.h>
#include <mdgice/app/input/case_identity.h>
#include <mdgice/app/run/own_files.h>
#include <mdgice/app/series/point_series.h>
#include <mdgice/app/series/sweep.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/io/files.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iomanip>
#include <iostream>

namespace mdgice::internal
{
  namespace
  {
    constexpr std::size_t point_limit = 1000;

    /// An entry, and its value at each point.
    struct Variable
    {
      Assignment assignment;
      std::string path;
      std::vector<std::string> values;
    };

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
        // The unit stays, since it tells that the value is meant.
        const std::string value = entry.canonical(text, place);
        values.push_back(std::string(
            trim(value + " " + (unit_suffix(value).empty() ? standard_unit(entry.measure) : ""))));
      }
      return values;
    }

    Variable read_variable(const Assignment &sweep)
    {
      const Entry entry = Parameters({}, sweep.place).find(sweep);
      Variable variable{sweep, entry.path(), {}};
      const std::vector<std::string_view> pieces = split(sweep.value, ",;");
      if (std::any_of(pieces.begin(), pieces.end(),
                      [](const std::string_view piece) { return find_unit(unit_suffix(piece)); }))
        variable.values = values_with_units(pieces, entry, sweep.place);
      else
        for (const double value : parse_numbers(sweep.value, sweep.place))
          variable.values.push_back(number_text(value));
      if (variable.values.empty() || variable.values.size() > point_limit)
        throw InputError(sweep.place + ": a sweep takes 1 to " + std::to_string(point_limit) +
                         " values.");
      // A sweep overrides --set.
      --variable.assignment.depth;
      return variable;
    }

    /// The assignments of one point.
    std::vector<Assignment> at_point(std::vector<Assignment> assignments,
                                     const std::vector<Variable> &variables,
                                     const std::size_t point)
    {
      for (const Variable &variable : variables)
        assignments.emplace_back(variable.assignment).value = variable.values[point];
      return assignments;
    }

    std::vector<Variable> read_variables(const std::vector<Assignment> &sweeps)
    {
      std::vector<Variable> variables;
      for (const Assignment &sweep : sweeps)
      {
        variables.push_back(read_variable(sweep));
        if (variables.back().values.size() != variables[0].values.size())
          throw InputError(sweep.place + ": the lists of a sweep vary together, so each needs " +
                           std::to_string(variables[0].values.size()) + " values, as the first.");
      }
      return variables;
    }

    template <int dim>
    class Sweep : PointSeries
    {
    public:
      Sweep(const Case<dim> &first, std::vector<Variable> swept,
            const std::vector<Assignment> &assignments, const CommandLine &command)
          : PointSeries(command.run, swept[0].values.size())
          , variables(std::move(swept))
          , cases({first})
      {
        for (std::size_t point = 1; point < variables[0].values.size(); ++point)
        {
          AnyCase next = make_case(at_point(assignments, variables, point), command.case_file);
          if (!std::holds_alternative<Case<dim>>(next))
            throw InputError("A sweep cannot change the dimension. Run one for each.");
          cases.push_back(std::get<Case<dim>>(std::move(next)));
        }
      }

      void check() const
      {
        for (std::size_t point = 0; point < cases.size(); ++point)
        {
          introduce(point, options);
          check_case(cases[point], options_of(point));
        }
      }

      bool solve()
      {
        const std::optional<FolderLock> lock = lock_folder(options);
        if (!holds_sweep_table(options.folder))
          protect_files(options.folder, {"sweep.csv"}, {}, "");
        protect_files(options.folder, {}, {"sweep.csv"}, cases[0].parameters);
        for (std::size_t point = 0; point < cases.size(); ++point)
          admit(point, cases[point], point > 0 && can_follow(point - 1, point));
        clear_other_points(cases[0].parameters);
        solve_points();
        print_table();
        return results.size() == cases.size() &&
               std::all_of(results.begin(), results.end(),
                           [](const auto &each)
                           { return each.second.assessment.status == Status::converged; });
      }

    private:
      bool can_follow(const std::size_t earlier, const std::size_t point) const
      {
        return can_continue(compare_cases(cases[earlier].parameters, cases[point].parameters));
      }

      void introduce(const std::size_t point, const RunOptions &own) const
      {
        screen(own) << (point > 0 ? "\n" : "") << "Point " << point + 1 << " of " << cases.size();
        for (const Variable &variable : variables)
          screen(own) << ", " << variable.path << " = " << variable.values[point];
        screen(own) << '\n';
        introduce_case(cases[point], own);
      }

      bool solve_point(const std::size_t point, const RunOptions &own,
                       const std::optional<std::size_t> neighbour) override
      {
        introduce(point, own);
        const bool follows = neighbour && can_follow(*neighbour, point);
        const RunResult<dim> result =
            solve_from_neighbour(cases[point], own, follows ? options_of(*neighbour).folder : "");
        const std::lock_guard lock(results_mutex);
        results[point] = result;
        if (options.resources.ranks.rank() == 0)
          write_table();
        return result.assessment.status == Status::converged;
      }

      /// A row per point that has been solved, under a heading. Numbers have `digits` digits.
      std::vector<std::vector<std::string>> table(const int digits, const bool is_whole) const
      {
        std::vector<std::vector<std::string>> rows(1);
        for (const auto &[point, result] : results)
        {
          rows.emplace_back();
          const auto add = [&](const std::string &name, const std::string &value)
          {
            if (rows.size() == 2)
              rows.front().push_back(name);
            rows.back().push_back(value);
          };
          const auto add_number = [&](const std::string &name, const std::optional<double> value)
          { add(name, value && std::isfinite(*value) ? rounded(*value, digits) : ""); };

          add("point", std::to_string(point + 1));
          for (const Variable &variable : variables)
          {
            const std::string &value = variable.values[point];
            const std::string unit(unit_suffix(value));
            add(variable.path + (unit == "/m" ? " [/m]" : ""), value.substr(0, value.find(' ')));
          }
          add("status", to_string(result.assessment.status));
          add("iterations", std::to_string(result.iterations));
          if (is_whole)
            add_number("seconds", std::round(result.seconds * 10) / 10);
          if (!cases[point].is_gas)
            continue;

          const std::optional<Surface<dim>> &surface = result.assessment.surface;
          const bool has_wall = surface && surface->stagnation;
          const Surface<dim> wall = has_wall ? *surface : Surface<dim>();
          const SurfacePoint<dim> nose = wall.stagnation.value_or(SurfacePoint<dim>());
          const auto add_wall = [&](const std::string &name, const double value)
          { add_number(name, has_wall ? value : NAN); };
          add_wall("stanton_number", nose.stanton_number);
          add_wall("heat_flux", nose.heat_flux);
          if (!is_whole)
            continue;
          add_number("stanton_number_error",
                     wall.takes_heat ? result.error_estimate : std::nullopt);
          add_wall("pressure_coefficient", nose.pressure_coefficient);
          add_number("stand_off", wall.stand_off);
          add_wall("drag", wall.drag);
          add_wall("lift", wall.lift);
          add_wall("heat_load", wall.heat_load);
        }
        return rows;
      }

      void write_table() const
      {
        std::string text;
        for (const std::vector<std::string> &row : table(12, true))
          text += join(row, ",") + "\n";
        write_atomically(options.folder / "sweep.csv", text);
      }

      void print_table() const
      {
        const std::vector<std::vector<std::string>> rows = table(5, false);
        std::vector<std::size_t> widths(rows[0].size());
        for (const std::vector<std::string> &row : rows)
          for (std::size_t i = 0; i < row.size(); ++i)
            widths[i] = std::max(widths[i], row[i].size());
        for (const std::vector<std::string> &row : rows)
        {
          std::cout << '\n';
          for (std::size_t i = 0; i < row.size(); ++i)
            std::cout << std::setw(static_cast<int>(widths[i]) + (i > 0 ? 2 : 0)) << row[i];
        }
        std::cout << "\nThe whole table is " << (options.folder / "sweep.csv").string() << ".\n";
      }

      std::vector<Variable> variables;
      std::vector<Case<dim>> cases;
      std::map<std::size_t, RunResult<dim>> results;
    };
  } // namespace

  bool holds_sweep_table(const std::filesystem::path &folder)
  {
    std::string heading;
    std::ifstream file(folder / "sweep.csv");
    std::getline(file, heading);
    return heading.rfind("point,", 0) == 0 &&
           heading.find(",status,iterations,seconds") != std::string::npos;
  }

  bool run_sweep(const std::vector<Assignment> &assignments, const CommandLine &command)
  {
    const std::vector<Variable> variables = read_variables(command.sweeps);
    const auto run = [&](const auto &first)
    {
      Sweep sweep(first, variables, assignments, command);
      if (command.action == CommandLine::Action::solve)
        return sweep.solve();
      sweep.check();
      return true;
    };
    return std::visit(run, make_case(at_point(assignments, variables, 0), command.case_file));
  }
} // namespace mdgice::internal
