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
    void add(const Solution<dim> &solution, const GasView<dim> &physics, double drift);

    /// Both are of the stagnation point.
    std::optional<double> change() const;
    std::optional<double> error_estimate() const;

    /// See Outcome::wall_errors.
    const std::vector<double> &wall_errors() const { return errors; }

    void save(Record &record) const;
    void load(const Record &record);

  private:
    /// The change is the error of the lower degree, of which the higher leaves at most this
    /// fraction. The last degree is the lower one only after a section.
    double remaining_fraction() const;

    std::vector<double> degrees;
    std::vector<double> heating;
    double noise = 0;

    /// The walls of the last two degrees.
    EarlierHeating lower_wall;
    EarlierHeating last_wall;
    std::vector<double> errors;
  };
} // namespace mdgice::internal
