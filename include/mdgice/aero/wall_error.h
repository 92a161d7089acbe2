#pragma once

#include <mdgice/aero/wall.h>
#include <mdgice/base/record.h>

namespace mdgice::internal
{
  /// The flow on one wall face, at the rows of `points` on the unit face. Their areas are zero.
  template <int dim>
  std::vector<WallPoint<dim>> sample_wall_face(const Solution<dim> &solution,
                                               const GasView<dim> &physics, int face,
                                               const Matrix &points);

  /// The heat flux at each point, or the temperature of a wall that takes no heat.
  template <int dim>
  Vector wall_heating(const std::vector<WallPoint<dim>> &points, const Flow &flow);

  /// What an error in the heating is relative to: the heating itself, or a fraction of its peak if
  /// that is larger. The fraction is a tenth for `heating_error`, and a hundredth for the local
  /// error.
  Vector heating_scale(const Vector &heating, double floor = 0.1);
  constexpr double local_floor = 0.01;

  /// The fraction by which leaving out the shock's thickness lowers the heating. It is that of a
  /// sphere at Mach 10 from Re 300 to 1e4. The temperature of a wall that takes no heat has none.
  inline double fitting_error(const Flow &flow)
  {
    return flow.wall.takes_heat() ? 10 / flow.conditions.reynolds : 0;
  }

  /// The heating at a lower degree, with the points at which it was sampled. In 3D, it may be
  /// that of the section which was extruded or revolved.
  struct EarlierHeating
  {
    Matrix positions;
    Vector values;
    bool is_axisymmetric = false;
  };

  template <int dim>
  EarlierHeating record_heating(const Solution<dim> &solution, const GasView<dim> &physics);

  /// Its value at a position. A point in 3D may be compared with its section.
  template <int dim>
  double earlier_heating(const EarlierHeating &earlier, const Point<dim> &position);

  void save_heating(const EarlierHeating &heating, const std::string &name, Record &record);
  EarlierHeating load_heating(const std::string &name, const Record &record);

  /// Outcome::wall_errors, from the heating of a lower degree on the same cells. The change is the
  /// error of the lower degree, of which the higher leaves `remaining_fraction`. It passes through
  /// zero within a face, so all of a face's points get the largest. A jump between faces counts
  /// too. There is no estimate if `earlier` is empty.
  template <int dim>
  std::vector<double>
  estimate_wall_errors(const Solution<dim> &solution, const GasView<dim> &physics,
                       const EarlierHeating &earlier, double remaining_fraction);
} // namespace mdgice::internal
