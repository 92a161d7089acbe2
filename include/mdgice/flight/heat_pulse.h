#pragma once

#include <mdgice/base/types.h>
#include <mdgice/flight/trajectory_table.h>

namespace mdgice::internal
{
  /// One place on the wall at one time, in SI units and the user's coordinates.
  struct WallState
  {
    Point<3> position = Point<3>::Zero();
    double arc_length = 0;
    double heat_flux = NAN;
    double temperature = NAN;
    double pressure = NAN;
    double shear_stress = NAN;
    double recovery_enthalpy = NAN;
    double film_coefficient = NAN;
    double radiative_heat_flux = 0;

    double total_heat_flux() const { return heat_flux + radiative_heat_flux; }
  };

  /// What is known of one row of a trajectory, in SI units. What is not, is not a number.
  struct FlightPoint
  {
    TrajectoryRow row;

    /// That of its run, or why it has none, such as "subsonic", "rarefied" or "pending".
    std::string status = "pending";

    /// Why a run gave no trusted answer, and the ways in which the flow lies outside the model.
    std::string reason;
    std::vector<std::string> warnings;

    double mach = NAN;
    double reynolds = NAN;
    double sutton_graves = NAN;

    /// Only a run that is accurate has these, though its model may not hold.
    WallState stagnation;
    std::vector<WallState> wall;
    double peak_heat_flux = NAN;
    double drag = NAN;

    /// The estimated relative error of the stagnation heating.
    double heating_error = 0;
  };

  /// The heating along a trajectory at fixed places on the wall: those of the hottest point's mesh.
  /// The matrices have a row for each point that was solved, and a column for each place.
  struct WallHistory
  {
    explicit WallHistory(const std::vector<FlightPoint> &points);

    /// The indices of the points that were solved, and which of them has the highest heat flux.
    std::vector<std::size_t> solved;
    std::size_t hottest = 0;

    /// The stagnation point comes first.
    std::vector<WallState> places;

    /// The wall at each place, for each point that was solved; and two of its values.
    std::vector<std::vector<WallState>> states;
    Matrix heat_flux;
    Matrix temperature;

    /// The integral of the convective and the radiative heat flux, by the trapezoidal rule between
    /// neighbours that were both solved.
    Matrix heat_load;

    /// Estimated errors of the stagnation heat load, over the integral of the heat flux's size:
    /// from the points that have no solution, from the time step, and from the solutions.
    double skipped_error = 0;
    double step_error = 0;
    double solution_error = 0;

    double load_error() const { return skipped_error + step_error + solution_error; }
  };

  /// Sutton and Graves's stagnation heating of a cold wall, k sqrt(rho / R) v^3, in SI units. Not a
  /// number unless the gas constant is that of air or of CO2.
  double sutton_graves_heating(double gas_constant, double density, double speed, double radius);
} // namespace mdgice::internal
