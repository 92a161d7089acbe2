#include <mdgice/app/input/geometry/along_wall.h>

#include <mdgice/physics/wall/wall_table.h>
#include <mdgice/problems/blunt_body/body/forebody.h>

#include <Eigen/Geometry>

namespace mdgice::internal
{
  namespace
  {
    /// The wall of a geometry, for the entry that needs arc lengths on it.
    template <int dim>
    class MeasuredWall
    {
    public:
      MeasuredWall(const Parameters &parameters, std::string path, Geometry<dim> &geometry,
                   const Flow &flow)
          : parameters(parameters)
          , path(std::move(path))
          , geometry(geometry)
          , is_revolved(geometry.section ? geometry.section->second.revolves : flow.axisymmetric)
          , outline(trace(is_revolved ? Point<2>(std::copysign(1., flow.direction[0]), 0)
                                      : Point<2>(flow.direction.data())))
      {
        if (outline.points.empty())
          parameters.refuse(this->path, "needs a wall of one piece, to measure arc lengths along.");
      }

      /// Columns end at those kinks of the table that a polynomial would miss by the `tolerance`.
      void lay(WallTable &table, const double tolerance) const
      {
        // Of the wall's length, for a column.
        constexpr double column_fraction = 0.25;
        const double behind = geometry.length * outline.arc_lengths.front();
        const double ahead = geometry.length * outline.arc_lengths.back();
        table.lay_along(outline, geometry.origin[0], geometry.length);
        check_extent(table, behind, ahead);
        if (geometry.fitting)
          for (const double kink : table.kinks(column_fraction * (ahead - behind), tolerance))
            geometry.fitting->kinks.push_back(kink / geometry.length);
      }

      WallVariation vary(const WallTable &table, const double unit) const
      {
        return vary_along(outline, is_revolved, table.scaled(geometry.length, unit));
      }

      WallVariation arc_length() const
      {
        return vary_along(outline, is_revolved,
                          [](const double place) {
                            return std::array{place, 1.};
                          });
      }

      /// In m, on the longer side of the nose.
      double length() const
      {
        return geometry.length * std::max(-outline.arc_lengths.front(), outline.arc_lengths.back());
      }

    private:
      WallOutline trace(const Point<2> &wind) const
      {
        if (dim == 3 && !geometry.section)
          parameters.refuse(path, "needs an outline to measure the arc length along, and this "
                                  "three-dimensional mesh has none. Give one value for the wall.");
        if (geometry.fitting)
          return {*geometry.fitting->wall, wind};
        if (geometry.capturing && geometry.capturing->wall)
          return {*geometry.capturing->wall, wind};
        if constexpr (dim == 2)
          return {geometry.domain, wind};
        else
          return {geometry.section->first, wind};
      }

      /// The wall reaches from `behind` to `ahead`, in m from its nose.
      void check_extent(const WallTable &table, const double behind, const double ahead) const
      {
        // A table may go on round an afterbody, which is not solved.
        constexpr double longest_fraction = 3;
        // The wall may end with a shoulder that the user's body does not have.
        constexpr double slack_fraction = corner_radius_ratio * pi / 2;

        // Both sides of the wall are measured alike, unless the table tells them apart.
        const double from = table.first_arc_length() < 0 ? behind : 0;
        const double to = table.first_arc_length() < 0 ? ahead : std::max(ahead, -behind);
        const std::string ranges = "runs from " + rounded(table.first_arc_length(), 4) + " to " +
                                   rounded(table.last_arc_length(), 4) + " m, and the wall from " +
                                   rounded(from, 4) + " to " + rounded(to, 4) + " m. ";
        if (table.last_arc_length() > longest_fraction * (to - from) && !table.has_unit)
          parameters.refuse(path, ranges + "Give its unit in the header, as in \"s [mm]\", "
                                           "\"s [m]\" or \"s/Rn\".");
        if (const double slack = slack_fraction * (to - from);
            table.first_arc_length() > from + slack || table.last_arc_length() < to - slack)
          parameters.refuse(path, ranges + "Check its unit, or add a row at each end of the wall.");
      }

      const Parameters &parameters;
      std::string path;
      Geometry<dim> &geometry;
      bool is_revolved;
      WallOutline outline;
    };

    template <int dim>
    void lay_temperatures(const Parameters &parameters, Geometry<dim> &geometry,
                          Freestream &freestream)
    {
      // Of the total temperature.
      constexpr double missed_fraction = 1e-3;
      Flow &flow = freestream.flow;
      WallTable &table = *freestream.wall.table;
      const MeasuredWall<dim> wall(parameters, "Wall/Temperature file", geometry, flow);
      const double assumed = table.at_nose();
      wall.lay(table, missed_fraction * flow.total_temperature() * freestream.temperature);
      flow.conditions.wall_temperature *= table.at_nose() / assumed;
      flow.wall.temperature_variation = wall.vary(table, table.at_nose());
    }

    template <int dim>
    void lay_blowing(Parameters &parameters, Geometry<dim> &geometry, Freestream &freestream)
    {
      const std::string file = "Wall/Blowing file";
      Flow &flow = freestream.flow;
      const double unit = freestream.density(flow.conditions) * freestream.speed(flow.conditions);
      if (parameters.has(file))
      {
        // Of a rate that blocks much of the heat, which is about the Stanton number.
        constexpr double missed_fraction = 1e-2;
        WallTable table(parameters.file_text(file, "table of blowing rates"), parameters.text(file),
                        WallTable::blowing);
        const MeasuredWall<dim> wall(parameters, file, geometry, flow);
        wall.lay(table, missed_fraction * unit / std::sqrt(flow.conditions.reynolds));
        flow.wall.blowing = wall.vary(table, unit);
      }
      else if (const double rate = parameters.number("Wall/Blowing rate") / unit; rate > 0)
        flow.wall.blowing = [rate](const std::array<double, 3> &) { return WallValue{rate}; };
    }

    template <int dim>
    double size_of_walls(const Domain<dim> &domain)
    {
      Eigen::AlignedBox<double, dim> box;
      for (const BoundaryPatch<dim> &patch : domain.patches)
        for (const std::array<int, dim> &face : patch.faces)
          for (const int vertex : face)
            if (patch.kind == BoundaryKind::wall)
              box.extend(domain.vertices[vertex]);
      return box.isEmpty() ? 1 : box.diagonal().norm();
    }
  } // namespace

  template <int dim>
  std::optional<Transition> lay_along_wall(Parameters &parameters, Geometry<dim> &geometry,
                                           Freestream &freestream)
  {
    Flow &flow = freestream.flow;
    if (freestream.wall.table)
      lay_temperatures(parameters, geometry, freestream);
    if (!flow.wall.slips)
      lay_blowing(parameters, geometry, freestream);
    if (flow.turbulence)
      flow.turbulence->length = size_of_walls(geometry.domain);

    std::optional<Transition> transition = Transition::read(parameters, flow, geometry.length);
    if (!transition)
      return {};
    const std::string path =
        transition->onset_reynolds_number ? "Turbulence/Onset Reynolds number" : "Turbulence/Onset";
    const MeasuredWall<dim> wall(parameters, path, geometry, flow);
    if (geometry.length * transition->onsets[0] > wall.length())
      parameters.refuse(path, "lies behind the wall, which is " + rounded(wall.length(), 4) +
                                  " m long. Check its unit, or set Turbulence/Model = laminar.");
    transition->arc_length = wall.arc_length();
    flow.turbulence->intermittency = transition->intermittency(flow.conditions.reynolds);
    return transition;
  }

  template std::optional<Transition> lay_along_wall(Parameters &, Geometry<2> &, Freestream &);
  template std::optional<Transition> lay_along_wall(Parameters &, Geometry<3> &, Freestream &);
} // namespace mdgice::internal
