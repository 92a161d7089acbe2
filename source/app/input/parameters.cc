#include <mdgice/app/input/parameters.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>

#include <deal.II/base/parameter_handler.h>

#include <algorithm>
#include <sstream>

namespace mdgice::internal
{
  namespace
  {
    namespace Patterns = dealii::Patterns;

    /// A pattern that accepts what Entry::canonical() gives.
    std::unique_ptr<Patterns::PatternBase> pattern(const Entry &entry)
    {
      if (entry.default_value.empty())
        return std::make_unique<Patterns::Anything>();
      if (entry.type == Entry::Type::choice)
        return std::make_unique<Patterns::Selection>(join(entry.choices, "|"));
      return std::make_unique<Patterns::Double>(entry.minimum, entry.maximum);
    }

    std::string documentation(const Entry &entry)
    {
      std::string text = entry.description;
      text.erase(std::remove(text.begin(), text.end(), '`'), text.end());
      if (entry.type == Entry::Type::text || entry.type == Entry::Type::file)
        return text;
      return text + " Takes " + entry.accepted() + ".";
    }

    /// Absolute, so that parameters.prm holds wherever it is read.
    std::string absolute_path(const Assignment &assignment)
    {
      std::error_code error;
      const std::filesystem::path file =
          std::filesystem::absolute(locate_file(assignment.value, assignment.folder), error);
      const std::filesystem::path folder = std::filesystem::canonical(file.parent_path(), error);
      std::string path = (error ? file : folder / file.filename()).string();
      if (path.empty() || path.find_first_of("\n\r") != std::string::npos)
        throw InputError(assignment.place + ": the path " + quote(assignment.value) +
                         " leads through a folder that is gone or has a line break in its name.");
      return path;
    }

    /// Gives each stage, and each line to sample, a line of its own.
    std::string continued(const std::string_view line)
    {
      const std::vector<std::string_view> pieces = split(line, ";");
      std::string text(pieces[0]);
      for (std::size_t i = 1; i < pieces.size(); ++i)
        text.append("; \\\n      ").append(trim(pieces[i]));
      return text;
    }

    /// Heads a printed case file with the usual entries, and rules off the experts', which start
    /// with the stages.
    std::string with_signposts(std::string text)
    {
      const std::string rule = "  # " + std::string(74, '=') + "\n";
      text.insert(text.rfind("\n\n", text.rfind("\n  set Stages ")) + 2,
                  rule + "  # For experts. " + experts_note + "\n" + rule + "\n");
      const std::string usual = usual_entries();
      std::string heading;
      for (const std::string_view line : split(usual, "\n"))
        heading.append("# ").append(line).append("\n");
      return heading + "\n" + text;
    }
  } // namespace

  Parameters::Parameters(const std::vector<Assignment> &assignments, std::string source,
                         Models models)
      : source(std::move(source))
      , offered_models(std::move(models))
      , entries(case_entries(offered_models))
      , values(entries.size())
  {
    for (const Entry &declared : entries)
    {
      if (!index.emplace(name_key(declared.path()), index.size()).second)
        throw std::logic_error("Two entries are named " + declared.path() + ".");
      store(declared.path(), declared.default_value);
    }
    for (const Assignment &assignment : assignments)
      assign(assignment);
  }

  const Entry &Parameters::find(const Assignment &assignment) const
  {
    if (const auto found = index.find(name_key(assignment.section + "/" + assignment.name));
        found != index.end())
      return entries[found->second];

    std::vector<std::string> sections;
    std::vector<std::string> names_here;
    std::vector<std::string> all_names;
    for (const Entry &candidate : entries)
    {
      if (sections.empty() || sections.back() != candidate.section)
        sections.push_back(candidate.section);
      if (name_key(candidate.section) == name_key(assignment.section))
        names_here.push_back(candidate.name);
      all_names.push_back(candidate.name);
    }
    if (!assignment.section.empty() && names_here.empty())
      throw InputError(assignment.section_place + ": there is no subsection " +
                       quote(assignment.section) + "." + suggestion(assignment.section, sections) +
                       " The subsections are " + join(sections) + ".");

    const std::string fault =
        assignment.place + ": there is no entry " + quote(assignment.name) +
        (assignment.section.empty() ? " outside a subsection."
                                    : " in the subsection " + assignment.section + ".");
    if (const std::string advice = advice_on_name(assignment.name); !advice.empty())
      throw InputError(fault + advice);

    // Entries of the same subsection come first, and so win a tie.
    all_names.insert(all_names.begin(), names_here.begin(), names_here.end());
    const std::optional<std::string> nearest = intended_name(assignment.name, all_names);
    const bool is_here = nearest && std::count(names_here.begin(), names_here.end(), *nearest) > 0;
    std::vector<std::string> paths;
    for (const Entry &candidate : entries)
    {
      if (name_key(candidate.section + candidate.name) == name_key(assignment.name))
      {
        paths = {quote(candidate.path())};
        break;
      }
      if (candidate.name == nearest &&
          (!is_here || name_key(candidate.section) == name_key(assignment.section)))
        paths.push_back(quote(candidate.path()));
    }
    throw InputError(fault + (paths.empty() ? " \"mdgice --print-parameters\" lists all entries."
                                            : " Did you mean " + join(paths, " or ") + "?"));
  }

  void Parameters::assign(const Assignment &assignment)
  {
    const Entry &target = find(assignment);
    const std::string path = target.path();
    const std::string start = assignment.place + ": " + path;
    std::string value = target.canonical(assignment.value, start);
    if (target.type == Entry::Type::file && !value.empty())
      value = absolute_path(assignment);

    if (const auto earlier = given.find(path);
        earlier != given.end() && earlier->second.depth <= assignment.depth)
    {
      if (value == earlier->second.value)
        return;
      throw InputError(start + " is set twice: to " + quote(value) + " here, and to " +
                       quote(earlier->second.value) + " at " + earlier->second.place +
                       ". Remove one of the two.");
    }
    store(path, value);
    given[path] = assignment;
    given[path].value = value;
    typed_values[path] = assignment.value;
  }

  bool Parameters::is_default(const std::string &path) const
  {
    return stored(path) == entry(path).default_value;
  }

  std::string Parameters::typed(const std::string &path) const
  {
    const auto found = typed_values.find(path);
    return found == typed_values.end() ? "" : found->second;
  }

  std::string Parameters::text(const std::string &path)
  {
    used.insert(path);
    return stored(path);
  }

  std::optional<double> Parameters::optional_number(const std::string &path)
  {
    used.insert(path);
    return values[index_of(path)].number;
  }

  std::pair<std::optional<double>, bool> Parameters::number_or_rate(const std::string &path)
  {
    const std::string value = text(path);
    if (value.empty())
      return {};
    return {parse_measured(value, Measure::per_length, place(path)), !unit_suffix(value).empty()};
  }

  double Parameters::number(const std::string &path)
  {
    if (const std::optional<double> value = optional_number(path))
      return *value;
    throw InputError(place(path) + " is missing. Add \"set " + entry(path).name +
                     " = ...\" to the subsection " + entry(path).section + ". " +
                     entry(path).description);
  }

  std::string Parameters::file_text(const std::string &path, const std::string &kind)
  {
    constexpr std::uintmax_t size_limit = 50'000'000;
    if (!has(path))
      refuse(path, "is missing. Name the " + kind + ".");
    try
    {
      return read_text_file(text(path), kind, size_limit);
    }
    catch (const InputError &error)
    {
      throw InputError(place(path) + ": " + error.what());
    }
  }

  std::map<std::string, std::string> Parameters::table_files() const
  {
    std::map<std::string, std::string> files;
    for (const std::string &path : used)
      if (entry(path).type == Entry::Type::file && entry(path).section != "Geometry" && has(path))
        files[path] = stored(path);
    return files;
  }

  void Parameters::store(const std::string &path, const std::string &value)
  {
    values[index_of(path)] = {value, try_parse_number(value)};
  }

  void Parameters::set_default(const std::string &path, const std::string &value)
  {
    if (!has(path))
      store(path, entry(path).canonical(value, place(path)));
  }

  std::string Parameters::place(const std::string &path) const
  {
    const auto assignment = given.find(path);
    return (assignment == given.end() ? source : assignment->second.place) + ": " + path;
  }

  bool Parameters::has_unit(const std::string &path) const
  {
    return given.count(path) > 0 &&
           (given.at(path).is_recorded || !unit_suffix(typed(path)).empty());
  }

  bool Parameters::is_quoted(const std::string &path) const
  {
    return given.count(path) > 0 && given.at(path).is_quoted && !given.at(path).is_recorded;
  }

  bool Parameters::overrides(const std::string &path, const std::string &other) const
  {
    return given.count(path) > 0 && given.count(other) > 0 &&
           given.at(path).depth < given.at(other).depth;
  }

  void Parameters::refuse_unless_overridden(const std::string &path,
                                            const std::vector<std::string> &deciding) const
  {
    std::vector<std::string> causes;
    for (const std::string &other : deciding)
    {
      if (other == path || is_default(other))
        continue;
      if (overrides(other, path))
        return;
      const bool is_file = entry(other).type == Entry::Type::file;
      causes.push_back(other + (is_file ? "" : " = " + stored(other)) +
                       (typed(other).empty() ? "" : " (" + given.at(other).place + ")"));
    }
    refuse(path, causes.empty() ? "has no effect in this case. Remove it."
                                : "has no effect with " + join(causes, " and ") +
                                      ". Remove or change one of them.");
  }

  std::vector<std::string> Parameters::check_unused() const
  {
    const std::vector<std::string> body = {"Geometry/Body", "Geometry/Profile file",
                                           "Geometry/Mesh file", "Problem/Equation"};
    const std::map<std::string, std::vector<std::string>> deciding = {
        {"Geometry", body},
        {"Boundaries", body},
        {"Flow", {"Problem/Equation"}},
        {"Gas", {"Gas/Model", "Gas/Table file", "Gas/Viscosity law", "Problem/Equation"}},
        {"Wall", {"Wall/Type", "Wall/Temperature file", "Problem/Equation"}},
        {"Turbulence", {"Turbulence/Model", "Problem/Equation"}}};

    std::vector<std::string> warnings;
    for (const auto &[path, assignment] : given)
    {
      const Entry &own = entry(path);
      if (used.count(path) > 0 || assignment.value == own.default_value)
        continue;
      if (path == "Wall/Catalysis" || path == "Wall/Blowing rate")
        refuse_unless_overridden(
            path, {own.name == "Catalysis" ? "Gas/Model" : "Wall/Blowing file", "Wall/Type"});
      else if (deciding.count(own.section) > 0 && !own.shapes_only_the_grid)
        refuse_unless_overridden(path, deciding.at(own.section));
      warnings.push_back(place(path) + " has no effect in this case.");
    }
    return warnings;
  }

  std::string Parameters::print(const bool with_descriptions) const
  {
    using Handler = dealii::ParameterHandler;
    Handler handler;
    for (const Entry &own : entries)
    {
      handler.enter_subsection(own.section);
      handler.declare_entry(own.name, own.default_value, *pattern(own), documentation(own));
      handler.set(own.name, protect_value(stored(own.path())));
      handler.leave_subsection();
    }
    std::ostringstream stream;
    handler.print_parameters(stream, (with_descriptions ? Handler::PRM : Handler::ShortPRM) |
                                         Handler::KeepDeclarationOrder);
    const std::string printed = stream.str();
    std::string text;
    for (std::string_view line : split(trim(printed), "\n"))
    {
      line = line.substr(0, line.find_last_not_of(' ') + 1);
      const bool is_list =
          line.find('"') == std::string_view::npos &&
          (line.rfind("  set Stages ", 0) == 0 || line.rfind("  set Lines ", 0) == 0);
      text.append(is_list ? continued(line) : std::string(line)).append("\n");
    }
    return with_descriptions ? with_signposts(text) : text;
  }

  std::vector<double> parse_numbers(const std::string_view list, const std::string &place)
  {
    // Among numbers that spaces separate, as in "1,5 2,5" or "1,5, 2", a bare comma may be decimal.
    const std::string_view text = trim(list);
    const bool has_spaces = text.find_first_of(" \t;") != std::string_view::npos;
    std::vector<double> numbers;
    for (std::string_view word : split(text, has_spaces ? " \t;" : ","))
    {
      if (has_spaces && !word.empty() && word.back() == ',')
        word.remove_suffix(1);
      if (!word.empty() || !has_spaces)
        numbers.push_back(parse_number(word, place) + 0.);
    }
    return numbers;
  }
} // namespace mdgice::internal
