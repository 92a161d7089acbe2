#pragma once

#include <mdgice/aero/problem.h>
#include <mdgice/app/input/geometry/geometry.h>
#include <mdgice/app/input/transition.h>
#include <mdgice/problems/run.h>

namespace mdgice::internal
{
  /// A case file, checked and turned into what the solver and the output take.
  template <int dim>
  struct Case
  {
    std::string name;

    /// The file that it was read from.
    std::filesystem::path file;

    /// The text of parameters.prm, which also tells one case from another.
    std::string parameters;

    /// Lines for the screen.
    std::vector<std::string> description;
    std::vector<std::string> warnings;

    std::shared_ptr<const Problem<dim>> problem;
    int n_fields = 0;
    bool is_gas = false;
    Geometry<dim> geometry;
    ContinuationSettings settings;

    /// Reads the case again with one more entry, such as "Gas/Model=perfect". Nothing if that
    /// case has another dimension.
    std::function<std::optional<Case>(const std::string &)> with_entry;

    /// Whether the program chose these, so that a restart keeps its checkpoint's.
    bool has_automatic_shock = false;
    bool has_automatic_gas = false;

    /// Whether it has its checkpoint's shock, whatever the entry says.
    bool has_stored_shock = false;

    std::optional<Transition> transition;

    /// Whether it is one point of a trajectory.
    bool is_in_flight = false;

    /// The flow to start from, unless the start is a guess.
    std::optional<Section> section;

    /// How output shows the solution of a stage.
    std::function<Quantities<dim>(const Stage &)> quantities;
    std::vector<Line<dim>> lines;

    /// See Run.
    Point<2> moment_centre = Point<2>::Zero();
    bool must_stay_laminar = false;
    bool estimates_radiation = false;
    std::vector<Gauge> gauges;
    std::vector<double> profiles;
    std::function<std::vector<Check>(const Solution<dim> &)> own_checks;

    /// In seconds.
    double checkpoint_interval = 0;
  };

  using AnyCase = std::variant<Case<2>, Case<3>>;

  /// The case that `assignments`, from `file` and the command line, describe. The points of a
  /// trajectory share their `files`, and are not refused as rarefied. Throws InputError.
  AnyCase make_case(const std::vector<Assignment> &assignments, const std::filesystem::path &file,
                    SharedFiles *files = nullptr, const Models &models = standard_models());
} // namespace mdgice::internal
