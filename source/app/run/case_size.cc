#include <mdgice/app/run/case_size.h>
#include <mdgice/base/collectives.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/nonlinear/cost_estimate.h>
#include <mdgice/nonlinear/pseudo_time.h>

#include <fmt/core.h>

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace mdgice::internal
{
  namespace
  {
    /// The lowest limit of a control group and those above it, in either version of their layout.
    double control_group_limit(std::filesystem::path group, double limit)
    {
      while (true)
      {
        for (const auto &[root, name] : {std::pair("/sys/fs/cgroup", "memory.max"),
                                         {"/sys/fs/cgroup/memory", "memory.limit_in_bytes"}})
          if (double bytes = 0; std::ifstream(root / group / name) >> bytes)
            limit = std::min(limit, bytes);
        if (group.empty())
          return limit;
        group = group.parent_path();
      }
    }

    std::string memory_text(const double bytes)
    {
      return bytes < 1e9 ? fmt::format("{} MB", std::lround(bytes / 1e6))
                         : fmt::format("{:g} GB", std::round(bytes / 1e8) / 10);
    }

    std::string work_text(const double operations)
    {
      const double tflop = operations / 1e12;
      return tflop < 100 ? fmt::format("{:.3g} Tflop", tflop) : fmt::format("{:.0f} Tflop", tflop);
    }

    int highest_degree(const ContinuationSettings &settings)
    {
      int degree = settings.stages.empty() ? settings.maximum_degree : 1;
      for (const Stage &stage : settings.stages)
        degree = std::max(degree, stage.degree);
      return degree;
    }

    std::string memory_line(const double needed, const double memory, const Ranks &ranks)
    {
      return "Memory      about " + memory_text(needed) +
             (ranks.size() > 1
                  ? " on each of " + std::to_string(ranks.size()) + " ranks, and a machine has "
                  : " of ") +
             memory_text(memory);
    }

    /// Returns the line that states the space, if the disk has it.
    std::string check_scratch(const double bytes, const Resources &resources)
    {
      const double needed = bytes * resources.ranks.size_on_machine();
      const auto room =
          static_cast<double>(std::filesystem::space(resources.scratch_folder).available);
      if (needed > room)
        throw InputError("--scratch " + resources.scratch_folder + ": the factor needs about " +
                         memory_text(needed) + ", and the disk has " + memory_text(room) +
                         " free. Make room, or choose another disk.");
      return "Scratch     about " + memory_text(bytes) +
             (resources.ranks.size() > 1 ? " for each rank" : "");
    }
  } // namespace

  double usable_memory()
  {
    double memory =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      memory = std::min(memory, static_cast<double>(limit.rlim_cur));

    // Each line is "number:controllers:path".
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);)
      if (const auto parts = split(line, ":");
          parts.size() == 3 && (parts[1].empty() || parts[1] == "memory"))
        memory = control_group_limit(std::filesystem::path(parts[2]).relative_path(), memory);
    return memory;
  }

  template <int dim>
  CaseSize check_size(const Case<dim> &problem_case, const double memory,
                      const Resources &resources)
  {
    const Ranks &ranks = resources.ranks;
    const int degree = highest_degree(problem_case.settings);
    const std::optional<ShockCapturing> &capturing = problem_case.geometry.capturing;
    const auto n_cells =
        capturing ? long(capturing->most_cells()) : long(problem_case.geometry.domain.cells.size());
    const bool is_galerkin = problem_case.geometry.fitting || capturing;
    const int n_fields = problem_case.n_fields;
    long cell_unknowns = n_fields;
    for (int d = 1; d <= dim; ++d)
      cell_unknowns = cell_unknowns * (degree + d) / d;

    std::string work;
    const auto require = [&](const double bytes, const std::string &qualifier)
    {
      if (bytes > memory)
        throw InputError(fmt::format(
            "{}: {} cells of degree {} need {} {} of memory, and there is {}. Use fewer cells, or "
            "a lower {}; or more machines{}.{}",
            problem_case.file.string(), n_cells, degree, qualifier, memory_text(bytes),
            memory_text(memory),
            problem_case.settings.stages.empty() ? "Solver/Maximum degree"
                                                 : "Degree in Solver/Stages",
            is_galerkin ? "" : ", or --scratch", work.empty() ? "" : " The work is " + work + "."));
    };

    const auto size_line = [&](const long n_unknowns)
    {
      return fmt::format("Size        {}{} cells, {} unknowns at degree {}",
                         capturing ? "up to " : "", n_cells, n_unknowns, degree);
    };
    if (is_galerkin)
    {
      const double needed = galerkin_memory<dim>(n_cells, n_fields, degree, ranks);
      require(needed * ranks.size_on_machine(), "about");
      CaseSize size = {needed,
                       {size_line(n_cells * cell_unknowns), memory_line(needed, memory, ranks)}};
      // Only the direct solver's factor goes there, which is less than the memory at degree 1.
      if (!resources.scratch_folder.empty())
        size.lines.push_back(
            check_scratch(galerkin_memory<dim>(n_cells, n_fields, 1, ranks), resources));
      return size;
    }

    // The factor holds at least a triangle of each cell's own block. Testing that first keeps a
    // mesh that is far too large away from the symbolic factorisation.
    const double least = static_cast<double>(n_cells * cell_unknowns * cell_unknowns) *
                         sizeof(double) / 2 * ranks.size_on_machine() / ranks.size();
    // A scratch folder takes most of the factor out of the memory.
    constexpr double fraction_in_memory = 0.25;
    require(resources.scratch_folder.empty() ? least : fraction_in_memory * least, "over");
    const Mesh<dim> mesh(problem_case.geometry.domain, problem_case.settings.geometry_degree);
    const Cost cost = estimate_cost(mesh, degree, n_fields, resources);
    const double needed = maximum(ranks, cost.memory);
    if (dim == 3 && ranks.size() == 1)
      work = "about " + work_text(cost.operations) + " in a factorisation";
    require(needed * ranks.size_on_machine(), "about");
    std::vector<std::string> lines = {
        size_line(n_cells * cell_unknowns + long(dim) * mesh.n_nodes()),
        memory_line(needed, memory, ranks)};
    // All ranks take part in the maximum, also those without a scratch folder.
    if (const double disk = maximum(ranks, cost.disk); !resources.scratch_folder.empty())
      lines.push_back(check_scratch(disk, resources));
    if (!work.empty())
      lines.push_back("Work        " + work);
    return {needed, lines};
  }

  template <int dim>
  bool must_run_alone(const Case<dim> &problem_case, const Resources &resources)
  {
    const ContinuationSettings &settings = problem_case.settings;
    const auto uses_mumps = [](const Stage &stage)
    { return stage.solver.linear_solver == LinearSolverKind::mumps; };
    return dim == 3 || resources.ranks.size() > 1 || !resources.scratch_folder.empty() ||
           uses_mumps(settings.base) ||
           std::any_of(settings.stages.begin(), settings.stages.end(), uses_mumps);
  }

  template bool must_run_alone(const Case<2> &, const Resources &);
  template bool must_run_alone(const Case<3> &, const Resources &);
  template CaseSize check_size(const Case<2> &, double, const Resources &);
  template CaseSize check_size(const Case<3> &, double, const Resources &);
} // namespace mdgice::internal
