#include <mdgice/app/run/progress.h>

#include <fmt/core.h>

#include <cmath>
#include <ostream>

namespace mdgice::internal
{
  Progress::Progress(std::ostream &stream, const Style style, const bool is_gas)
      : stream(stream)
      , style(style)
      , is_gas(is_gas)
  {
  }

  Progress::~Progress()
  {
    erase_row();
  }

  void Progress::show_iteration(const IterationReport &report, const double seconds)
  {
    constexpr double log_interval = 10;
    if (style == Style::terminal)
      write_row(report, seconds, "");
    else if (style == Style::verbose || !has_heading || seconds >= last_row_seconds + log_interval)
      write_row(report, seconds, " ...\n");
  }

  void Progress::show_stage(const IterationReport &last, const bool accepted, const double seconds)
  {
    write_row(last, seconds, accepted ? "\n" : " undone\n");
  }

  void Progress::write_row(const IterationReport &report, const double seconds,
                           const std::string &end)
  {
    if (!has_heading)
      stream << "\nstage iteration degree"
             << (is_gas ? "   Mach  Reynolds  residual    Stanton" : " viscosity  residual")
             << " seconds\n";
    has_heading = true;

    const Conditions &conditions = report.conditions;
    std::string row = fmt::format("{:5}{:10}{:7}", report.stage, report.iteration, report.degree);
    if (is_gas)
      row += fmt::format(
          "{:7.2f}{:10.2e}{:10.2e} {:>10}", conditions.mach, conditions.reynolds, report.residual,
          std::isnan(report.stanton_number) ? "-" : fmt::format("{:.6f}", report.stanton_number));
    else
      row += fmt::format("{:10.2e}{:10.2e}", 1 / conditions.reynolds, report.residual);
    row += fmt::format("{:8.1f}", seconds);

    erase_row();
    stream << row << end << std::flush;
    open_row_length = end.empty() ? row.size() : 0;
    last_row_seconds = seconds;
  }

  void Progress::erase_row()
  {
    // Spaces work on every terminal. The extra ones cover an echoed ^C.
    if (open_row_length > 0)
      stream << '\r' << std::string(open_row_length + 4, ' ') << '\r';
    open_row_length = 0;
  }
} // namespace mdgice::internal
