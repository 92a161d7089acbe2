#pragma once

#include <mdgice/aero/surface.h>
#include <mdgice/aero/verdict.h>
#include <mdgice/app/run_options.h>
#include <mdgice/base/errors.h>
#include <mdgice/io/files.h>
#include <mdgice/physics/models.h>
#include <mdgice/physics/quantities.h>
#include <mdgice/stages/stages.h>

namespace mdgice
{
  namespace internal
  {
    struct Assignment;
    struct CaseData;
  } // namespace internal

  /// The input of one solve, read and checked: what the program takes from a case file.
  ///
  ///     const mdgice::Case flight("sphere.prm", {"Flow/Mach number = 8"});
  ///     const mdgice::Result<2> result = mdgice::solve(flight);
  ///     if (result.status == mdgice::Status::converged)
  ///       std::cout << result.wall->stagnation->heat_flux << " W/m2\n";
  class Case
  {
  public:
    /// Each of the `entries` is "Subsection/Name = value", and overrides the file as --set does. If
    /// the file's name is empty, they are the whole case. It may choose any of the `models`. Throws
    /// InputError.
    explicit Case(const std::filesystem::path &file, const std::vector<std::string> &entries = {},
                  const Models &models = standard_models());

    /// For the command line, which has read the entries already.
    static Case from(const std::vector<internal::Assignment> &assignments,
                     const std::filesystem::path &file, const Models &models = standard_models());

    /// 2 for a plane or an axisymmetric flow, else 3.
    int dimension() const;

    const internal::CaseData &data() const { return *contents; }

  private:
    Case() = default;

    std::shared_ptr<const internal::CaseData> contents;
  };

  /// What a solve gave, and whether to believe it.
  template <int dim>
  struct Result
  {
    Status status = Status::not_converged;

    /// Unless converged: why, and a remedy.
    std::string reason;
    std::vector<Check> checks;

    /// Ways in which the flow lies outside the model. They leave the status alone.
    std::vector<std::string> warnings;

    /// For a gas: heating, pressure and loads, in SI units. A body from a file that does not face
    /// the flow along +x has been turned so that it does; the output files turn it back.
    std::optional<Surface<dim>> wall;

    /// The estimated relative error of the heating at the stagnation point.
    std::optional<double> error_estimate;

    /// The last valid state, in the solver's units. DealIISolution hands it to deal.II.
    Solution<dim> solution;

    /// Turns its fields at a point into density, velocity, pressure and so on, in SI units.
    Quantities<dim> quantities;

    /// For a gas: the equations to which the solution belongs.
    std::shared_ptr<const GasView<dim>> gas;

    std::vector<IterationReport> history;
  };

  /// Solves a case as the program does. A solve that fails returns its last valid state, with the
  /// reason. Throws InputError if the case has another dimension or does not fit in memory, or if
  /// the options cannot be met; and OutputError if a file cannot be written.
  template <int dim = 2>
  Result<dim> solve(const Case &input, const RunOptions &options = {});

  /// Makes every test that solve() makes before its first iteration, and writes no file.
  void check(const Case &input, const RunOptions &options = {});
} // namespace mdgice
