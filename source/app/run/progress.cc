#include <mdgice/app/run/progress.h>

#include <cmath>
#include <iomanip>
#include <sstream>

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
    using std::setprecision;
    using std::setw;
    if (!has_heading)
      stream << "\nstage iteration degree"
             << (is_gas ? "   Mach  Reynolds  residual    Stanton" : " viscosity  residual")
             << " seconds\n";
    has_heading = true;

    std::ostringstream row;
    row << setw(5) << report.stage << setw(10) << report.iteration << setw(7) << report.degree;
    if (is_gas)
      row << std::fixed << setprecision(2) << setw(7) << report.conditions.mach;
    const double reynolds = report.conditions.reynolds;
    row << std::scientific << setprecision(2) << setw(10) << (is_gas ? reynolds : 1 / reynolds)
        << setw(10) << report.residual << std::fixed;
    if (is_gas && std::isnan(report.stanton_number))
      row << setw(11) << "-";
    else if (is_gas)
      row << ' ' << setprecision(6) << setw(10) << report.stanton_number;
    row << setprecision(1) << setw(8) << seconds;

    erase_row();
    stream << row.str() << end << std::flush;
    open_row_length = end.empty() ? row.str().size() : 0;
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
