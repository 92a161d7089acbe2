#include <mdgice/app/input/case.h>
#include <mdgice/app/input/case_identity.h>
#include <mdgice/app/input/geometry/along_wall.h>
#include <mdgice/app/input/geometry/geometry_3d.h>
#include <mdgice/app/input/stage_entries.h>
#include <mdgice/app/input/tube_case.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/physical_units.h>
#include <mdgice/base/text.h>
#include <mdgice/galerkin/weak_form.h>
#include <mdgice/physics/burgers.h>
#include <mdgice/problems/blunt_body/resolved/flow_problem.h>
#include <mdgice/problems/burgers/burgers_problem.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    constexpr std::size_t line_limit = 1000;

    /// In bytes, well within what a file's name may have.
    constexpr std::size_t longest_line_name = 100;

    /// In nose radii. Beyond these, rounding spoils the search for the cells that a line crosses.
    constexpr double shortest_line = 1e-12;
    constexpr double longest_line = 1e9;

    /// Each equation fills in its part of the case, and says what stages call its conditions.
    template <int dim>
    std::vector<ConditionName> set_up_flow(const Freestream &freestream, Case<dim> &result)
    {
      result.description = freestream.describe();
      result.problem = make_flow_problem<dim>(freestream.flow);
      result.n_fields = result.geometry.fitting || result.geometry.capturing
                            ? WeakForm<dim>(freestream.flow, 1).n_states()
                            : NavierStokes<dim>::n_fields;
      result.is_gas = true;
      result.quantities = [freestream, origin = result.geometry.origin](const Stage &stage)
      {
        const Units<dim> units{freestream.length, freestream.density(stage.conditions),
                               freestream.speed(stage.conditions), freestream.temperature, origin};
        return flow_quantities<dim>(view_at<dim>(freestream.flow, stage), units);
      };

      const auto same = [](const double value) { return value; };
      std::vector<ConditionName> names = {
          {"Mach number", "Flow/Mach number", &Conditions::mach, same},
          {"Reynolds number", "Flow/Reynolds number", &Conditions::reynolds, same}};
      if (freestream.flow.wall.has_given_temperature)
        names.push_back({"Wall temperature", "Wall/Temperature", &Conditions::wall_temperature,
                         [unit = freestream.temperature](const double kelvin)
                         { return kelvin / unit; }});
      return names;
    }

    std::vector<ConditionName> set_up_burgers(Parameters &parameters, Case<2> &result)
    {
      const double viscosity = parameters.number("Problem/Viscosity");
      result.geometry = read_burgers_geometry(parameters, result.warnings);
      result.description = {"Equation    Burgers, viscosity " + rounded(viscosity)};
      result.problem = make_burgers_problem(viscosity);
      result.n_fields = Burgers::n_fields;
      result.quantities = [](const Stage & /*stage*/) { return burgers_quantities(); };

      const std::vector<Point<2>> &vertices = result.geometry.domain.vertices;
      const auto [left, right] =
          std::minmax_element(vertices.begin(), vertices.end(),
                              [](const Point<2> &a, const Point<2> &b) { return a[0] < b[0]; });
      // Before the shock forms and after, each a little inside the domain.
      constexpr double early = 0.025;
      constexpr double late = 0.975;
      result.lines = {{"early", {left->x(), early}, {right->x(), early}},
                      {"late", {left->x(), late}, {right->x(), late}}};
      return {{"Viscosity", "Problem/Viscosity", &Conditions::reynolds,
               [](const double value) { return 1 / value; }}};
    }

    /// Reads "NAME: x, y, x, y" in the user's coordinates.
    template <int dim>
    Line<dim> read_line(const std::string_view text, const Geometry<dim> &geometry,
                        const std::string &place)
    {
      const std::vector<std::string_view> sides = split(text, ":");
      const std::vector<double> ends =
          sides.size() == 2 ? parse_numbers(sides[1], place) : std::vector<double>();
      const Frame &frame = geometry.frame;
      const int n = dim == 3 || frame.is_tilted() ? 3 : 2;
      if (static_cast<int>(ends.size()) != 2 * n)
        throw InputError(place + ": " + quote(text) + " is not a name, a colon and the " +
                         std::to_string(2 * n) + " coordinates of two ends, as in \"shoulder: " +
                         (n == 2 ? "0, 1, 0, 3" : "0, 1, 0, 0, 3, 0") + "\".");

      Line<dim> line;
      line.name = trim(sides[0]);
      const auto is_plain = [](const unsigned char c)
      { return std::isalnum(c) != 0 || c == '-' || c == '_' || c == '.'; };
      if (line.name.empty() || line.name.size() > longest_line_name ||
          !std::all_of(line.name.begin(), line.name.end(), is_plain))
        throw InputError(place + ": the name " + quote(line.name) +
                         " becomes part of a file's. Use up to " +
                         std::to_string(longest_line_name) + " of a-z, A-Z, 0-9, - _ and dots.");
      const auto in_domain = [&](const double *coordinates) -> Point<dim>
      {
        Point<3> point = frame.offset;
        std::copy_n(coordinates, n, point.data());
        const Point<3> own = frame.rotation().transpose() * (point - frame.offset);
        return (own.head<dim>() - geometry.origin) / geometry.length;
      };
      line.start = in_domain(ends.data());
      line.end = in_domain(ends.data() + n);
      if (const double length = (line.end - line.start).norm();
          !(length > shortest_line && length < longest_line))
        throw InputError(place + ": the ends of the line " + quote(line.name) +
                         " coincide, or lie too far apart. Give two points near the mesh.");
      return line;
    }

    /// A line replaces a default one of the same name.
    template <int dim>
    void read_lines(Parameters &parameters, Case<dim> &result)
    {
      const std::string path = "Output/Lines";
      const std::string list = parameters.text(path);
      std::set<std::string> names;
      for (const std::string_view text : split(list, ";"))
      {
        if (trim(text).empty())
          continue;
        const Line<dim> line = read_line(trim(text), result.geometry, parameters.place(path));
        if (!names.insert(line.name).second)
          parameters.refuse(path, "has two lines named " + quote(line.name) + ". Rename one.");
        if (names.size() > line_limit)
          parameters.refuse(path, "exceeds the limit of " + std::to_string(line_limit) + " lines.");
        const auto namesake =
            std::find_if(result.lines.begin(), result.lines.end(),
                         [&](const Line<dim> &other) { return other.name == line.name; });
        if (namesake == result.lines.end())
          result.lines.push_back(line);
        else
          *namesake = line;
      }
    }

    template <int dim>
    void read_controls(Parameters &parameters, const std::vector<ConditionName> &condition_names,
                       Case<dim> &result)
    {
      result.settings = read_solver_settings(parameters, result.problem->target(), condition_names);
      read_lines(parameters, result);
      result.checkpoint_interval = parameters.number("Output/Checkpoint interval");
    }

    /// A resolved shock has no refinement to meet the wall's accuracy with. Where its case asks
    /// little of the stagnation point, the default asks no more of the wall.
    void read_wall_accuracy(Parameters &parameters, const bool is_refined,
                            ContinuationSettings &settings)
    {
      const ContinuationSettings defaults;
      const std::string path = "Solver/Wall accuracy";
      if (!is_refined && parameters.typed(path).empty() && settings.accuracy > defaults.accuracy)
        parameters.store(path,
                         rounded(defaults.wall_accuracy * settings.accuracy / defaults.accuracy));
      settings.wall_accuracy = parameters.number(path);
    }

    /// A fitted shock may end a degree lower, since its estimate covers the whole wall.
    void set_fitted_minimum_degree(Parameters &parameters)
    {
      constexpr double fitted_minimum_degree = 4;
      const double highest = parameters.optional_number("Solver/Maximum degree")
                                 .value_or(ContinuationSettings().maximum_degree);
      parameters.set_default("Solver/Minimum degree",
                             rounded(std::min(fitted_minimum_degree, highest)));
    }

    /// Shocks that are a few cells wide converge slowly, and shift the steep flanks of the heating.
    /// The defaults ask what the meshes of a few minutes can give. They are all of degree 2.
    void set_capturing_defaults(Parameters &parameters)
    {
      for (const auto &[path, value] :
           {std::pair("Solver/Accuracy", "0.05"), {"Solver/Wall accuracy", "1"}})
        if (!parameters.is_given(path))
          parameters.store(path, value);
      for (const char *path : {"Solver/Minimum degree", "Solver/Maximum degree"})
      {
        parameters.set_default(path, "2");
        if (parameters.integer(path) != 2)
          parameters.refuse(
              path, "must be 2 with captured shocks. For finer meshes, lower Solver/Accuracy.");
      }
    }

    /// These options steer MDG-ICE. At their defaults they stand in every parameters.prm.
    void refuse_stage_options(const Parameters &parameters, const Stage &stage)
    {
      const Stage defaults = default_stage(StepStrategy::gain);
      for (const StageOption &option : stage_options())
        if (option.get(stage) != option.get(defaults))
          parameters.refuse("Solver/" + option.name,
                            "applies only to a resolved shock, which this one is not. Remove the "
                            "entry, or set Solver/Shock = resolved.");
    }

    /// Each degree about doubles the memory of tetrahedra, and triples their time.
    void set_maximum_degree_in_3d(Parameters &parameters)
    {
      constexpr double maximum_degree = 4;
      const double lowest = parameters.optional_number("Solver/Minimum degree").value_or(1);
      parameters.set_default("Solver/Maximum degree", rounded(std::max(maximum_degree, lowest)));
    }

    /// With commas between them, each with any unit; or plain numbers with spaces between.
    std::vector<double> read_lengths(Parameters &parameters, const std::string &path)
    {
      const std::string text = parameters.text(path);
      if (trim(text).empty())
        return {};
      if (text.find(',') == std::string::npos && unit_suffix(text).empty())
        return parse_numbers(text, parameters.place(path));
      std::vector<double> lengths;
      for (const std::string_view piece : split(text, ","))
        lengths.push_back(parse_measured(trim(piece), Measure::length, parameters.place(path)));
      return lengths;
    }

    /// The third coordinate does not change a moment about z.
    Point<2> read_moment_centre(Parameters &parameters)
    {
      const std::string path = "Geometry/Moment centre";
      const std::vector<double> lengths = read_lengths(parameters, path);
      if (lengths.empty())
        return Point<2>::Zero();
      if (lengths.size() > 3)
        parameters.refuse(path, "has over three coordinates. Give x, or x, y, from the nose.");
      return {lengths[0], lengths.size() > 1 ? lengths[1] : 0};
    }

    /// What the gas and the wall can be told only once there is a geometry.
    template <int dim>
    void read_models(Parameters &parameters, Geometry<dim> &geometry, Freestream &freestream,
                     Case<dim> &result)
    {
      const Flow &flow = freestream.flow;
      if ((flow.turbulence || flow.gas.reactions) && !geometry.fitting && !geometry.capturing)
        parameters.refuse(flow.turbulence ? "Turbulence/Model" : "Gas/Model",
                          "needs a fitted or a captured shock, and this one is resolved. Set "
                          "Solver/Shock = fitted.");
      const bool has_nose = !geometry.capturing ||
                            (geometry.capturing->wall && !geometry.capturing->wall->is_pointed());
      result.estimates_radiation = read_radiation(parameters, has_nose, freestream);
      result.transition = lay_along_wall(parameters, geometry, freestream);
      result.must_stay_laminar = !freestream.chooses_turbulence;
      result.is_in_flight = parameters.shared_files != nullptr;
    }

    template <int dim>
    void read_wall_output(Parameters &parameters, Case<dim> &result)
    {
      if (const std::string path = "Output/Gauges file"; parameters.has(path))
        result.gauges =
            read_gauges(parameters.file_text(path, "table of gauges"), parameters.text(path), dim);
      const std::string path = "Output/Profiles";
      result.profiles = read_lengths(parameters, path);
      if (dim == 3 && !result.profiles.empty())
        parameters.refuse(path, "needs a plane or axisymmetric flow. Give Output/Lines instead.");
      result.settings.resolves_profiles = !result.profiles.empty() || !result.lines.empty();
    }

    AnyCase read_flow_case(Parameters &parameters)
    {
      std::vector<std::string> warnings;
      Freestream freestream = read_freestream(parameters, warnings);
      const auto complete = [&](auto &&geometry) -> AnyCase
      {
        constexpr int dim = decltype(geometry.origin)::RowsAtCompileTime;
        Case<dim> result;
        read_models(parameters, geometry, freestream, result);
        result.warnings = warnings;
        result.geometry = geometry;
        if (dim == 3)
          set_maximum_degree_in_3d(parameters);
        if (geometry.fitting)
          set_fitted_minimum_degree(parameters);
        if (geometry.capturing)
          set_capturing_defaults(parameters);
        read_controls(parameters, set_up_flow(freestream, result), result);
        if (geometry.fitting || geometry.capturing)
          refuse_stage_options(parameters, result.settings.base);
        read_wall_output(parameters, result);
        result.moment_centre = read_moment_centre(parameters);
        read_wall_accuracy(parameters, geometry.fitting || geometry.capturing, result.settings);
        if constexpr (dim == 3)
          if (!geometry.fitting)
            result.section = read_section(parameters, geometry, freestream.flow, result.settings);
        return result;
      };
      return std::visit(complete, read_flow_geometry(parameters, freestream, warnings));
    }

    AnyCase read_burgers_case(Parameters &parameters)
    {
      Case<2> result;
      read_controls(parameters, set_up_burgers(parameters, result), result);
      return result;
    }

    AnyCase read_tube_case(Parameters &parameters)
    {
      Case<2> result;
      set_up_tube(parameters, result);
      read_controls(parameters, {}, result);
      return result;
    }

    template <int dim>
    void offer_other_entries(const std::vector<Assignment> &assignments, const Models &models,
                             Case<dim> &result)
    {
      result.with_entry = [assignments, models,
                           file = result.file](const std::string &entry) -> std::optional<Case<dim>>
      {
        std::vector<Assignment> all = assignments;
        all.emplace_back(read_argument("the checkpoint's", entry)).depth =
            std::numeric_limits<int>::min();
        AnyCase any = make_case(all, file, nullptr, models);
        auto *same = std::get_if<Case<dim>>(&any);
        return same == nullptr ? std::nullopt : std::optional(std::move(*same));
      };
    }
  } // namespace

  AnyCase make_case(const std::vector<Assignment> &assignments, const std::filesystem::path &file,
                    SharedFiles *files, const Models &models)
  {
    const std::map<std::string, AnyCase (*)(Parameters &)> equations = {
        {"navier-stokes", read_flow_case},
        {"euler", read_flow_case},
        {"unsteady euler", read_tube_case},
        {"burgers", read_burgers_case}};

    Parameters parameters(assignments, file.string(), models);
    parameters.shared_files = files;
    const bool has_automatic_shock = parameters.is_default("Solver/Shock");
    const bool has_automatic_gas = !parameters.has("Gas/Model");
    AnyCase any = equations.at(parameters.text("Problem/Equation"))(parameters);
    const auto label = [&](auto &result)
    {
      result.name = file.stem().string();
      result.file = file;
      result.has_automatic_shock = has_automatic_shock && result.is_gas;
      result.has_automatic_gas = has_automatic_gas && result.is_gas;
      offer_other_entries(assignments, models, result);
      const std::vector<std::string> &notes = result.geometry.notes;
      result.description.insert(result.description.begin(), notes.begin(), notes.end());
      result.description.insert(result.description.begin(),
                                "Geometry    " + result.geometry.description);
      // A body that comes from no file is in metres.
      if (parameters.typed("Geometry/File unit") == "m")
        parameters.text("Geometry/File unit");
      parameters.set_default("Geometry/File unit", "m");
      for (const std::string &warning : parameters.check_unused())
        result.warnings.push_back(warning);
      result.parameters = record_parameters(parameters, result.description, result.geometry.file);
    };
    std::visit(label, any);
    return any;
  }
} // namespace mdgice::internal
