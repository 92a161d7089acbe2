#include <mdgice/app/run/case_size.h>
#include <mdgice/app/run/output_folder.h>
#include <mdgice/app/series/point_series.h>
#include <mdgice/base/collectives.h>
#include <mdgice/base/text.h>
#include <mdgice/io/results.h>
#include <mdgice/io/trajectory_results.h>

#include <tbb/task_arena.h>

#include <algorithm>
#include <future>
#include <iostream>
#include <sstream>

namespace mdgice::internal
{
  namespace
  {
    /// A fresh start costs as much as this many starts from a neighbour. A shorter stretch loses
    /// more by it than the thread gains.
    constexpr std::size_t fitted_start_cost = 2;
    constexpr std::size_t resolved_start_cost = 5;

    /// MUMPS cannot work on two systems at once.
    bool uses_mumps(const ContinuationSettings &settings, const Resources &resources)
    {
      const auto asks_for_it = [](const Stage &stage)
      { return stage.solver.linear_solver == LinearSolverKind::mumps; };
      return resources.ranks.size() > 1 || !resources.scratch_folder.empty() ||
             asks_for_it(settings.base) ||
             std::any_of(settings.stages.begin(), settings.stages.end(), asks_for_it);
    }
  } // namespace

  PointSeries::PointSeries(RunOptions options, const std::size_t n_points)
      : options(std::move(options))
      , entries(n_points)
  {
  }

  RunOptions PointSeries::options_of(const std::size_t point) const
  {
    RunOptions own = options;
    own.folder /= point_folder(point);
    if (point > 0)
      own.restart_from.clear();
    return own;
  }

  template <int dim>
  void PointSeries::admit(const std::size_t point, const Case<dim> &point_case,
                          const bool can_follow_last)
  {
    point_memory =
        std::max(point_memory, check_size(point_case, usable_memory(), options.resources).memory);
    plan_start(case_as_stored(point_case, options_of(point)), options_of(point));
    entries[point].is_admitted = true;
    admitted.push_back(point);
    if (can_follow_last)
      shortest_stretch = std::max(
          shortest_stretch, point_case.geometry.fitting ? fitted_start_cost : resolved_start_cost);
    // A solid may refine its grid until it fills the memory.
    if (dim == 3 || uses_mumps(point_case.settings, options.resources))
      must_run_alone = true;
  }

  void PointSeries::clear_other_points(const std::string &record) const
  {
    std::set<std::filesystem::path> folders;
    std::error_code error;
    for (const auto &entry : std::filesystem::directory_iterator(options.folder, error))
      if (entry.path().filename().string().rfind("point-", 0) == 0)
        folders.insert(entry.path());
    for (const std::size_t point : admitted)
      folders.erase(options_of(point).folder);

    std::map<std::filesystem::path, FileNames> stale;
    for (const std::filesystem::path &folder : folders)
    {
      stale[folder] = files_written_by(read_record(folder / parameters_name));
      protect_files(folder, {}, stale[folder], record);
      if (!stale[folder].empty() && !options.overwrite)
        throw InputError("The folder " + quote(folder.string()) +
                         " holds a point that this run does not have. Choose another folder with "
                         "--output, or give --overwrite.");
    }
    barrier(options.resources.ranks);
    for (auto &[folder, names] : stale)
      if (!names.empty() && options.resources.ranks.rank() == 0)
      {
        names.insert(".lock");
        remove_results(folder, names);
        std::filesystem::remove(folder, error);
      }
  }

  int PointSeries::count_stretches(const int n_threads) const
  {
    if (must_run_alone)
      return 1;
    // Refinement may double a point's cells.
    constexpr double memory_margin = 2;
    const std::size_t worthwhile = admitted.size() / shortest_stretch;
    const double most = std::min(
        {double(n_threads), double(worthwhile), usable_memory() / (memory_margin * point_memory)});
    return std::max(1, static_cast<int>(most));
  }

  void PointSeries::solve_points()
  {
    is_interrupted(options);
    const int n_cores = tbb::this_task_arena::max_concurrency();
    const int n_threads =
        count_threads(options) > 0 ? std::min(count_threads(options), n_cores) : n_cores;
    const int n_stretches = count_stretches(n_threads);
    const auto solve = [&](const int number)
    {
      const auto start_of = [&](const int which)
      { return admitted.begin() + std::ptrdiff_t(admitted.size()) * which / n_stretches; };
      try
      {
        solve_stretch({start_of(number), start_of(number + 1)}, n_threads);
      }
      catch (...)
      {
        const std::lock_guard lock(results_mutex);
        has_thrown = true;
        throw;
      }
    };

    show_finished_points();
    n_running = n_stretches;
    std::vector<std::future<void>> others;
    for (int number = 1; number < n_stretches; ++number)
      others.push_back(std::async(std::launch::async, solve, number));
    solve(0);
    for (std::future<void> &other : others)
      other.get();

    // An interruption leaves gaps, behind which finished points still wait for the screen.
    for (; n_shown < entries.size(); ++n_shown)
      if (entries[n_shown].is_done)
      {
        std::cout << entries[n_shown].output;
        show_point(n_shown);
      }
  }

  void PointSeries::solve_stretch(const std::vector<std::size_t> &stretch, const int n_threads)
  {
    std::optional<std::size_t> neighbour;
    std::unique_lock lock(results_mutex);
    for (const std::size_t point : stretch)
    {
      if (has_thrown || is_interrupted(options))
        break;
      RunOptions own = options_of(point);
      std::ostringstream output;
      if (point != n_shown)
        own.screen = &output;
      // The threads of a stretch that has ended go to the others.
      tbb::task_arena threads(n_threads / n_running);
      const bool is_alone = n_running == 1;
      lock.unlock();

      const auto solve = [&] { return solve_point(point, own, neighbour); };
      if (is_alone ? solve() : threads.execute(solve))
        neighbour = point;

      lock.lock();
      entries[point].is_done = true;
      entries[point].output = output.str();
      show_finished_points();
    }
    --n_running;
  }

  void PointSeries::show_finished_points()
  {
    for (; n_shown < entries.size() && (entries[n_shown].is_done || !entries[n_shown].is_admitted);
         ++n_shown)
    {
      std::cout << entries[n_shown].output << std::flush;
      show_point(n_shown);
    }
  }

  template void PointSeries::admit(std::size_t, const Case<2> &, bool);
  template void PointSeries::admit(std::size_t, const Case<3> &, bool);

  template <int dim>
  RunResult<dim> solve_from_neighbour(const Case<dim> &problem_case, RunOptions options,
                                      const std::filesystem::path &neighbour)
  {
    if (neighbour.empty())
      return solve_case(problem_case, options);
    options.restart_from = neighbour;
    options.is_from_neighbour = true;
    RunResult<dim> result = solve_case(problem_case, options);
    if (result.assessment.status == Status::converged || is_interrupted(options))
      return result;
    screen(options) << "\nSolving this point again, from the start.\n";
    options.restart_from.clear();
    options.restart = false;
    return solve_case(problem_case, options);
  }

  template RunResult<2> solve_from_neighbour(const Case<2> &, RunOptions,
                                             const std::filesystem::path &);
  template RunResult<3> solve_from_neighbour(const Case<3> &, RunOptions,
                                             const std::filesystem::path &);
} // namespace mdgice::internal
