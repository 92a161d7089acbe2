#include <mdgice/app/input/stage_entries.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>

#include <algorithm>
#include <cmath>

namespace mdgice::internal
{
  namespace
  {
    constexpr int stage_limit = 1000;

    /// Values by their name. The word "target" stands for the case's own.
    using Values = std::map<std::string, std::string>;

    /// The items of a stage. A piece that starts with a digit is what followed a comma in a number.
    std::vector<std::string> split_items(const std::string_view stage)
    {
      std::vector<std::string> items;
      for (const std::string_view piece : split(stage, ","))
        if (!items.empty() && !piece.empty() && piece[0] >= '0' && piece[0] <= '9')
          items.back().append(",").append(piece);
        else if (!trim(piece).empty())
          items.emplace_back(trim(piece));
      return items;
    }

    /// The stage with these values for its options, and its strategy's defaults for the others.
    Stage with_options(const Values &values)
    {
      const std::vector<StageOption> options = stage_options();
      const auto apply = [&](Stage stage)
      {
        for (const StageOption &option : options)
          if (const auto value = values.find(option.name); value != values.end())
            option.set(stage, value->second);
        return stage;
      };
      return apply(default_stage(apply(Stage()).solver.strategy));
    }

    /// Turns the text of Solver/Stages into stages.
    class StageList
    {
    public:
      StageList(std::string list_place, Values options, const Conditions &target,
                const int target_degree, std::vector<ConditionName> names)
          : list_place(std::move(list_place))
          , own_options(options)
          , options(std::move(options))
          , target(target)
          , target_degree(target_degree)
          , names(std::move(names))
      {
        entries.push_back({"", "Degree", Entry::Type::integer, "", "", {}, 1, 6});
        entries.push_back({"", "Steps", Entry::Type::integer, "", "", {}, 1, stage_limit});
        for (const Entry &entry : case_entries())
          for (const ConditionName &condition : this->names)
            if (entry.path() == condition.entry)
            {
              entries.push_back(entry);
              entries.back().name = condition.name;
            }
        for (const StageOption &option : stage_options())
          entries.push_back(solver_entry(option));
      }

      void add(const std::string_view text)
      {
        const std::string place = list_place + ", stage " + std::to_string(spellings.size() + 1);
        const Values values = read_values(text, place);
        if (values.empty())
          return;
        const int steps = values.count("Steps") > 0 ? std::stoi(values.at("Steps")) : 1;
        if (steps > 1 && stages.empty())
          throw InputError(place + ": Steps needs a stage before this one to start from.");
        if (static_cast<int>(stages.size()) + steps > stage_limit)
          throw InputError(place + ": this exceeds the limit of " + std::to_string(stage_limit) +
                           " stages.");

        const Stage last = next_stage(values);
        if (last.conditions.mach <= 1)
          throw InputError(place + ": the Mach number must be above 1.");
        const Conditions from = stages.empty() ? last.conditions : stages.back().conditions;
        for (int step = 1; step < steps; ++step)
        {
          Conditions &conditions = stages.emplace_back(last).conditions;
          for (const ConditionName &condition : names)
            conditions.*condition.member =
                from.*condition.member *
                std::pow(last.conditions.*condition.member / from.*condition.member,
                         static_cast<double>(step) / steps);
        }
        stages.push_back(last);
      }

      void require_target() const
      {
        for (const ConditionName &condition : names)
          if (!stages.empty() &&
              stages.back().conditions.*condition.member != target.*condition.member)
            throw InputError(list_place + ": the last stage is not at the case's own " +
                             condition.name + ". End with a stage that has \"" + condition.name +
                             " = target\".");
      }

      std::vector<Stage> stages;

      /// The one spelling of each listed stage.
      std::vector<std::string> spellings;

    private:
      const Entry &find(const std::string_view name, const std::string &place) const
      {
        std::vector<std::string> known;
        for (const Entry &entry : entries)
        {
          if (name_key(entry.name) == name_key(name))
            return entry;
          known.push_back(entry.name);
        }
        const std::string hint = suggestion(name, known);
        throw InputError(place + ": a stage has no " + quote(name) + "." +
                         (hint.empty() ? " It takes " + join(known) + "." : hint));
      }

      Values read_values(const std::string_view text, const std::string &place)
      {
        Values values;
        std::vector<std::string> spelling;
        for (const std::string_view item : split_items(text))
        {
          const std::vector<std::string_view> sides = split(item, "=");
          if (sides.size() != 2 || trim(sides[1]).empty())
            throw InputError(place + ": " + quote(item) +
                             " is not one \"name = value\". Put commas between values, and "
                             "semicolons between stages.");
          const Entry &entry = find(trim(sides[0]), place);
          const std::string value =
              name_key(sides[1]) == "target" && entry.name != "Steps"
                  ? "target"
                  : entry.canonical(trim(sides[1]), place + ": " + entry.name);
          if (values.emplace(entry.name, value).first->second != value)
            throw InputError(place + ": " + entry.name +
                             " is set twice. Put a semicolon between stages.");
          spelling.push_back(entry.name + " = " + value);
        }
        if (!spelling.empty())
          spellings.push_back(join(spelling));
        return values;
      }

      /// The last stage, with `values` changed.
      Stage next_stage(const Values &values)
      {
        for (const auto &[name, value] : values)
          if (value != "target")
            options[name] = value;
          else if (own_options.count(name) > 0)
            options[name] = own_options.at(name);
          else
            options.erase(name);

        Stage stage = with_options(options);
        if (const auto degree = values.find("Degree"); degree != values.end())
          stage.degree = degree->second == "target" ? target_degree : std::stoi(degree->second);
        else if (!stages.empty())
          stage.degree = stages.back().degree;

        stage.conditions = target;
        for (const ConditionName &condition : names)
          if (const auto text = options.find(condition.name); text != options.end())
          {
            const double value = condition.convert(parse_number(text->second, list_place));
            // A stage that spells out the case's own value is at the target exactly.
            constexpr double round_off = 1e-12;
            if (std::abs(value / target.*condition.member - 1) > round_off)
              stage.conditions.*condition.member = value;
          }
        // Cells that have shrunk to a thinner shock than the case's cannot be made to grow again.
        stage.conditions.reynolds = std::min(stage.conditions.reynolds, target.reynolds);
        return stage;
      }

      std::string list_place;

      /// The options that the Solver subsection gives, and all values in force by now.
      Values own_options;
      Values options;
      Conditions target;
      int target_degree;
      std::vector<ConditionName> names;
      std::vector<Entry> entries;
    };

    void read_degrees(Parameters &parameters, ContinuationSettings &settings)
    {
      settings.geometry_degree = parameters.integer("Solver/Geometry degree");
      parameters.set_default("Solver/Maximum degree", std::to_string(settings.maximum_degree));
      settings.maximum_degree = parameters.integer("Solver/Maximum degree");
      parameters.set_default(
          "Solver/Minimum degree",
          std::to_string(std::min(settings.minimum_degree, settings.maximum_degree)));
      settings.minimum_degree = parameters.integer("Solver/Minimum degree");
      if (settings.minimum_degree > settings.maximum_degree)
        parameters.refuse("Solver/Minimum degree", "exceeds the Maximum degree, " +
                                                       std::to_string(settings.maximum_degree) +
                                                       ". Change either.");
    }
  } // namespace

  ContinuationSettings read_solver_settings(Parameters &parameters, const Conditions &target,
                                            const std::vector<ConditionName> &names)
  {
    ContinuationSettings settings;
    settings.accuracy = parameters.number("Solver/Accuracy");
    read_degrees(parameters, settings);

    Values options;
    for (const StageOption &option : stage_options())
      if (const std::string value = parameters.text("Solver/" + option.name); !value.empty())
        options[option.name] = value;
    settings.base = with_options(options);
    settings.base.conditions = target;

    StageList list(parameters.place("Solver/Stages"), options, target, settings.maximum_degree,
                   names);
    const std::string text = parameters.text("Solver/Stages");
    for (const std::string_view stage : split(text, ";"))
      list.add(stage);
    list.require_target();
    settings.stages = list.stages;
    parameters.store("Solver/Stages", join(list.spellings, "; "));

    // A default that follows the strategy has one value only if all stages share that.
    if (std::all_of(list.stages.begin(), list.stages.end(),
                    [&](const Stage &stage)
                    { return stage.solver.strategy == settings.base.solver.strategy; }))
      for (const StageOption &option : stage_options())
        parameters.set_default("Solver/" + option.name, option.get(settings.base));
    return settings;
  }

  std::string stage_controls(const std::string &stages)
  {
    std::set<std::string> controls;
    for (const StageOption &option : stage_options())
      controls.insert(option.name);
    std::vector<std::string> kept;
    for (const std::string_view item : split(stages, ",;"))
      if (controls.count(std::string(trim(split(item, "=")[0]))) > 0)
        kept.emplace_back(trim(item));
    return join(kept);
  }
} // namespace mdgice::internal
