#include <mdgice/aero/wall_error.h>

#include <map>

namespace mdgice::internal
{
  namespace
  {
    /// The earlier heating at a position. Nodes may have slid along the wall since, so it is
    /// interpolated between the nearest two samples.
    template <int dim>
    double earlier_at(const EarlierHeating &earlier, const Point<dim> &position)
    {
      Vector distances = (earlier.positions.rowwise() - position.transpose()).rowwise().norm();
      Eigen::Index first = 0;
      Eigen::Index second = 0;
      if (distances.minCoeff(&first) == 0)
        return earlier.values[first];
      distances[first] = std::numeric_limits<double>::infinity();
      distances.minCoeff(&second);
      const Point<dim> start = earlier.positions.row(first);
      const Point<dim> chord = Point<dim>(earlier.positions.row(second)) - start;
      const double fraction =
          std::clamp(chord.dot(position - start) / chord.squaredNorm(), -1., 1.);
      return earlier.values[first] + fraction * (earlier.values[second] - earlier.values[first]);
    }

    /// For each wall face, half the largest jump of the heating at its vertices: the true value
    /// cannot be nearer to both sides.
    template <int dim>
    std::map<int, double> half_jumps(const Solution<dim> &solution, const GasView<dim> &physics)
    {
      const Mesh<dim> &mesh = *solution.mesh;
      Matrix corners = Matrix::Zero(dim, dim - 1);
      corners.bottomRows(dim - 1).setIdentity();
      std::map<int, std::vector<std::pair<int, double>>> at_vertex;
      for (int number = 0; number < static_cast<int>(mesh.faces().size()); ++number)
        if (const Face &face = mesh.faces()[number]; mesh.is_boundary(face, BoundaryKind::wall))
        {
          const Vector heating =
              wall_heating(sample_wall_face(solution, physics, number, corners), physics.flow());
          for (int corner = 0; corner < dim; ++corner)
            at_vertex[mesh.domain().cells[face.cells[0]][face.corners[0][corner]]].emplace_back(
                number, heating[corner]);
        }

      std::map<int, double> jumps;
      for (const auto &[vertex, sides] : at_vertex)
        for (const auto &[face, own] : sides)
          for (const auto &other : sides)
            jumps[face] = std::max(jumps[face], std::abs(own - other.second) / 2);
      return jumps;
    }
  } // namespace

  template <int dim>
  double earlier_heating(const EarlierHeating &earlier, const Point<dim> &position)
  {
    if (earlier.positions.cols() == dim)
      return earlier_at<dim>(earlier, position);
    return earlier_at<2>(
        earlier,
        {position[0], earlier.is_axisymmetric ? position.tail(dim - 1).norm() : position[1]});
  }

  template <int dim>
  Vector wall_heating(const std::vector<WallPoint<dim>> &points, const Flow &flow)
  {
    Vector heating(points.size());
    std::transform(points.begin(), points.end(), heating.begin(),
                   [&](const WallPoint<dim> &point)
                   { return flow.wall.takes_heat() ? point.heat_flux : point.temperature; });
    return heating;
  }

  Vector heating_scale(const Vector &heating, const double floor)
  {
    return heating.cwiseAbs().cwiseMax(floor * heating.lpNorm<Eigen::Infinity>());
  }

  template <int dim>
  EarlierHeating record_heating(const Solution<dim> &solution, const GasView<dim> &physics)
  {
    const std::vector<WallPoint<dim>> points = sample_wall(solution, physics);
    Matrix positions(points.size(), dim);
    for (int point = 0; point < positions.rows(); ++point)
      positions.row(point) = points[point].position;
    return {positions, wall_heating(points, physics.flow()), physics.flow().axisymmetric};
  }

  void save_heating(const EarlierHeating &heating, const std::string &name, Record &record)
  {
    const Matrix &positions = heating.positions;
    record.numbers[name + " values"].assign(heating.values.begin(), heating.values.end());
    record.numbers[name + " positions"].assign(positions.data(),
                                               positions.data() + positions.size());
    if (heating.is_axisymmetric)
      record.numbers[name + " is axisymmetric"] = {1};
  }

  EarlierHeating load_heating(const std::string &name, const Record &record)
  {
    const std::vector<double> &values = record.list(name + " values");
    const std::vector<double> &positions = record.list(name + " positions");
    const auto n = static_cast<Eigen::Index>(values.size());
    return {Matrix::Map(positions.data(), n, n > 0 ? Eigen::Index(positions.size()) / n : 0),
            Vector::Map(values.data(), n), record.numbers.count(name + " is axisymmetric") > 0};
  }

  template <int dim>
  std::vector<double>
  estimate_wall_errors(const Solution<dim> &solution, const GasView<dim> &physics,
                       const EarlierHeating &earlier, const double remaining_fraction)
  {
    const std::vector<WallPoint<dim>> points = sample_wall(solution, physics);
    if (points.empty() || earlier.values.size() < 2 || earlier.positions.cols() < 2 ||
        earlier.positions.cols() > dim)
      return {};
    const Vector heating = wall_heating(points, physics.flow());
    const Vector scale = heating_scale(heating);
    const std::map<int, double> jumps = half_jumps(solution, physics);
    std::map<int, double> largest;
    for (int index = 0; index < heating.size(); ++index)
    {
      const WallPoint<dim> &point = points[index];
      const double change =
          std::abs(heating[index] - earlier_heating<dim>(earlier, point.position));
      const double error =
          std::max(remaining_fraction * change, jumps.at(point.face)) / scale[index];
      double &of_face = largest[point.face];
      of_face =
          std::isfinite(error) ? std::max(of_face, error) : std::numeric_limits<double>::infinity();
    }
    std::vector<double> errors(points.size());
    std::transform(points.begin(), points.end(), errors.begin(),
                   [&](const WallPoint<dim> &point) { return largest[point.face]; });
    return errors;
  }

  template double earlier_heating(const EarlierHeating &, const Point<2> &);
  template Vector wall_heating(const std::vector<WallPoint<2>> &, const Flow &);
  template Vector wall_heating(const std::vector<WallPoint<3>> &, const Flow &);
  template EarlierHeating record_heating(const Solution<2> &, const GasView<2> &);
  template EarlierHeating record_heating(const Solution<3> &, const GasView<3> &);
  template std::vector<double> estimate_wall_errors(const Solution<2> &, const GasView<2> &,
                                                    const EarlierHeating &, double);
  template std::vector<double> estimate_wall_errors(const Solution<3> &, const GasView<3> &,
                                                    const EarlierHeating &, double);
} // namespace mdgice::internal
