#include <mdgice/aero/fitting_planner.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    /// The shock finds its place at a degree that is cheap, but too coarse for an error estimate.
    constexpr int rough_degree = 2;

    /// Degree 6 costs as much as halving all columns at degree 5, and does less for a local error.
    constexpr int usual_top_degree = 5;

    /// The factors on the estimated distance to the shock, one for each start.
    constexpr std::array start_thicknesses = {1., 0.7, 1.25};

    /// Factors on a stage's first damping. The shock of an estimate has far to move. After a change
    /// of degree or grid it is the fields that must adjust, and a start that follows a failed one
    /// is as careful.
    constexpr double first_start_damping = 30;
    constexpr double careful_damping = 1000;

    /// The grid of a stored flow is good already. If it were as free, the first steps would answer
    /// the fields' error by moving it, and the next would move it back. Far more holds the shock.
    constexpr double restart_damping = 5e4;

    /// Nodes on spines cannot shear a cell, so they need less holding back than free ones.
    constexpr double spine_damping_relief = 10;

    /// A stage that does not settle ends after so many steps, or once its residual stagnates.
    constexpr int first_stage_iterations = 40;
    constexpr int stage_iterations = 12;
    constexpr double stagnant_fall = 0.01;
    constexpr int stagnant_steps = 3;

    /// A stage has settled once its residual falls by less than a fifth in a step, and the heating
    /// moves by less than this share of its accuracy. The rough stage need only get near.
    constexpr double slow_fall = 0.8;
    constexpr double drift_share = 0.25;
    constexpr double rough_drift = 0.3;

    /// A whole step that moves the heating by only this share of that ends the stage at once.
    constexpr double still_share = 0.3;

    /// The next degree lessens a smooth error by about this factor.
    constexpr double degree_gain = 3;

    /// It does more for an error all along the wall, which is mostly the lower degree's.
    constexpr double widespread_degree_gain = 10;

    /// An error in more than this share of the columns is not a local one.
    constexpr double widespread_share = 0.45;

    /// If the heating of the first grid is in doubt by this much, on this share of the columns, it
    /// is another flow's.
    constexpr double hopeless_error = 0.6;
    constexpr double hopeless_share = 0.25;

    /// An error that outlasts two rounds of refinement is mostly the lower degree's.
    constexpr int patient_refinements = 2;
    constexpr int most_refinements = 10;

    /// Each costs a fifth of a step on triangles, and next to nothing on tetrahedra.
    constexpr int step_corrections = 2;

    /// The steps in which the wind turns, so that the shock is never far from its place.
    int n_turns(const double angle)
    {
      constexpr double largest_turn = 16 * pi / 180;
      return std::max(1, static_cast<int>(std::ceil(std::abs(angle) / largest_turn)));
    }
  } // namespace

  /// A rough stage's own error is enough to separate the flow from a hot shoulder, and no later
  /// stage attaches it again. So the suction starts strong, and fades with that error. Later the
  /// runouts count for less, since their residual would set the length of every step.
  RunoutControl runout_control(const int degree)
  {
    constexpr RunoutControl rough = {0.2, 1};
    constexpr RunoutControl next = {0.05, 0.2};
    if (degree <= rough_degree)
      return rough;
    return {next.suction / std::pow(2, degree - rough_degree - 1), next.weight};
  }

  FittingPlanner::FittingPlanner(ContinuationSettings settings, const Conditions &target,
                                 const double angle)
      : settings(std::move(settings))
      , target(target)
      , angle(angle)
      , n_turns_left(n_turns(angle) - 1)
  {
  }

  /// The settings' weights are multiplied, so that they still count.
  Stage FittingPlanner::stage_of(const int degree) const
  {
    Stage stage = settings.base;
    stage.degree = degree;
    stage.conditions = target;
    SolverSettings &solver = stage.solver;
    solver.minimum_damping /= spine_damping_relief;
    solver.initial_damping *= careful_damping;
    solver.step_corrections = std::max(solver.step_corrections, step_corrections);
    solver.iterations = stage_iterations;
    solver.tolerance = stagnant_fall;
    solver.window = stagnant_steps;
    return stage;
  }

  Stage FittingPlanner::first_stage() const
  {
    Stage stage = stage_of(std::clamp(settings.maximum_degree - 1, 1, rough_degree));
    stage.solver.initial_damping = settings.base.solver.initial_damping *
                                   (n_starts > 0 ? careful_damping : first_start_damping);
    stage.solver.iterations = first_stage_iterations;
    return stage;
  }

  Stage FittingPlanner::restart_stage(const int stored_degree) const
  {
    Stage stage = stage_of(std::max(
        1, std::min({stored_degree, settings.maximum_degree, settings.minimum_degree}) - 1));
    stage.solver.initial_damping = settings.base.solver.initial_damping * restart_damping;
    stage.solver.iterations = first_stage_iterations;
    return stage;
  }

  double FittingPlanner::wind_angle() const
  {
    return angle * (1 - double(n_turns_left) / n_turns(angle));
  }

  bool FittingPlanner::turn_wind()
  {
    if (!is_turning())
      return false;
    --n_turns_left;
    return true;
  }

  void FittingPlanner::forget_start()
  {
    n_starts = -1;
    n_turns_left = 0;
  }

  double FittingPlanner::thickness() const
  {
    return start_thicknesses.at(std::max(0, n_starts));
  }

  bool FittingPlanner::serves_estimate(const Stage &stage) const
  {
    return stage.degree > rough_degree ||
           stage.degree + 1 >= std::min(settings.minimum_degree, settings.maximum_degree);
  }

  bool FittingPlanner::has_settled(const Stage &stage, const std::vector<double> &residuals,
                                   const double step_length, const double drift) const
  {
    constexpr double short_step = 0.5;
    const double allowed = serves_estimate(stage) ? drift_share * std::min(settings.wall_accuracy,
                                                                           2 * settings.accuracy)
                                                  : rough_drift;
    const bool is_still = drift < still_share * allowed;
    const bool is_slow = residuals.size() > 1 && residuals.back() > slow_fall * residuals.end()[-2];
    // A stage that cannot be the last need only hand over to the next.
    const bool can_hand_over = is_slow && step_length > short_step && drift < allowed;
    if (!serves_estimate(stage) || (can_hand_over && stage.degree < settings.minimum_degree))
      return can_hand_over;
    // A run of shortened steps may creep far, so a short one is judged by what all of it would do.
    if (step_length < 1)
      return is_slow &&
             (step_length > short_step ? is_still : drift < step_length * still_share * allowed);
    return is_still || (is_slow && drift < allowed);
  }

  FittingMove FittingPlanner::review(const int degree, const Vector &excess,
                                     const bool has_finer_grid)
  {
    const double worst = excess.maxCoeff();
    if (degree < settings.minimum_degree)
      return FittingMove::raise_degree;
    if (worst <= 1)
      return FittingMove::finish;
    const auto lies_on = [&](const double share, const auto &columns)
    { return double(columns.count()) > share * double(columns.size()); };
    if (n_refinements == 0 &&
        lies_on(hopeless_share, excess.array() * settings.wall_accuracy > hopeless_error) &&
        start_over())
      return FittingMove::start_over;

    const bool can_refine = has_finer_grid && n_refinements < most_refinements;
    const bool is_widespread = lies_on(widespread_share, excess.array() > 1);
    if (degree < settings.maximum_degree &&
        (!can_refine || (degree < usual_top_degree && n_refinements >= patient_refinements) ||
         (degree < usual_top_degree &&
          worst < (is_widespread ? widespread_degree_gain : degree_gain)) ||
         (is_widespread && worst < degree_gain)))
      return FittingMove::raise_degree;
    if (!can_refine)
      return FittingMove::finish;
    ++n_refinements;
    return FittingMove::refine;
  }

  bool FittingPlanner::start_over()
  {
    if (n_starts + 1 >= static_cast<int>(start_thicknesses.size()))
      return false;
    ++n_starts;
    n_refinements = 0;
    n_turns_left = n_turns(angle) - 1;
    return true;
  }

  void FittingPlanner::save(Record &record) const
  {
    record.numbers["planner"] = {double(n_starts), double(n_refinements), double(n_turns_left)};
  }

  void FittingPlanner::load(const Record &record)
  {
    const std::vector<double> &numbers = record.list("planner", 3);
    n_starts = std::clamp<int>(static_cast<int>(numbers[0]), -1, start_thicknesses.size() - 1);
    n_refinements = static_cast<int>(numbers[1]);
    n_turns_left = std::clamp(static_cast<int>(numbers[2]), 0, n_turns(angle) - 1);
  }

  bool is_near(const Conditions &first, const Conditions &second)
  {
    // Beyond these factors an estimate needs fewer steps. The wall counts by its share of the total
    // temperature.
    constexpr double mach_factor = 1.5;
    constexpr double reynolds_factor = 3;
    constexpr double wall_factor = 2;
    const auto within = [](const double a, const double b, const double factor)
    { return a <= factor * b && b <= factor * a; };
    return within(first.mach, second.mach, mach_factor) &&
           within(first.reynolds, second.reynolds, reynolds_factor) &&
           within(first.wall_temperature / std::pow(first.mach, 2),
                  second.wall_temperature / std::pow(second.mach, 2), wall_factor);
  }
} // namespace mdgice::internal
