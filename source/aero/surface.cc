#include <mdgice/aero/separation.h>
#include <mdgice/aero/stagnation_fit.h>
#include <mdgice/aero/stagnation_line.h>
#include <mdgice/aero/wall_error.h>
#include <mdgice/aero/wall_fit.h>
#include <mdgice/aero/wall_trends.h>
#include <mdgice/physics/wall/wall_heat.h>
#include <mdgice/physics/wall/wall_model.h>

#include <map>
#include <set>

namespace mdgice
{
  namespace
  {
    /// A smaller component of a unit vector, or distance in nose radii, comes from typed digits.
    constexpr double misalignment = 0.01;

    /// The directions of drag and of lift.
    template <int dim>
    struct WindAxes
    {
      explicit WindAxes(const Flow &flow)
          : drag(flow.direction.data())
          , lift(Point<dim>::UnitY())
      {
        if (const Point<2> turned(-drag[1], drag[0]); turned.norm() > 0)
          lift.template head<2>() = turned.normalized();
      }

      Point<dim> drag;
      Point<dim> lift;
    };

    /// The wall faces of a plane mesh, each mapped to its place in a walk that keeps the gas on
    /// the left: from the lower rear end, round the nose, to the upper one.
    std::map<int, int> walk_along_walls(const Mesh<2> &mesh)
    {
      const auto vertex = [&](const int number, const int end)
      {
        const Face &face = mesh.faces()[number];
        return mesh.domain().cells[face.cells[0]][face.corners[0][end]];
      };
      Indices faces;
      std::map<int, int> face_from;
      std::set<int> ends;
      for (int face = 0; face < static_cast<int>(mesh.faces().size()); ++face)
        if (mesh.is_boundary(mesh.faces()[face], BoundaryKind::wall))
        {
          faces.push_back(face);
          face_from[vertex(face, 0)] = face;
          ends.insert(vertex(face, 1));
        }

      // Open walls start at their loose ends; closed ones anywhere.
      std::stable_partition(faces.begin(), faces.end(),
                            [&](const int face) { return ends.count(vertex(face, 0)) == 0; });
      std::map<int, int> places;
      for (int face : faces)
        while (places.emplace(face, places.size()).second && face_from.count(vertex(face, 1)) > 0)
          face = face_from[vertex(face, 1)];
      return places;
    }

    /// Returns where each point was before.
    template <int dim>
    Indices sort_along_walls(const Solution<dim> &solution, std::vector<WallPoint<dim>> &wall)
    {
      std::map<int, int> places;
      if constexpr (dim == 2)
        places = walk_along_walls(*solution.mesh);

      std::multimap<std::pair<int, double>, int> sorted;
      for (const WallPoint<dim> &point : wall)
      {
        const int first_node = solution.mesh->face_nodes(solution.mesh->faces()[point.face])[0];
        const double distance =
            (point.position - solution.nodes.row(first_node).transpose()).norm();
        sorted.emplace(std::pair(dim == 2 ? places[point.face] : point.face, distance),
                       sorted.size());
      }
      const std::vector<WallPoint<dim>> unsorted = wall;
      Indices origins;
      for (const auto &[place, origin] : sorted)
      {
        wall[origins.size()] = unsorted[origin];
        origins.push_back(origin);
      }
      return origins;
    }

    template <int dim>
    bool is_plane_or_extruded(const std::vector<WallPoint<dim>> &wall, const Flow &flow)
    {
      constexpr double round_off = 1e-6;
      return !flow.axisymmetric &&
             std::all_of(wall.begin(), wall.end(),
                         [](const WallPoint<dim> &point)
                         { return point.normal.tail(dim - 2).norm() < round_off; });
    }

    /// An extruded wall has a stagnation line, from which distances count within each section.
    template <int dim>
    std::vector<WallPoint<dim>> in_section_of(const WallPoint<dim> &stagnation,
                                              std::vector<WallPoint<dim>> wall)
    {
      for (WallPoint<dim> &point : wall)
        point.position.tail(dim - 2) = stagnation.position.tail(dim - 2);
      return wall;
    }

    /// All that follows from the pressure, the temperature and the heat flux.
    template <int dim>
    void set_gas_values(const WallPoint<dim> &point, const Flow &flow,
                        const internal::StantonReference &reference, const Units<dim> &units,
                        SurfacePoint<dim> &result)
    {
      result.pressure = units.pressure() * point.pressure;
      result.pressure_coefficient = 2 * (point.pressure - flow.freestream_pressure());
      result.temperature = units.temperature * point.temperature;
      if (flow.wall.takes_heat())
      {
        result.heat_flux = units.heat_flux() * point.heat_flux;
        result.stanton_number = point.heat_flux / reference(point.pressure, point.temperature);
      }
    }

    template <int dim>
    SurfacePoint<dim> convert(const WallPoint<dim> &point, const Point<dim> &stagnation,
                              const bool is_planar, const Flow &flow,
                              const internal::StantonReference &reference, const Units<dim> &units)
    {
      const WindAxes<dim> axes(flow);
      const double facing = -point.normal.dot(axes.drag);
      const Point<dim> shear = point.traction - point.traction.dot(point.normal) * point.normal;

      SurfacePoint<dim> result;
      result.face = point.face;
      result.position = units.position(point.position);
      result.angle = 180 / pi * std::atan2((point.normal + facing * axes.drag).norm(), facing);
      if (is_planar && point.normal.dot(axes.lift) < 0)
        result.angle = -result.angle;
      result.normal = point.normal;
      std::array<double, dim> outwards = {};
      Point<dim>::Map(outwards.data()) = -point.normal;
      if (flow.radiative_heating > 0)
        result.radiative_heat_flux =
            units.heat_flux() * internal::WallModel(flow).radiative_heating(outwards);
      result.diffusive_heat_flux = units.heat_flux() * point.diffusive_heat_flux;
      result.skin_friction_coefficient =
          std::copysign(2 * shear.norm(), shear.dot(point.position - stagnation));
      set_gas_values(point, flow, reference, units, result);
      return result;
    }

    template <int dim>
    void integrate_loads(const std::vector<WallPoint<dim>> &wall, const Flow &flow,
                         const Units<dim> &units, Surface<dim> &surface)
    {
      const WindAxes<dim> axes(flow);
      const double unit_area = std::pow(units.length, flow.axisymmetric ? 2 : dim - 1);
      for (const WallPoint<dim> &point : wall)
      {
        const Point<dim> force =
            unit_area * point.area * units.pressure() *
            (point.traction - (point.pressure - flow.freestream_pressure()) * point.normal);
        surface.drag += force.dot(axes.drag);
        if (!flow.axisymmetric)
          surface.lift += force.dot(axes.lift);
        if (flow.wall.takes_heat())
          surface.heat_load += unit_area * point.area * units.heat_flux() * point.heat_flux;
      }
    }

    /// A plane of symmetry beside the body is a second body, which may well make the flow lopsided.
    template <int dim>
    bool has_mirror_beside(const Solution<dim> &solution, const Point<dim> &sideways)
    {
      const Domain<dim> &domain = solution.mesh->domain();
      return std::any_of(domain.patches.begin(), domain.patches.end(),
                         [&](const BoundaryPatch<dim> &patch)
                         {
                           return patch.kind == BoundaryKind::symmetry && !patch.faces.empty() &&
                                  std::abs(patch.shape->project(domain.vertices[patch.faces[0][0]])
                                               .normal.dot(sideways)) > misalignment;
                         });
    }

    template <int dim>
    using Symmetry = std::function<Point<dim>(const Point<dim> &)>;

    /// Maps that take a wall point to one with the same flow, if the body has that symmetry: to its
    /// mirror image, to the middle of the span, and round the axis to the middle of the sector.
    template <int dim>
    std::vector<Symmetry<dim>> symmetries(const Solution<dim> &solution,
                                          const std::vector<WallPoint<dim>> &wall, const Flow &flow,
                                          const bool is_planar)
    {
      double area = 0;
      Point<dim> centre = Point<dim>::Zero();
      for (const WallPoint<dim> &point : wall)
      {
        area += point.area;
        centre += point.area * point.position;
      }
      centre /= area;

      const WindAxes<dim> axes(flow);
      std::vector<Symmetry<dim>> maps;
      if (!flow.axisymmetric && !has_mirror_beside(solution, axes.lift))
        maps.push_back([=](const Point<dim> &point) -> Point<dim>
                       { return point - 2 * axes.lift.dot(point - centre) * axes.lift; });
      if constexpr (dim == 3)
      {
        const auto radial = [=](const Point<3> &point) -> Point<3>
        { return point - point.dot(axes.drag) * axes.drag; };
        const Point<3> middle =
            radial(centre).norm() > misalignment ? radial(centre).normalized() : axes.lift;
        maps.push_back(
            [=](const Point<3> &point) -> Point<3>
            {
              if (is_planar)
                return {point[0], point[1], centre[2]};
              return point - radial(point) + radial(point).norm() * middle;
            });
      }
      return maps;
    }

    /// Compares images rather than equal angles, since a flat flank has only one angle. There is no
    /// figure if an image lies off the wall.
    template <int dim>
    std::optional<double> asymmetry(const std::vector<internal::WallFace> &faces,
                                    const Symmetry<dim> &symmetry, const Surface<dim> &surface,
                                    const Units<dim> &units)
    {
      // In degrees. Further round, the outflow boundary has its own effect.
      constexpr double widest_angle = 80;
      // In nose radii. Curved cells miss a symmetric wall by less.
      constexpr double shape_tolerance = 2e-3;
      const int column =
          surface.takes_heat ? internal::heat_flux_column : internal::pressure_coefficient_column;
      double largest = 0;
      for (const SurfacePoint<dim> &point : surface.points)
      {
        const Point<dim> image =
            units.position(symmetry((point.position - units.origin) / units.length));
        const auto values = internal::values_near(faces, image, shape_tolerance * units.length);
        if (!values)
          return {};
        if (std::abs(point.angle) <= widest_angle)
          largest = std::max(largest,
                             std::abs((*values)[column] - internal::surface_values(point)[column]));
      }
      return largest / std::abs(internal::surface_values(*surface.stagnation)[column]);
    }

    /// The stagnation point has the estimate of the point nearest to it.
    template <int dim>
    void add_errors(const Vector &errors, const Vector &heating, Surface<dim> &surface)
    {
      const Vector local = errors.array() * internal::heating_scale(heating).array() /
                           internal::heating_scale(heating, internal::local_floor).array();
      double nearest = INFINITY;
      for (int index = 0; index < errors.size(); ++index)
      {
        SurfacePoint<dim> &point = surface.points[index];
        point.heating_error = errors[index];
        point.local_heating_error = local[index];
        if (std::optional<SurfacePoint<dim>> &stagnation = surface.stagnation;
            stagnation && (point.position - stagnation->position).norm() < nearest)
        {
          nearest = (point.position - stagnation->position).norm();
          stagnation->heating_error = errors[index];
          stagnation->local_heating_error = local[index];
        }
      }
      surface.heating_error = errors.maxCoeff<Eigen::PropagateNaN>();
      surface.local_heating_error = local.maxCoeff<Eigen::PropagateNaN>();
    }

    /// A point must outdo the stagnation point by more than the heating's ripple to be the peak.
    template <int dim>
    SurfacePoint<dim> find_peak(const Surface<dim> &surface)
    {
      constexpr double ripple = 1e-3;
      const auto heating = [&](const SurfacePoint<dim> &point)
      { return surface.takes_heat ? point.heat_flux : point.temperature; };
      const SurfacePoint<dim> &highest =
          *std::max_element(surface.points.begin(), surface.points.end(),
                            [&](const auto &a, const auto &b) { return heating(a) < heating(b); });
      const double at_stagnation = heating(*surface.stagnation);
      return heating(highest) > at_stagnation + ripple * std::abs(at_stagnation)
                 ? highest
                 : *surface.stagnation;
    }

    /// What any wall has. The points are sorted, and `order` says where each was in sample_wall().
    template <int dim>
    Surface<dim> measure_points(const std::vector<WallPoint<dim>> &wall, const Indices &order,
                                const std::optional<WallPoint<dim>> &origin,
                                const bool is_stagnation, const Flow &flow, const Units<dim> &units,
                                const std::vector<double> &wall_errors)
    {
      Surface<dim> surface;
      surface.takes_heat = flow.wall.takes_heat();
      surface.has_one_temperature = internal::has_one_wall_temperature(flow);
      surface.has_diffusion = flow.gas.reactions.has_value();
      if (!origin)
        return surface;

      const bool is_planar = is_plane_or_extruded(wall, flow);
      const internal::StantonReference reference(flow);
      const std::vector<double> lengths =
          internal::arc_lengths(is_planar ? in_section_of(*origin, wall) : wall, *origin, flow);
      for (std::size_t index = 0; index < wall.size(); ++index)
      {
        SurfacePoint<dim> &point = surface.points.emplace_back(
            convert(wall[index], origin->position, is_planar, flow, reference, units));
        point.arc_length =
            units.length * (dim == 3 ? std::copysign(lengths[index], point.angle) : lengths[index]);
      }
      if (is_stagnation)
        surface.stagnation = convert(*origin, origin->position, is_planar, flow, reference, units);
      if (wall_errors.size() == wall.size())
        add_errors(Vector::Map(wall_errors.data(), Eigen::Index(wall.size()))(order),
                   internal::wall_heating(wall, flow), surface);
      if (!flow.wall.slips)
        surface.separation = internal::find_separation(surface);
      integrate_loads(wall, flow, units, surface);
      return surface;
    }
  } // namespace

  template <int dim>
  Surface<dim> measure_surface(const Solution<dim> &solution, const GasView<dim> &physics,
                               const Units<dim> &units)
  {
    return measure_surface(solution, physics, units, {});
  }

  template <int dim>
  Surface<dim> measure_surface(const Solution<dim> &solution, const GasView<dim> &physics,
                               const Units<dim> &units, const std::vector<double> &wall_errors)
  {
    const Flow &flow = physics.flow();
    const std::optional<WallPoint<dim>> stagnation = stagnation_point(solution, physics);
    std::vector<WallPoint<dim>> wall = sample_wall(solution, physics);
    const Indices order = sort_along_walls(solution, wall);
    Surface<dim> surface = measure_points(wall, order, stagnation, true, flow, units, wall_errors);
    if (!stagnation)
      return surface;

    const bool is_planar = is_plane_or_extruded(wall, flow);
    const std::vector<WallPoint<dim>> around = is_planar ? in_section_of(*stagnation, wall) : wall;
    surface.peak = find_peak(surface);
    if (const std::optional<double> gradient =
            internal::velocity_gradient(around, *stagnation, flow))
      surface.velocity_gradient = *gradient * units.speed / units.length;
    surface.stand_off = internal::stand_off(solution, physics);
    const auto faces = internal::fit_wall(solution, surface.points, units);
    for (const Symmetry<dim> &symmetry : symmetries(solution, wall, flow, is_planar))
      surface.asymmetry =
          std::max(surface.asymmetry, asymmetry<dim>(faces, symmetry, surface, units));
    return surface;
  }

  Surface<2> internal::measure_from_first_point(const Solution<2> &solution,
                                                const GasView<2> &physics, const Units<2> &units,
                                                const std::vector<double> &wall_errors)
  {
    std::vector<WallPoint<2>> wall = sample_wall(solution, physics);
    const Indices order = sort_along_walls(solution, wall);
    // Each wall is walked with the gas on its left, so one above the gas starts at its rear.
    const auto first = std::min_element(wall.begin(), wall.end(),
                                        [](const auto &a, const auto &b)
                                        {
                                          return a.normal[1] > -misalignment &&
                                                 (b.normal[1] <= -misalignment ||
                                                  a.position.sum() < b.position.sum());
                                        });
    if (first == wall.end())
      return {};
    return measure_points<2>(wall, order, *first, false, physics.flow(), units, wall_errors);
  }

  template <int dim>
  void internal::smooth_stagnation_region(const Solution<dim> &solution,
                                          const GasView<dim> &physics, const Units<dim> &units,
                                          Surface<dim> &surface)
  {
    if (!surface.stagnation)
      return;
    std::vector<WallPoint<dim>> wall = sample_wall(solution, physics);
    sort_along_walls(solution, wall);
    blend_into_stagnation_fit(solution, physics, wall);
    const StantonReference reference(physics.flow());
    for (std::size_t index = 0; index < wall.size(); ++index)
      set_gas_values(wall[index], physics.flow(), reference, units, surface.points[index]);
    surface.peak = find_peak(surface);
  }

  template void internal::smooth_stagnation_region(const Solution<2> &, const GasView<2> &,
                                                   const Units<2> &, Surface<2> &);
  template void internal::smooth_stagnation_region(const Solution<3> &, const GasView<3> &,
                                                   const Units<3> &, Surface<3> &);
  template Surface<2> measure_surface(const Solution<2> &, const GasView<2> &, const Units<2> &);
  template Surface<3> measure_surface(const Solution<3> &, const GasView<3> &, const Units<3> &);
  template Surface<2> measure_surface(const Solution<2> &, const GasView<2> &, const Units<2> &,
                                      const std::vector<double> &);
  template Surface<3> measure_surface(const Solution<3> &, const GasView<3> &, const Units<3> &,
                                      const std::vector<double> &);
} // namespace mdgice
