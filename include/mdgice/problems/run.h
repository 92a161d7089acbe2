#pragma once

#include <mdgice/aero/gauges.h>
#include <mdgice/aero/verdict.h>
#include <mdgice/geometry/frame.h>
#include <mdgice/geometry/solved_outline.h>
#include <mdgice/mesh/solution.h>
#include <mdgice/physics/quantities.h>
#include <mdgice/problems/general/captured_wall.h>
#include <mdgice/stages/stages.h>

#include <set>

namespace mdgice::internal
{
  /// A straight line to sample into line-NAME.csv, in the solver's units.
  template <int dim>
  struct Line
  {
    std::string name;
    Point<dim> start;
    Point<dim> end;
  };

  /// The mesh at the end of an accepted stage. Stage 0 is the mesh from which the run started.
  struct StageMesh
  {
    int stage = 0;
    int iteration = 0;
    int degree = 0;
    Conditions conditions;

    /// With captured shocks, each stage has its own cells, and these are the corners of each.
    Matrix nodes;
  };

  /// All that the driver hands over for checking and writing.
  template <int dim>
  struct Run
  {
    /// The case's name and every parameter in force. Any text will do.
    std::string name;
    std::string parameters;

    /// The report, which users pass on, leaves these out of every path.
    std::set<std::string> input_folders;

    /// A phrase that names the body.
    std::string body;

    /// The program's version.
    std::string version;

    Solution<dim> solution;

    /// If it is a gas: the equations of the stage to which `solution` belongs.
    std::shared_ptr<const GasView<dim>> gas;

    /// gas_quantities(*gas, units), or those of another equation.
    Quantities<dim> quantities;

    /// The checks that only this kind of problem has, if any.
    std::function<std::vector<Check>(const Solution<dim> &)> own_checks;

    /// From the coordinates of `quantities` to those of the user's file, in m.
    Frame frame;

    /// Those of a mesh file that gave only its wall. Their positions are in m.
    std::vector<WallNode> wall_nodes;

    SolvedOutline outline;

    /// If the shocks are captured.
    std::optional<CapturedWall> captured;

    /// From the nose, in m.
    Point<2> moment_centre = Point<2>::Zero();

    /// Of a plane body in the solver's units, if the solved wall does not show it.
    std::optional<double> frontal_width;

    /// A gas with a wall also gets the line "stagnation", unless one here has that name.
    std::vector<Line<dim>> lines;

    std::vector<Gauge> gauges;

    /// The arc lengths, in m, at which to sample the flow along the wall's normal.
    std::vector<double> profiles;

    /// Whether the case names no model of turbulence, so that transition fails a check; and whether
    /// it leaves the radiation of a fast flight to the correlation.
    bool must_stay_laminar = false;
    bool estimates_radiation = false;

    Outcome outcome;
    std::vector<IterationReport> history;

    /// Filled by add_stage(); after a restart, first by the checkpoint's.
    std::vector<StageMesh> stages;

    /// The relative accuracy in the heating that the user asked for.
    double accuracy = 0.01;
    double wall_accuracy = 0.02;

    /// Wall-clock time so far.
    double seconds = 0;

    /// The most memory that any rank has held, in bytes, if that is known to exceed this one's.
    double peak_memory = 0;
  };

  /// The most memory that this process has held, in bytes.
  double peak_memory();
} // namespace mdgice::internal
