#include <mdgice/aero/heat_pulse.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    /// The heat flux and the temperature, linear between the nearest samples on either side.
    Point<2> interpolate(const std::vector<WallState> &wall, const Point<3> &position)
    {
      const auto distance = [&](const WallState &state)
      { return (state.position - position).norm(); };
      const auto values = [](const WallState &state)
      { return Point<2>(state.heat_flux, state.temperature); };
      const WallState &nearest = *std::min_element(wall.begin(), wall.end(),
                                                   [&](const WallState &a, const WallState &b)
                                                   { return distance(a) < distance(b); });
      const WallState *opposite = nullptr;
      for (const WallState &state : wall)
        if ((state.position - position).dot(nearest.position - position) < 0 &&
            (opposite == nullptr || distance(state) < distance(*opposite)))
          opposite = &state;
      if (opposite == nullptr)
        return values(nearest);
      const double share = distance(nearest) / (distance(nearest) + distance(*opposite));
      return (1 - share) * values(nearest) + share * values(*opposite);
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
      for (Eigen::Index place = 0; place < heat_flux.cols(); ++place)
      {
        const Point<2> values =
            place == 0 ? Point<2>(point.stagnation.heat_flux, point.stagnation.temperature)
                       : interpolate(point.wall, places[place].position);
        heat_flux(row, place) = values[0];
        temperature(row, place) = values[1];
      }
      if (row > 0)
        heat_load.row(row) =
            heat_load.row(row - 1) + (point.row.time - points[solved[row - 1]].row.time) / 2 *
                                         (heat_flux.row(row - 1) + heat_flux.row(row));
    }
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
