#pragma once

#include <mdgice/app/run/driver.h>

#include <mutex>

namespace mdgice::internal
{
  /// The entries in which one point of a series differs from the case file.
  using Row = std::vector<Assignment>;

  /// The case of `assignments`, overridden by a row. See make_case().
  AnyCase make_row_case(std::vector<Assignment> assignments, const Row &row,
                        const std::filesystem::path &file, SharedFiles *files = nullptr);

  /// A case for each row, solved in a folder of its own, starting from the last that converged.
  /// Sweeps and trajectories differ in where their rows come from, and in what they tabulate.
  ///
  /// A second thread makes one solve only about 1.5 times as fast, so with several threads the
  /// points are split into batches that are solved side by side. Each batch starts afresh.
  class Series
  {
  public:
    virtual ~Series() = default;

    /// Makes the tests that solve() makes before its first iteration, and writes no file.
    virtual void check() const = 0;

    /// Returns whether the whole series can be trusted.
    bool solve();

  protected:
    using AnyRun = std::variant<FinishedRun<2>, FinishedRun<3>>;

    /// A point without a case is skipped. The `parameters` name the files that the series reads.
    Series(std::vector<std::optional<AnyCase>> cases, std::string parameters, RunOptions options);

    /// Throws InputError unless the series may write its own files. It changes nothing.
    virtual void check_folder() const = 0;

    /// Is called on the first rank, once all folders are known to be free.
    virtual void prepare_folder() const {}

    virtual bool can_follow(std::size_t /*earlier*/, std::size_t /*point*/) const { return true; }

    /// Is called before a point is solved, with options that it may change.
    virtual void introduce(std::size_t point, RunOptions &own) const = 0;

    /// These are called for one point at a time: record() as each is solved, and show() in the
    /// points' order, for the skipped ones too.
    virtual void record(std::size_t point, const AnyRun &finished) = 0;
    virtual void show(std::size_t /*point*/) const {}

    /// Reports on all points, and returns what solve() does.
    virtual bool conclude() = 0;

    void introduce_point(std::size_t point, const RunOptions &own) const;
    void check_point(std::size_t point) const;
    bool is_first_rank() const { return options.resources.ranks.rank() == 0; }

    const std::vector<std::optional<AnyCase>> cases;
    const std::string parameters;
    const RunOptions options;

    /// The points that have a case.
    std::vector<std::size_t> to_solve;

  private:
    RunOptions options_of(std::size_t point) const;
    int plan_batches(int n_threads) const;
    void remove_other_points() const;
    void solve_batch(const std::vector<std::size_t> &batch, int n_threads);
    bool solve_point(std::size_t point, RunOptions own, std::optional<std::size_t> neighbour);
    void show_finished_points(bool passes_gaps = false);

    /// Guards what follows, and what record() and show() use.
    std::mutex mutex;

    /// What each finished point printed while an earlier one had the screen.
    std::map<std::size_t, std::string> outputs;
    std::size_t n_shown = 0;
    int n_running = 0;
    bool has_thrown = false;
  };

  /// A row for each value of the command's sweeps. Throws InputError.
  std::unique_ptr<Series> make_sweep(const std::vector<Assignment> &assignments,
                                     const CommandLine &command);

  /// The rows of the Flow/Trajectory file. Throws InputError.
  std::unique_ptr<Series> make_trajectory(const std::vector<Assignment> &assignments,
                                          const CommandLine &command);

  /// The trajectory or the sweep that a command asks for, or null for a single case.
  std::unique_ptr<Series> make_series(const std::vector<Assignment> &assignments,
                                      const CommandLine &command);

  /// The folders in which a series has left points.
  std::set<std::filesystem::path> point_folders(const std::filesystem::path &folder);
} // namespace mdgice::internal
