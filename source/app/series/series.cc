#include <mdgice/app/run/case_size.h>
#include <mdgice/app/run/output_folder.h>
#include <mdgice/app/series/series.h>
#include <mdgice/base/collectives.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/io/results.h>
#include <mdgice/io/trajectory_results.h>

#include <tbb/task_arena.h>

#include <algorithm>
#include <future>
#include <sstream>

namespace mdgice::internal
{
  namespace fs = std::filesystem;

  AnyCase make_row_case(std::vector<Assignment> assignments, const Row &row, const fs::path &file,
                        SharedFiles *files)
  {
    assignments.insert(assignments.end(), row.begin(), row.end());
    return make_case(assignments, file, files);
  }

  std::unique_ptr<Series> make_series(const std::vector<Assignment> &assignments,
                                      const CommandLine &command)
  {
    if (Parameters(assignments, command.case_file.string()).has("Flow/Trajectory file"))
      return make_trajectory(assignments, command);
    return command.sweeps.empty() ? nullptr : make_sweep(assignments, command);
  }

  std::set<fs::path> point_folders(const fs::path &folder)
  {
    std::set<fs::path> folders;
    std::error_code error;
    for (const auto &entry : fs::directory_iterator(folder, error))
      if (entry.path().filename().string().rfind("point-", 0) == 0)
        folders.insert(entry.path());
    return folders;
  }

  Series::Series(std::vector<std::optional<AnyCase>> cases, std::string parameters,
                 RunOptions options)
      : cases(std::move(cases))
      , parameters(std::move(parameters))
      , options(std::move(options))
  {
    for (std::size_t point = 0; point < this->cases.size(); ++point)
      if (this->cases[point])
        to_solve.push_back(point);
  }

  RunOptions Series::options_of(const std::size_t point) const
  {
    RunOptions own = options;
    own.folder /= point_folder(point);
    if (point > 0)
      own.restart_from.clear();
    return own;
  }

  void Series::introduce_point(const std::size_t point, const RunOptions &own) const
  {
    std::visit([&](const auto &point_case) { introduce_case(point_case, own); }, *cases[point]);
  }

  void Series::check_point(const std::size_t point) const
  {
    std::visit([&](const auto &point_case) { check_case(point_case, options_of(point)); },
               *cases[point]);
  }

  bool Series::solve()
  {
    const int n_cores = tbb::this_task_arena::max_concurrency();
    const int n_threads =
        count_threads(options) > 0 ? std::min(count_threads(options), n_cores) : n_cores;
    const std::optional<FolderLock> lock = lock_folder(options);
    check_folder();
    const int n_batches = plan_batches(n_threads);
    remove_other_points();
    if (is_first_rank())
      prepare_folder();
    is_interrupted(options);

    const auto solve_numbered = [&](const int number)
    {
      const auto start_of = [&](const int batch)
      { return to_solve.begin() + std::ptrdiff_t(to_solve.size()) * batch / n_batches; };
      try
      {
        solve_batch({start_of(number), start_of(number + 1)}, n_threads);
      }
      catch (...)
      {
        const std::lock_guard guard(mutex);
        has_thrown = true;
        throw;
      }
    };
    show_finished_points();
    n_running = n_batches;
    std::vector<std::future<void>> others;
    for (int number = 1; number < n_batches; ++number)
      others.push_back(std::async(std::launch::async, solve_numbered, number));
    solve_numbered(0);
    for (std::future<void> &other : others)
      other.get();
    // After an interruption, finished points may still wait behind unsolved ones.
    show_finished_points(true);
    return conclude();
  }

  /// Returns the number of batches. Throws InputError if a case does not fit the machine or its
  /// folder, and changes no file.
  int Series::plan_batches(const int n_threads) const
  {
    // A fresh start costs as much as this many starts from a neighbour, so a shorter batch loses
    // more than its thread gains.
    constexpr std::size_t shortest_fitted_batch = 2;
    constexpr std::size_t shortest_resolved_batch = 5;
    // Refinement may double a point's cells.
    constexpr double memory_margin = 2;

    const double memory = usable_memory();
    double most = n_threads;
    for (const std::size_t point : to_solve)
      std::visit(
          [&](const auto &point_case)
          {
            const double needed = check_size(point_case, memory, options.resources).memory;
            plan_start(case_as_stored(point_case, options_of(point)), options_of(point));
            const std::size_t shortest = point == 0 || !can_follow(point - 1, point) ? 1
                                         : point_case.geometry.fitting ? shortest_fitted_batch
                                                                       : shortest_resolved_batch;
            most = std::min({must_run_alone(point_case, options.resources) ? 1 : most,
                             double(to_solve.size()) / double(shortest),
                             memory / (memory_margin * needed)});
          },
          *cases[point]);
    return std::max(1, static_cast<int>(most));
  }

  /// Removes the results of an earlier series' points that this one lacks. Throws InputError unless
  /// the options allow that, or if this series reads any of them.
  void Series::remove_other_points() const
  {
    std::set<fs::path> folders = point_folders(options.folder);
    for (const std::size_t point : to_solve)
      folders.erase(options_of(point).folder);

    std::map<fs::path, FileNames> stale;
    for (const fs::path &folder : folders)
    {
      stale[folder] = files_written_by(read_record(folder / parameters_name));
      protect_files(folder, {}, stale[folder], parameters);
      if (!stale[folder].empty() && !options.overwrite)
        throw InputError("The folder " + quote(folder.string()) +
                         " holds a point that this run does not have. Choose another folder with "
                         "--output, or give --overwrite.");
    }
    barrier(options.resources.ranks);
    for (auto &[folder, names] : stale)
      if (std::error_code error; !names.empty() && is_first_rank())
      {
        names.insert(".lock");
        remove_results(folder, names);
        fs::remove(folder, error);
      }
  }

  void Series::solve_batch(const std::vector<std::size_t> &batch, const int n_threads)
  {
    std::optional<std::size_t> neighbour;
    std::unique_lock lock(mutex);
    for (const std::size_t point : batch)
    {
      if (has_thrown || is_interrupted(options))
        break;
      RunOptions own = options_of(point);
      std::ostringstream output;
      if (point != n_shown)
        own.screen = &output;
      // The threads of a batch that has ended go to the others.
      tbb::task_arena threads(n_threads / n_running);
      const bool is_alone = n_running == 1;
      lock.unlock();

      const auto solve = [&] { return solve_point(point, own, neighbour); };
      if (is_alone ? solve() : threads.execute(solve))
        neighbour = point;

      lock.lock();
      outputs[point] = output.str();
      show_finished_points();
    }
    --n_running;
  }

  /// Returns whether the point converged. The neighbour's mesh was made for other conditions, so
  /// after a failure the point is solved again from its own initial guess.
  bool Series::solve_point(const std::size_t point, RunOptions own,
                           const std::optional<std::size_t> neighbour)
  {
    introduce(point, own);
    const auto run = [&]
    {
      return std::visit([&](const auto &point_case) { return AnyRun(run_case(point_case, own)); },
                        *cases[point]);
    };
    const auto has_converged = [](const auto &result) { return result.assessment.is_accurate; };

    own.is_from_neighbour = neighbour && can_follow(*neighbour, point);
    if (own.is_from_neighbour)
      own.restart_from = options_of(*neighbour).folder;
    std::optional<AnyRun> finished = run();
    if (own.is_from_neighbour && !std::visit(has_converged, *finished) && !is_interrupted(own))
    {
      screen(own) << "\nSolving this point again, from the start.\n";
      own.restart_from.clear();
      own.restart = false;
      finished.emplace(run());
    }
    const std::lock_guard lock(mutex);
    record(point, *finished);
    return std::visit(has_converged, *finished);
  }

  void Series::show_finished_points(const bool passes_gaps)
  {
    for (; n_shown < cases.size(); ++n_shown)
      if (outputs.count(n_shown) > 0 || (!cases[n_shown] && !passes_gaps))
      {
        screen(options) << outputs[n_shown] << std::flush;
        show(n_shown);
      }
      else if (!passes_gaps)
        return;
  }
} // namespace mdgice::internal
