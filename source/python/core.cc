// The compiled half of the Python module. mdgice/__init__.py has the interface for users.

#include "host_process.h"

#include <mdgice/app/run/case_size.h>
#include <mdgice/app/run/driver.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/parallel.h>
#include <mdgice/base/version.h>
#include <mdgice/io/results.h>

#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include <mutex>
#include <sstream>

namespace
{
  using namespace mdgice;
  using namespace mdgice::internal;
  namespace py = pybind11;

  /// A message may quote a file name that is not UTF-8.
  py::object decoded(const std::string &text)
  {
    return py::bytes(text).attr("decode")("utf-8", "replace");
  }

  /// What a solve, which runs without the interpreter's lock, needs of Python between iterations.
  class Interpreter
  {
  public:
    /// Prints the progress so far, and runs Python's signal handlers. Returns whether either has
    /// raised an exception, such as KeyboardInterrupt.
    bool poll()
    {
      const ForkGuard pause(false);
      const py::gil_scoped_acquire lock;
      try
      {
        if (const std::string text = screen.str(); !text.empty())
        {
          screen.str("");
          py::print(decoded(text), py::arg("end") = "", py::arg("flush") = true);
        }
        if (PyErr_CheckSignals() != 0)
          throw py::error_already_set();
      }
      catch (const py::error_already_set &)
      {
        raised = std::current_exception();
      }
      return raised != nullptr;
    }

    void raise_if_interrupted()
    {
      if (poll())
        std::rethrow_exception(raised);
    }

    std::ostringstream screen;

  private:
    std::exception_ptr raised;
  };

  /// Makes the Python threads whose cases cannot run side by side take turns.
  std::unique_lock<std::timed_mutex> wait_for_turn(Interpreter &interpreter)
  {
    static std::timed_mutex process;
    std::unique_lock turn(process, std::defer_lock);
    while (!turn.try_lock_for(std::chrono::milliseconds(100)))
      interpreter.raise_if_interrupted();
    return turn;
  }

  struct Outputs
  {
    std::string summary;
    NamedTables tables;
  };

  template <int dim>
  Outputs solve_one(const Case<dim> &problem_case, const RunOptions &options,
                    Interpreter &interpreter)
  {
    introduce_case(problem_case, options);
    std::unique_lock<std::timed_mutex> turn;
    if (must_run_alone(problem_case, options.resources))
    {
      turn = wait_for_turn(interpreter);
      static std::once_flag mpi;
      std::call_once(mpi, start_mpi_without_traces);
    }
    interpreter.raise_if_interrupted();
    const FinishedRun<dim> finished = run_case(problem_case, options);
    interpreter.raise_if_interrupted();
    return {summary_json(finished.run, finished.assessment),
            result_tables(finished.run, finished.assessment)};
  }

  AnyCase read_case(const std::string &file, const std::vector<std::string> &entries)
  {
    std::vector<Assignment> assignments;
    if (!file.empty())
      assignments = read_case_file(file);
    for (const std::string &entry : entries)
      assignments.push_back(read_argument("the entry", entry));
    const std::string name = file.empty() ? "case" : file;
    const std::string trajectory = "Flow/Trajectory file";
    if (const Parameters given(assignments, name); given.has(trajectory))
      given.refuse(trajectory, "makes many cases. Run the trajectory with the program mdgice, or "
                               "call solve() for each point, with its Flow/Altitude and "
                               "Flow/Velocity.");
    return make_case(assignments, name);
  }

  py::dict columns_of(const Table &table)
  {
    py::dict columns;
    for (int column = 0; column < table.rows.cols(); ++column)
      columns[decoded(table.columns[column].name)] =
          py::array_t<double>(table.rows.rows(), table.rows.col(column).data());
    return columns;
  }

  py::tuple solve(const std::string &file, const std::vector<std::string> &entries,
                  const std::string &output, const bool overwrite, const bool restart,
                  const std::string &restart_from, const int threads, const bool progress)
  {
    Interpreter interpreter;
    RunOptions options;
    options.folder = output;
    options.overwrite = overwrite;
    options.restart = restart;
    options.restart_from = restart_from;
    options.threads = threads;
    options.show_progress = progress;
    options.screen = &interpreter.screen;
    options.should_stop = [&] { return interpreter.poll(); };

    Outputs outputs;
    {
      const py::gil_scoped_release unlocked;
      const ForkGuard guard(true);
      const ThreadLimit limit(threads);
      claim_blas_buffer();
      outputs = std::visit([&](const auto &own) { return solve_one(own, options, interpreter); },
                           read_case(file, entries));
    }
    py::dict tables;
    for (const auto &[name, table] : outputs.tables)
      tables[decoded(name)] = columns_of(table);
    return py::make_tuple(outputs.summary, tables);
  }

  void set_error(const char *type, const std::exception &error)
  {
    PyErr_SetObject(py::module_::import("mdgice").attr(type).ptr(), decoded(error.what()).ptr());
  }

  void translate_exception(std::exception_ptr thrown)
  {
    try
    {
      std::rethrow_exception(std::move(thrown));
    }
    catch (const InputError &error)
    {
      set_error("InputError", error);
    }
    catch (const SolverError &error)
    {
      set_error("SolverError", error);
    }
    catch (const OutputError &error)
    {
      set_error("OutputError", error);
    }
  }
} // namespace

PYBIND11_MODULE(_core, module)
{
  module.attr("version") = version();
  module.def("solve", &solve, "Returns the text of summary.json, and the tables by name.");
  py::register_local_exception_translator(translate_exception);
}
