#pragma once

#include <mdgice/aero/wall_error.h>

namespace mdgice::internal
{
  /// The heating of each degree that has been solved at the target, on one set of cells.
  class DegreeStudy
  {
  public:
    /// `before` is the heating before the stage's last iteration, if that is known. `drift` is the
    /// relative change of the stagnation heating in that iteration.
    template <int dim>
    void add(const Solution<dim> &solution, const NavierStokes<dim> &physics,
             const EarlierHeating &before, double drift = 0);

    /// Enlarges the wall's errors if the residual fell little from the lower degree to the higher:
    /// the heating then changes little too, however far off it is.
    void allow_for_slow_convergence(double residual_ratio);

    /// Enlarges the errors of the samples beside a cusp in the heating, which fall only slowly with
    /// the degree.
    void allow_for_cusps(const std::function<bool(int sample)> &is_beside_cusp);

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
