#include <mdgice/aero/boundary_layer.h>
#include <mdgice/aero/thresholds.h>
#include <mdgice/base/parallel.h>
#include <mdgice/mesh/ray.h>

namespace mdgice::internal
{
  namespace
  {
    /// The gas along one wall-normal line, from the wall to the layer's edge.
    template <int dim>
    class Profile
    {
    public:
      Profile(const GasView<dim> &view, const Point<dim> &normal, const double total_enthalpy)
          : view(view)
          , normal(normal)
          , total_enthalpy(total_enthalpy)
      {
      }

      /// Returns whether the edge may still lie further out. Above a hot wall the total enthalpy
      /// passes through the freestream's within the layer.
      bool add(const double height, const Vector &fields)
      {
        constexpr double margin = 1.5;
        const LocalGas<dim> gas = view.local_gas(fields.data());
        samples.push_back({height, fields, gas.density * along_wall(gas.velocity),
                           along_wall(gas.velocity), depth(gas)});
        if (samples.back().depth > 1)
          last_inside = samples.size() - 1;
        return samples.size() < last_inside + 4 || height < margin * samples[last_inside].height;
      }

      /// In the solver's units. `recovery_factor` gives the recovery enthalpy.
      LayerStation measure(const double recovery_factor)
      {
        cut_at_edge();
        const Vector &fields = samples.back().fields;
        const LocalGas<dim> edge = view.local_gas(fields.data());
        const Point<dim> velocity = samples.back().velocity;
        const double speed = velocity.norm();
        LayerStation result = {0, speed, edge.temperature, speed / edge.sound_speed,
                               samples.back().height};
        const auto defects = [&](const Sample &sample) -> Point<2>
        {
          const double flux = sample.mass_flux.dot(velocity) / (edge.density * speed * speed);
          return {1 - flux, flux * (1 - sample.velocity.dot(velocity) / (speed * speed))};
        };
        Point<2> sums = Point<2>::Zero();
        for (std::size_t index = 1; speed > 0 && index < samples.size(); ++index)
          sums += (samples[index].height - samples[index - 1].height) / 2 *
                  (defects(samples[index]) + defects(samples[index - 1]));
        result.displacement_thickness = sums[0];
        result.momentum_thickness = sums[1];
        result.re_theta = edge.density * speed * sums[1] / view.local_viscosity(fields.data());
        result.wall_enthalpy = view.local_gas(samples[0].fields.data()).total_enthalpy();
        result.recovery_enthalpy = view.flow().wall.takes_heat()
                                       ? total_enthalpy - (1 - recovery_factor) * speed * speed / 2
                                       : result.wall_enthalpy;
        return result;
      }

    private:
      struct Sample
      {
        double height;
        Vector fields;
        Point<dim> mass_flux;
        Point<dim> velocity;
        double depth;
      };

      Point<dim> along_wall(const Point<dim> &vector) const
      {
        return vector - vector.dot(normal) * normal;
      }

      /// It is over 1 within the layer. Where the total enthalpy hardly varies, as at the nose of a
      /// wall that takes no heat, the shear stress marks the edge.
      double depth(const LocalGas<dim> &gas)
      {
        constexpr double edge_fraction = 0.005;
        constexpr double noise = 5e-4;
        constexpr double least_defect = 0.05;
        constexpr double shear_fraction = 0.02;
        const double defect = std::abs(gas.total_enthalpy() / total_enthalpy - 1);
        const double shear = along_wall(gas.stress * normal).norm();
        largest_defect = std::max(largest_defect, defect);
        largest_shear = std::max(largest_shear, shear);
        return largest_defect > least_defect
                   ? defect / std::max(noise, edge_fraction * largest_defect)
                   : shear / (shear_fraction * largest_shear);
      }

      void cut_at_edge()
      {
        if (last_inside + 1 == samples.size())
          return;
        samples.resize(last_inside + 2);
        const Sample &below = samples[last_inside];
        Sample &edge = samples.back();
        // The depth falls about exponentially.
        const double fraction =
            below.depth > 1 ? std::log(below.depth) / std::log(below.depth / edge.depth) : 1;
        edge.height = below.height + fraction * (edge.height - below.height);
        edge.fields = below.fields + fraction * (edge.fields - below.fields);
        edge.mass_flux = below.mass_flux + fraction * (edge.mass_flux - below.mass_flux);
        edge.velocity = below.velocity + fraction * (edge.velocity - below.velocity);
      }

      const GasView<dim> &view;
      Point<dim> normal;
      double total_enthalpy;
      std::vector<Sample> samples;
      std::size_t last_inside = 0;
      double largest_defect = 0;
      double largest_shear = 0;
    };

    /// The root of the Prandtl number in a laminar layer, and its cube root in a turbulent one.
    template <int dim>
    double recovery_factor(const Flow &flow, const Point<dim> &foot)
    {
      std::array<double, 3> position = {};
      Point<dim>::Map(position.data()) = foot;
      double intermittency = flow.turbulence ? 1 : 0;
      if (flow.turbulence && flow.turbulence->intermittency)
        intermittency = flow.turbulence->intermittency(position).value;
      return std::pow(flow.gas.prandtl, 0.5 - intermittency / 6);
    }

    template <int dim>
    LayerStation in_si(LayerStation station, const Units<dim> &units, const double heat_flux)
    {
      station.edge_velocity *= units.speed;
      station.edge_temperature *= units.temperature;
      for (double *length :
           {&station.thickness, &station.momentum_thickness, &station.displacement_thickness})
        *length *= units.length;
      for (double *enthalpy : {&station.recovery_enthalpy, &station.wall_enthalpy})
        *enthalpy *= units.speed * units.speed;
      station.film_coefficient = station.film_coefficient_for(heat_flux);
      return station;
    }
  } // namespace

  double LayerStation::transition_ratio() const
  {
    return re_theta / std::max(thresholds::transition_re_theta,
                               thresholds::transition_re_theta_per_mach * edge_mach_number);
  }

  template <int dim>
  std::vector<LayerStation> measure_boundary_layer(const Solution<dim> &solution,
                                                   const GasView<dim> &gas, const Units<dim> &units,
                                                   const Surface<dim> &surface)
  {
    constexpr int stride = dim == 2 ? 3 : 8;
    constexpr double step = 0.1;
    if (gas.flow().wall.slips)
      return {};
    const double total_enthalpy =
        gas.imposed_gas({"", BoundaryKind::shock, {}, {}}, solution.fields.data(),
                        Point<dim>::Zero(), Point<dim>::UnitX())
            .total_enthalpy();
    const RayTracer<dim> tracer(solution);
    std::vector<LayerStation> stations(surface.points.size() / stride);
    parallel_for(static_cast<int>(stations.size()),
                 [&](const int index)
                 {
                   const int number = index * stride + stride / 2;
                   const SurfacePoint<dim> &point = surface.points[number];
                   const Point<dim> foot = (point.position - units.origin) / units.length;
                   Profile<dim> profile(gas, point.normal, total_enthalpy);
                   tracer.trace(point.face, foot, point.normal, step,
                                [&](const double height, const Vector &fields)
                                { return profile.add(height, fields); });
                   stations[index] = in_si(profile.measure(recovery_factor(gas.flow(), foot)),
                                           units, point.heat_flux);
                   stations[index].point = number;
                 });
    return stations;
  }

  template std::vector<LayerStation> measure_boundary_layer(const Solution<2> &, const GasView<2> &,
                                                            const Units<2> &, const Surface<2> &);
  template std::vector<LayerStation> measure_boundary_layer(const Solution<3> &, const GasView<3> &,
                                                            const Units<3> &, const Surface<3> &);
} // namespace mdgice::internal
