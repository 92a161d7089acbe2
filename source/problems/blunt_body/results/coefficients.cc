#include <mdgice/aero/wall.h>
#include <mdgice/problems/blunt_body/results/coefficients.h>

namespace mdgice::internal
{
  namespace
  {
    constexpr double round_off = 1e-6;

    template <int dim>
    struct Mirror
    {
      Point<dim> normal;

      /// Whether there is a parallel one, as on an extruded body.
      bool bounds_span;
    };

    /// The planes of symmetry that cut the wall, each direction once.
    template <int dim>
    std::vector<Mirror<dim>> mirrors(const Solution<dim> &solution)
    {
      const Mesh<dim> &mesh = *solution.mesh;
      std::vector<typename Shape<dim>::Foot> planes;
      std::vector<Mirror<dim>> result;
      for (int node = 0; node < mesh.n_nodes(); ++node)
      {
        const Indices &patches = mesh.node_patches(node);
        const auto is_wall = [&](const int patch)
        { return mesh.domain().patches[patch].kind == BoundaryKind::wall; };
        for (const int patch : patches)
        {
          const BoundaryPatch<dim> &own = mesh.domain().patches[patch];
          if (own.kind != BoundaryKind::symmetry ||
              std::none_of(patches.begin(), patches.end(), is_wall))
            continue;
          const auto plane = own.shape->project(solution.nodes.row(node));
          const auto parallel =
              std::find_if(planes.begin(), planes.end(),
                           [&](const auto &known)
                           { return std::abs(known.normal.dot(plane.normal)) > 1 - round_off; });
          if (parallel == planes.end())
          {
            planes.push_back(plane);
            result.push_back({plane.normal, false});
          }
          else if (std::abs(plane.normal.dot(plane.point - parallel->point)) > round_off)
            result[parallel - planes.begin()].bounds_span = true;
        }
      }
      return result;
    }

    /// The wall's foremost point, where its normal passes through -x; on a flat face, its middle.
    template <int dim>
    Point<2> find_nose(const std::vector<WallPoint<dim>> &wall)
    {
      // The foremost points that face down, straight ahead and up.
      std::array<std::optional<WallPoint<dim>>, 3> foremost;
      Point<2> flat_centre = Point<2>::Zero();
      double flat_area = 0;
      for (const WallPoint<dim> &point : wall)
      {
        const double slope = point.normal[1];
        auto &best = foremost[slope < -round_off ? 0 : slope > round_off ? 2 : 1];
        if (!best || point.position[0] < best->position[0])
          best = point;
        if (point.normal.tail(dim - 1).norm() < round_off && point.normal[0] < 0)
        {
          flat_centre += point.area * point.position.template head<2>();
          flat_area += point.area;
        }
      }
      const auto &[lower, level, upper] = foremost;
      if (flat_area > 0)
        return flat_centre / flat_area;
      if (!lower || !upper)
        return (lower ? *lower : upper ? *upper : level.value()).position.template head<2>();
      const double fraction = lower->normal[1] / (lower->normal[1] - upper->normal[1]);
      return (lower->position + fraction * (upper->position - lower->position)).template head<2>();
    }

    /// How the walls in the mesh make up the whole body.
    struct Whole
    {
      /// The diameter, or the width.
      double length;

      /// Whether the body's other half cancels the force along y and the moment about its axis.
      bool is_level;
      double n_sectors = 1;
    };

    template <int dim>
    Whole whole_body(const Run<dim> &run, const std::vector<WallPoint<dim>> &wall,
                     const double area)
    {
      if (run.gas->flow().axisymmetric)
        return {std::sqrt(4 * area / pi), true};
      const auto planes = mirrors(run.solution);
      const bool is_level =
          std::any_of(planes.begin(), planes.end(),
                      [](const auto &plane)
                      { return !plane.bounds_span && std::abs(plane.normal[1]) > round_off; });
      const double copies = is_level ? 2 : 1;
      if (dim == 2)
        return {copies * area, is_level};
      if (std::any_of(planes.begin(), planes.end(),
                      [](const auto &plane) { return plane.bounds_span; }))
      {
        const auto [low, high] = std::minmax_element(wall.begin(), wall.end(),
                                                     [](const auto &a, const auto &b)
                                                     { return a.position[1] < b.position[1]; });
        return {copies * (high->position[1] - low->position[1]), is_level};
      }

      // Two planes bound a sector, whose angle shows where the wall lies between them.
      double sectors = planes.empty() ? 1 : 2;
      if (planes.size() == 2)
      {
        Point<dim> centre = Point<dim>::Zero();
        for (const WallPoint<dim> &point : wall)
          centre += point.area * point.normal;
        const auto inwards = [&](const int index) -> Point<dim>
        { return std::copysign(1., planes[index].normal.dot(centre)) * planes[index].normal; };
        sectors = 2 * pi / std::acos(-inwards(0).dot(inwards(1)));
      }
      return {std::sqrt(4 * sectors * area / pi), is_level, sectors};
    }
  } // namespace

  template <int dim>
  std::optional<Coefficients> measure_coefficients(const Run<dim> &run)
  {
    const Flow &flow = run.gas->flow();
    const std::vector<WallPoint<dim>> wall = sample_wall(run.solution, *run.gas);
    const Point<2> nose = find_nose(wall);
    double area = 0;
    double moment = 0;
    Point<dim> force = Point<dim>::Zero();
    for (const WallPoint<dim> &point : wall)
    {
      const Point<dim> own =
          point.area *
          (point.traction - (point.pressure - flow.freestream_pressure()) * point.normal);
      const Point<2> arm = point.position.template head<2>() - nose;
      area += point.area * std::max(0., -point.normal[0]);
      force += own;
      moment += arm[1] * own[0] - arm[0] * own[1];
    }
    area = run.frontal_width.value_or(area);
    if (!(area > 0) || flow.direction[0] < std::sqrt(0.5) - round_off)
      return {};

    const Whole whole = whole_body(run, wall, area);
    if (whole.is_level)
      force[1] = moment = 0;
    const Point<2> centre = run.moment_centre / run.quantities.units.length;
    moment -= centre[1] * force[0] - centre[0] * force[1];
    const Point<dim> wind(flow.direction.data());
    const Point<2> upwards = Point<2>(-wind[1], wind[0]).normalized();
    const double reference = area / 2;
    return {{wind.dot(force) / reference, upwards.dot(force.template head<2>()) / reference,
             moment / (reference * whole.length), whole.n_sectors, whole.is_level}};
  }

  template std::optional<Coefficients> measure_coefficients(const Run<2> &);
  template std::optional<Coefficients> measure_coefficients(const Run<3> &);
} // namespace mdgice::internal
