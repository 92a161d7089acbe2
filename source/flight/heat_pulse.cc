#include <mdgice/flight/heat_pulse.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    /// Linear between the nearest samples on either side.
    WallState interpolate(const std::vector<WallState> &wall, const Point<3> &position)
    {
      const auto distance = [&](const WallState &state)
      { return (state.position - position).norm(); };
      const WallState &nearest = *std::min_element(wall.begin(), wall.end(),
                                                   [&](const WallState &a, const WallState &b)
                                                   { return distance(a) < distance(b); });
      const WallState *opposite = nullptr;
      for (const WallState &state : wall)
        if ((state.position - position).dot(nearest.position - position) < 0 &&
            (opposite == nullptr || distance(state) < distance(*opposite)))
          opposite = &state;
      if (opposite == nullptr)
        return nearest;
      const double fraction = distance(nearest) / (distance(nearest) + distance(*opposite));
      WallState result = nearest;
      for (const auto value : {&WallState::heat_flux, &WallState::temperature, &WallState::pressure,
                               &WallState::shear_stress, &WallState::recovery_enthalpy,
                               &WallState::film_coefficient, &WallState::radiative_heat_flux})
        result.*value += fraction * (opposite->*value - nearest.*value);
      return result;
    }

    /// The size of a point's stagnation heating. Without a solution it is scaled from the nearest
    /// one, which overstates it both in thin air and at low speed.
    double heating_bound(const std::vector<FlightPoint> &points,
                         const std::vector<std::size_t> &solved, const std::size_t index)
    {
      const auto gap = [&](const std::size_t other)
      { return std::abs(points[other].row.time - points[index].row.time); };
      const FlightPoint &nearest = points[*std::min_element(
          solved.begin(), solved.end(),
          [&](const std::size_t a, const std::size_t b) { return gap(a) < gap(b); })];
      return std::abs(nearest.stagnation.total_heat_flux()) * points[index].row.heating_scale() /
             nearest.row.heating_scale();
    }

    /// h^3 q'' / 12 on the step that ends at the point `last`, with q'' from the solved points on
    /// either side. A step without such neighbours is compared with an exponential.
    double trapezoid_error(const std::vector<FlightPoint> &points, const std::size_t last)
    {
      const auto time = [&](const std::size_t index) { return points[index].row.time; };
      const auto flux = [&](const std::size_t index)
      { return points[index].stagnation.total_heat_flux(); };
      const auto slope = [&](const std::size_t end)
      { return (flux(end) - flux(end - 1)) / (time(end) - time(end - 1)); };
      double curvature = 0;
      int count = 0;
      for (const std::size_t middle : {last - 1, last})
        if (middle > 0 && middle + 1 < points.size() && !points[middle - 1].wall.empty() &&
            !points[middle + 1].wall.empty())
        {
          curvature +=
              2 * (slope(middle + 1) - slope(middle)) / (time(middle + 1) - time(middle - 1));
          ++count;
        }
      const double step = time(last) - time(last - 1);
      if (count > 0)
        return std::pow(step, 3) / 12 * curvature / count;
      return step / 3 *
             std::pow(std::sqrt(std::abs(flux(last))) - std::sqrt(std::abs(flux(last - 1))), 2);
    }
  } // namespace

  WallHistory::WallHistory(const std::vector<FlightPoint> &points)
  {
    for (std::size_t index = 0; index < points.size(); ++index)
      if (!points[index].wall.empty())
      {
        if (solved.empty() || points[index].peak_heat_flux > points[hottest].peak_heat_flux)
          hottest = index;
        solved.push_back(index);
      }
    if (solved.empty())
      return;
    places = points[hottest].wall;
    places.insert(places.begin(), points[hottest].stagnation);

    heat_flux = temperature = heat_load = Matrix::Zero(solved.size(), places.size());
    for (Eigen::Index row = 0; row < heat_flux.rows(); ++row)
    {
      const FlightPoint &point = points[solved[row]];
      const bool follows = row > 0 && solved[row - 1] + 1 == solved[row];
      const double step = follows ? point.row.time - points[solved[row - 1]].row.time : 0;
      states.emplace_back();
      for (Eigen::Index place = 0; place < heat_flux.cols(); ++place)
      {
        const WallState &state = states.back().emplace_back(
            place == 0 ? point.stagnation : interpolate(point.wall, places[place].position));
        heat_flux(row, place) = state.heat_flux;
        temperature(row, place) = state.temperature;
        if (row > 0)
          heat_load(row, place) =
              heat_load(row - 1, place) +
              step / 2 * (states[row - 1][place].total_heat_flux() + state.total_heat_flux());
      }
    }

    double size = 0;
    for (std::size_t last = 1; last < points.size(); ++last)
    {
      const FlightPoint &from = points[last - 1];
      const FlightPoint &to = points[last];
      const double step = to.row.time - from.row.time;
      const double own =
          step / 2 *
          (heating_bound(points, solved, last - 1) + heating_bound(points, solved, last));
      if (from.wall.empty() || to.wall.empty())
      {
        skipped_error += own;
        continue;
      }
      size += own;
      step_error += trapezoid_error(points, last);
      solution_error += own * (from.heating_error + to.heating_error) / 2;
    }
    step_error = std::abs(step_error);
    for (double *error : {&skipped_error, &step_error, &solution_error})
      *error = size > 0 ? *error / size : std::min(*error, 1.);
  }

  double sutton_graves_heating(const double gas_constant, const double density, const double speed,
                               const double radius)
  {
    // Mars's atmosphere, with its nitrogen and argon, still counts as CO2.
    constexpr double tolerance = 0.02;
    // The gas constants of air and CO2, and the usual coefficients for the Earth and for Mars.
    for (const auto &[known, coefficient] :
         {std::pair(287., 1.7415e-4), std::pair(189., 1.9027e-4)})
      if (std::abs(gas_constant / known - 1) < tolerance)
        return coefficient * std::sqrt(density / radius) * std::pow(speed, 3);
    return NAN;
  }
} // namespace mdgice::internal
