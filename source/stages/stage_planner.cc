#include <mdgice/base/errors.h>
#include <mdgice/stages/stage_planner.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    class ListedPlanner : public StagePlanner
    {
    public:
      explicit ListedPlanner(std::vector<Stage> stages)
          : stages(std::move(stages))
      {
      }

      Stage first(const std::optional<Stage> & /*last_accepted*/) override { return stages[0]; }

      Stage take_over(const Stage & /*reached*/, const int n_stages) override
      {
        n_done = std::clamp<std::size_t>(n_stages, 1, stages.size()) - 1;
        return stages[n_done];
      }

      Decision review(const Stage & /*solved*/, const StageResult &result,
                      const std::optional<Stage> & /*last_accepted*/) override
      {
        if (++n_done < stages.size())
          return {true, stages[n_done], {}};
        if (result.status == SolveStatus::iteration_limit)
          return {true, {}, "the residual was still falling; give the last stage more Iterations"};
        if (result.status == SolveStatus::stalled && result.residuals.empty())
          return {true, {}, "no step lowered the residual; reach the target in more stages"};
        return {};
      }

      void save(Record &record) const override { record.numbers["stages done"] = {double(n_done)}; }
      void load(const Record &record) override { n_done = record.integer("stages done"); }

    private:
      std::vector<Stage> stages;
      std::size_t n_done = 0;
    };
  } // namespace

  std::unique_ptr<StagePlanner> make_listed_planner(std::vector<Stage> stages)
  {
    return std::make_unique<ListedPlanner>(std::move(stages));
  }

  bool same_conditions(const Conditions &first, const Conditions &second)
  {
    constexpr double round_off = 1e-12;
    const auto close = [](const double a, const double b)
    { return std::abs(a / b - 1) < round_off; };
    return close(first.mach, second.mach) && close(first.reynolds, second.reynolds) &&
           close(first.wall_temperature, second.wall_temperature);
  }

  void save_stage(const Stage &stage, const std::string &prefix, Record &record)
  {
    const Conditions &at = stage.conditions;
    record.numbers[prefix + "conditions"] = {at.mach, at.reynolds, at.wall_temperature};
    record.numbers[prefix + "degree"] = {double(stage.degree)};
    for (const StageOption &option : stage_options())
      record.texts[prefix + option.name] = option.get(stage);
  }

  /// An option that the record does not know is newer than it, and keeps its default.
  Stage load_stage(const std::string &prefix, const Record &record)
  {
    Stage stage;
    const std::vector<double> &at = record.list(prefix + "conditions", 3);
    stage.conditions = {at[0], at[1], at[2]};
    stage.degree = record.integer(prefix + "degree");
    for (const StageOption &option : stage_options())
      if (const auto entry = record.texts.find(prefix + option.name); entry != record.texts.end())
        option.set(stage, entry->second);
    return stage;
  }
} // namespace mdgice::internal
