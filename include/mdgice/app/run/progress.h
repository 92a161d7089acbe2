#pragma once

#include <mdgice/stages/stages.h>

#include <iosfwd>

namespace mdgice::internal
{
  /// A table with a row per stage, which shows a solve as it goes.
  class Progress
  {
  public:
    /// How it shows the iterations within a stage.
    enum class Style
    {
      /// Each overwrites the last.
      terminal,

      /// One gets a row when there has been none for a while.
      log,

      /// Each gets a row.
      verbose
    };

    Progress(std::ostream &stream, Style style, bool is_gas);

    /// Erases a row that was to be overwritten.
    ~Progress();

    void show_iteration(const IterationReport &report, double seconds);
    void show_stage(const IterationReport &last, bool accepted, double seconds);

  private:
    void write_row(const IterationReport &report, double seconds, const std::string &end);
    void erase_row();

    std::ostream &stream;
    Style style;
    bool is_gas;
    bool has_heading = false;
    std::size_t open_row_length = 0;
    double last_row_seconds = 0;
  };
} // namespace mdgice::internal
