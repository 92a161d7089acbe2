#include <mdgice/problems/blunt_body/fitted/fitting_planner.h>

namespace mdgice::internal
{
  namespace
  {
    /// The first Courant numbers: far from the solution, and near it.
    constexpr double cautious_courant = 1;
    constexpr double brisk_courant = 1e2;

    constexpr int most_steps = 50;
    constexpr int most_refinements = 10;

    /// The steps in which the wind turns, so that the shock is never far from its place.
    int n_turns(const double angle)
    {
      constexpr double largest_turn = 16 * pi / 180;
      return std::max(1, static_cast<int>(std::ceil(std::abs(angle) / largest_turn)));
    }
  } // namespace

  FittingPlanner::FittingPlanner(ContinuationSettings settings, const double angle)
      : settings(std::move(settings))
      , angle(angle)
  {
  }

  int FittingPlanner::begin(const int degree, const double courant)
  {
    n_steps = 0;
    next_courant = is_second_start() ? cautious_courant : courant;
    return degree;
  }

  int FittingPlanner::from_estimate()
  {
    n_refinements = 0;
    n_turns_left = n_turns(angle) - 1;
    return begin(1, cautious_courant);
  }

  int FittingPlanner::from_stored_flow(const int stored_degree)
  {
    n_starts = -1;
    return begin(std::clamp(settings.minimum_degree - 1, 1, stored_degree), brisk_courant);
  }

  bool FittingPlanner::start_over()
  {
    return ++n_starts < 2;
  }

  std::optional<double> FittingPlanner::wind_angle() const
  {
    if (n_turns_left == 0)
      return {};
    return angle * (1 - double(n_turns_left) / n_turns(angle));
  }

  bool FittingPlanner::turn_wind()
  {
    if (n_turns_left == 0)
      return false;
    --n_turns_left;
    begin(1, cautious_courant);
    return true;
  }

  /// Newton's method leaves about the square of its last change. A stage that no error estimate
  /// uses need only come near: a low degree may circle for ever where the next has no trouble.
  StepVerdict FittingPlanner::review_step(const int degree, const NewtonStep &step)
  {
    constexpr double rough_change = 0.3;
    constexpr double largest_change = 0.02;
    next_courant = step.next_courant;
    const bool is_rough = degree + 1 < settings.minimum_degree || n_turns_left > 0;
    if (is_rough ? step.courant >= brisk_courant &&
                       (step.change < rough_change || n_steps >= most_steps / 4)
                 : step.courant >= newton_courant &&
                       step.change <
                           std::min({settings.accuracy, settings.wall_accuracy, largest_change}))
      return StepVerdict::settled;
    return ++n_steps < most_steps ? StepVerdict::going_on : StepVerdict::failed;
  }

  int FittingPlanner::next_degree(const int degree, const double error_ratio, const bool is_smooth,
                                  const bool has_finer_grid)
  {
    // What the next degree gains in a smooth flow. Degree 6 costs more than a finer grid.
    constexpr double degree_gain = 3;
    constexpr int usual_top_degree = 5;

    // A flow that is so far off is no start for Newton's method.
    constexpr double far_off = 10;

    if (error_ratio <= 1)
      return degree;
    const bool refines = error_ratio > 1 && has_finer_grid && n_refinements < most_refinements;
    if (degree < settings.maximum_degree &&
        (!refines || (is_smooth && error_ratio < degree_gain && degree < usual_top_degree)))
      return begin(degree + 1, degree == 1 ? brisk_courant : newton_courant);
    if (!refines)
      return degree;
    ++n_refinements;
    return begin(degree - 1, error_ratio > far_off ? brisk_courant : newton_courant);
  }

  void FittingPlanner::save(Record &record) const
  {
    record.numbers["planner"] = {double(n_starts), double(n_refinements), double(n_turns_left),
                                 double(n_steps), next_courant};
  }

  void FittingPlanner::load(const Record &record)
  {
    const std::vector<double> &numbers = record.list("planner", 5);
    n_starts = std::clamp<int>(static_cast<int>(numbers[0]), -1, 1);
    n_refinements = static_cast<int>(numbers[1]);
    n_turns_left = std::clamp(static_cast<int>(numbers[2]), 0, n_turns(angle) - 1);
    n_steps = static_cast<int>(numbers[3]);
    next_courant = numbers[4];
  }

  bool is_near(const Conditions &first, const Conditions &second)
  {
    // Beyond these factors an estimate needs fewer steps. The wall counts by its fraction of the
    // total temperature.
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
