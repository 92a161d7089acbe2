#include <mdgice/problems/general/wall_errors.h>
namespace mdgice::internal
{
  namespace
  {
    /// Rises smoothly from 0 at 0 to 1 at 1.
    double fade_in(const double argument)
    {
      return std::pow(std::sin(pi / 2 * std::clamp(argument, 0., 1.)), 2);
    }

    /// A small bubble is measured against a fifth of the wall, and may come or go.
    double bubble_change(const CapturedWall &wall, const WallRecord &now, const WallRecord &before)
    {
      const double length = now.reattachment - now.separation;
      const double length_before = before.reattachment - before.separation;
      const double shift = length == 0 || length_before == 0
                               ? (length + length_before) / 2
                               : std::max(std::abs(now.separation - before.separation),
                                          std::abs(now.reattachment - before.reattachment));
      return shift / std::max(length, wall.length / 5);
    }
  } // namespace

  WallRecord WallRecord::measure(const CapturedWall &wall, const Solution<2> &solution,
                                 const GasView<2> &gas)
  {
    WallRecord result = {record_heating(solution, gas)};
    result.n_cells = solution.mesh->n_cells();
    int index = 0;
    for (const WallPoint<2> &point : sample_wall(solution, gas))
      result.heating.values[index++] = judged_value(point, gas.flow());

    const Surface<2> surface = wall.measure(solution, gas);
    if (surface.stagnation)
      result.stagnation = std::abs(judged_value(*surface.stagnation, gas.flow()));
    double farthest = 0;
    for (const SurfacePoint<2> &point : surface.points)
      farthest = std::max(farthest, std::abs(point.arc_length));
    for (const SurfacePoint<2> &point : surface.points)
    {
      const Eigen::Array2d values(std::abs(judged_value(point, gas.flow())), point.pressure);
      // A peak at the sudden end of a stretch would depend on where the points happen to lie.
      const double off_edge = fade_in(wall.edge_distance(point.position) / wall.edge_reach() - 1);
      const double in_rear = fade_in(5 * std::abs(point.arc_length) / farthest - 2);
      result.peaks =
          result.peaks.max(off_edge * (Eigen::Array4d() << values, in_rear * values).finished());
    }

    // Separation lies between two of the points.
    const auto arc_length = [&](const Point<2> &position)
    {
      const auto nearest =
          std::min_element(surface.points.begin(), surface.points.end(),
                           [&](const auto &a, const auto &b) {
                             return (a.position - position).norm() < (b.position - position).norm();
                           });
      const Point<2> offset = position - nearest->position;
      return std::abs(nearest->arc_length) + std::copysign(offset.norm(), offset[0]);
    };
    double length = 0;
    double moment = 0;
    for (const auto &[start, end] : surface.separation)
    {
      length += (end - start).norm();
      moment += (end - start).norm() * (arc_length(start) + arc_length(end)) / 2;
    }
    if (length > 0)
    {
      result.separation = moment / length - length / 2;
      result.reattachment = moment / length + length / 2;
    }
    return result;
  }

  void WallRecord::save(const std::string &name, Record &record) const
  {
    save_heating(heating, name, record);
    record.numbers[name] = {peaks[0],   peaks[1],     peaks[2], peaks[3],
                            separation, reattachment, n_cells,  stagnation};
  }

  WallRecord WallRecord::load(const std::string &name, const Record &record)
  {
    const std::vector<double> &numbers = record.list(name, 8);
    return {load_heating(name, record),
            Eigen::Array4d(numbers.data()),
            numbers[4],
            numbers[5],
            numbers[6],
            numbers[7]};
  }

  WallErrors::WallErrors(const CapturedWall &wall, const Solution<2> &solution,
                         const GasView<2> &gas, const WallRecord &before)
  {
    const WallRecord now = WallRecord::measure(wall, solution, gas);
    const std::vector<WallPoint<2>> points = sample_wall(solution, gas);
    const auto at_points = [&](const auto &value_of) -> Eigen::ArrayXd
    {
      return Vector::NullaryExpr(Eigen::Index(points.size()),
                                 [&](const Eigen::Index index) { return value_of(points[index]); });
    };
    const Eigen::ArrayXd values = now.heating.values;
    const Eigen::ArrayXd changes =
        (values - at_points([&](const WallPoint<2> &point)
                            { return earlier_heating(before.heating, point.position); }))
            .abs();

    std::map<int, double> of_faces;
    for (std::size_t index = 0; index < points.size(); ++index)
      of_faces[points[index].face] =
          std::max(of_faces[points[index].face], changes[Eigen::Index(index)]);
    heating = at_points([&](const WallPoint<2> &point) { return of_faces[point.face]; }) /
              heating_scale(values).array();

    // Under a bubble or far in the rear there is hardly anything to be relative to, so the wall's
    // mean stands in.
    Eigen::ArrayXd weights =
        at_points([&](const WallPoint<2> &point)
                  { return wall.is_near_edge(point.position) ? 0 : point.area; });
    weights /= weights.sum();
    const Eigen::Array2d means(
        typical_values(wall, points, gas.flow())[0],
        (weights * at_points([](const WallPoint<2> &point) { return point.pressure; })).sum());
    overall = std::max(
        {std::abs(now.stagnation - before.stagnation) / std::max(now.stagnation, means[0]),
         (weights * changes / values.abs().max(means[0])).sum(), bubble_change(wall, now, before),
         ((before.peaks - now.peaks) / now.peaks.max(means.replicate<2, 1>())).abs().maxCoeff()});

    // A mesh that has hardly grown shows nothing by not changing.
    constexpr double least_growth = 0.1;
    const double growth = now.n_cells / before.n_cells - 1;
    heating /= std::max(growth, least_growth);
    overall = growth < least_growth ? INFINITY : overall / growth;
  }
} // namespace mdgice::internal
