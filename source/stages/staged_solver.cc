#include <mdgice/stages/staged_solver.h>

namespace mdgice::internal
{
  void save_history(const std::vector<IterationReport> &history, Record &record)
  {
    std::vector<double> &table = record.numbers["history"];
    for (const IterationReport &row : history)
      table.insert(table.end(),
                   {double(row.iteration), double(row.stage), double(row.degree),
                    row.conditions.mach, row.conditions.reynolds, row.conditions.wall_temperature,
                    row.residual, row.step_length, double(row.factorisations), row.minimum_jacobian,
                    row.stanton_number});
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
} // namespace mdgice::internal
