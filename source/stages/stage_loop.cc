#include <mdgice/base/errors.h>
#include <mdgice/stages/guide.h>
#include <mdgice/stages/stage_loop.h>

namespace mdgice::internal
{
  namespace
  {
    void save_history(const std::vector<IterationReport> &history, Record &record)
    {
      std::vector<double> &table = record.numbers["history"];
      for (const IterationReport &row : history)
        table.insert(table.end(),
                     {double(row.iteration), double(row.stage), double(row.degree),
                      row.conditions.mach, row.conditions.reynolds, row.conditions.wall_temperature,
                      row.residual, row.step_length, double(row.factorisations),
                      row.minimum_jacobian, row.stanton_number});
    }

    std::vector<IterationReport> load_history(const Record &record)
    {
      constexpr std::size_t report_size = 11;
      const std::vector<double> &table = record.list("history");
      std::vector<IterationReport> history;
      for (std::size_t first = 0; first + report_size <= table.size(); first += report_size)
      {
        const double *row = &table[first];
        history.push_back({int(row[0]),
                           int(row[1]),
                           int(row[2]),
                           {row[3], row[4], row[5]},
                           row[6],
                           row[7],
                           int(row[8]),
                           row[9],
                           row[10]});
      }
      return history;
    }
  } // namespace

  template <int dim>
  StageLoop<dim>::StageLoop(std::shared_ptr<Guide<dim>> started)
      : guide(std::move(started))
  {
  }

  template <int dim>
  StageLoop<dim>::StageLoop(std::shared_ptr<Guide<dim>> unstarted, Solution<dim> stored,
                            const Record &record)
      : guide(std::move(unstarted))
  {
    if (!guide->load(std::move(stored), record))
      return;
    reports = load_history(record);
    n_stages = record.integer("stages");
    if (record.texts.count("failure") != 0)
      failure = record.texts.at("failure");
  }

  template <int dim>
  Record StageLoop<dim>::save() const
  {
    Record record;
    record.numbers["stages"] = {double(n_stages)};
    if (!failure.empty())
      record.texts["failure"] = failure;
    save_history(reports, record);
    guide->save(record);
    return record;
  }

  template <int dim>
  const Solution<dim> &StageLoop<dim>::solution() const
  {
    return guide->solution();
  }

  template <int dim>
  const Stage &StageLoop<dim>::stage() const
  {
    return guide->stage();
  }

  template <int dim>
  Outcome StageLoop<dim>::run(Observer &observer)
  {
    Outcome outcome;
    try
    {
      outcome.status = solve_stages(observer);
      outcome.reason = failure;
    }
    catch (const SolverError &error)
    {
      outcome.reason = location() + error.what() + '.';
    }
    guide->conclude(outcome);
    return outcome;
  }

  template <int dim>
  Outcome::Status StageLoop<dim>::solve_stages(Observer &observer)
  {
    const auto report = [&](const std::size_t iteration, const StepReport &step) -> IterationReport
    {
      return {static_cast<int>(iteration),
              n_stages,
              stage().degree,
              stage().conditions,
              step.residual,
              step.step_length,
              step.factorisations,
              step.minimum_jacobian,
              guide->stanton_number()};
    };
    const auto record_step = [&](const StepReport &step)
    { return observer.iteration_done(reports.emplace_back(report(reports.size() + 1, step))); };

    while (failure.empty())
    {
      if (!guide->is_in_stage())
      {
        if (!guide->begin_stage())
          return Outcome::Status::converged;
        ++n_stages;
      }
      if (!guide->solve_stage(record_step))
        return Outcome::Status::interrupted;

      const bool has_steps = !reports.empty() && reports.back().stage == n_stages;
      const IterationReport last = has_steps ? reports.back() : report(reports.size(), {});
      const std::string where = location();
      const StageReview review = guide->review_stage(reports);
      if (!review.failure.empty())
        failure = where + review.failure + '.';
      observer.stage_done(last, review.accepted);
    }
    return Outcome::Status::not_converged;
  }

  template <int dim>
  std::string StageLoop<dim>::location() const
  {
    return "in stage " + std::to_string(n_stages) + " (" + guide->describe_conditions() +
           ", degree " + std::to_string(stage().degree) + ") ";
  }

  template class StageLoop<2>;
  template class StageLoop<3>;
} // namespace mdgice::internal
