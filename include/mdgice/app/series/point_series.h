#pragma once

#include <mdgice/app/run/driver.h>

#include <mutex>

namespace mdgice::internal
{
  /// The points of a sweep or a trajectory, each with a folder of its own. A point starts from the
  /// last one that converged.
  ///
  /// A second thread makes one solve only about 1.5 times as fast, so with several threads the
  /// points are split into stretches that are solved side by side. Each stretch starts afresh.
  class PointSeries
  {
  public:
    PointSeries(RunOptions options, std::size_t n_points);
    virtual ~PointSeries() = default;

  protected:
    RunOptions options_of(std::size_t point) const;

    /// Marks a point as one to solve; call it in their order. Throws InputError if the case does
    /// not fit the machine or the point's folder, and changes no file.
    template <int dim>
    void admit(std::size_t point, const Case<dim> &point_case, bool can_follow_last);

    /// Removes the results of earlier points that were not admitted now. Throws InputError unless
    /// the options allow that, or if the case of `record` reads any of them.
    void clear_other_points(const std::string &record) const;

    /// Calls solve_point() for all that were admitted, unless it is interrupted, and show_point()
    /// for these and all others, in order. The screen gets all output in that order too.
    void solve_points();

    /// Returns whether the point converged. It may run beside other calls, and must hold
    /// `results_mutex` to touch what they share. A `neighbour` has converged.
    virtual bool solve_point(std::size_t point, const RunOptions &own,
                             std::optional<std::size_t> neighbour) = 0;

    /// Is called with `results_mutex` held.
    virtual void show_point(std::size_t /*point*/) {}

    RunOptions options;
    std::mutex results_mutex;

  private:
    struct Entry
    {
      bool is_admitted = false;
      bool is_done = false;

      /// What it has printed while an earlier point had the screen.
      std::string output;
    };

    int count_stretches(int n_threads) const;
    void solve_stretch(const std::vector<std::size_t> &stretch, int n_threads);
    void show_finished_points();

    std::vector<Entry> entries;
    std::vector<std::size_t> admitted;
    std::size_t n_shown = 0;

    /// What limits the number of stretches: the fewest points that are worth one, the bytes that a
    /// point may need, and whether any must have the process to itself.
    std::size_t shortest_stretch = 1;
    double point_memory = 0;
    bool must_run_alone = false;

    int n_running = 0;
    bool has_thrown = false;
  };

  /// Starts from the flow in the folder `neighbour`, unless that is empty. Its mesh was made for
  /// other conditions, so after a failure the case is solved again from its own initial guess.
  template <int dim>
  RunResult<dim> solve_from_neighbour(const Case<dim> &problem_case, RunOptions options,
                                      const std::filesystem::path &neighbour);
} // namespace mdgice::internal
