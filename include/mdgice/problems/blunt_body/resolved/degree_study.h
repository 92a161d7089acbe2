#pragma once

#include <mdgice/aero/wall_error.h>

namespace mdgice::internal
{
  /// The heating of each degree that has been solved at the target, on one set of cells.
  class DegreeStudy
  {
  public:
    /// `drift` is the relative change of the stagnation heating in the stage's last iteration.
    template <int dim>
    void add(const Solution<dim> &solution, const NavierStokes<dim> &physics, double drift);

    /// Both are of the stagnation point.
    std::optional<double> change() const;
    std::optional<double> error_estimate() const;

    /// See Outcome::wall_errors.
    const std::vector<double> &wall_errors() const { return errors; }

    /// Whether the study comes from a checkpoint of format 1, which has the stagnation point alone.
    bool ignores_wall() const { return is_of_format_1; }

    void save(Record &record) const;
    void load(const Record &record);

  private:
    /// The change is the error of the lower degree, of which the higher leaves at most this share.
    /// The last degree is the lower one only after a section.
    double remaining_share() const;

    std::vector<double> degrees;
    std::vector<double> heating;
    double noise = 0;

    /// The walls of the last two degrees.
    EarlierHeating lower_wall;
    EarlierHeating last_wall;
    std::vector<double> errors;
    bool is_of_format_1 = false;
  };
} // namespace mdgice::internal
