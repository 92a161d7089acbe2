#include <mdgice/app/input/geometry/wall_temperature_file.h>

#include <mdgice/physics/wall/wall_temperature.h>
#include <mdgice/problems/blunt_body/body/forebody.h>

namespace mdgice::internal
{
  namespace
  {
    constexpr const char *path = "Wall/Temperature file";

    /// The wall reaches from `behind` to `ahead`, in m from its nose.
    void check_extent(const Parameters &parameters, const WallTemperatureTable &table,
                      const double behind, const double ahead)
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

    /// The section, and whether it is revolved.
    std::pair<const Domain<2> &, bool> section_of(const Parameters & /*parameters*/,
                                                  const Geometry<2> &geometry, const Flow &flow)
    {
      return {geometry.domain, flow.axisymmetric};
    }

    std::pair<const Domain<2> &, bool>
    section_of(const Parameters &parameters, const Geometry<3> &geometry, const Flow & /*flow*/)
    {
      if (!geometry.section)
        parameters.refuse(path, "needs an outline to measure the arc length along, and this "
                                "three-dimensional mesh has none. Give one Wall/Temperature.");
      return {geometry.section->first, geometry.section->second.revolves};
    }
  } // namespace

  template <int dim>
  void lay_wall_temperatures(const Parameters &parameters, Geometry<dim> &geometry,
                             Freestream &freestream)
  {
    if (!freestream.wall.table)
      return;
    const auto [section, is_revolved] = section_of(parameters, geometry, freestream.flow);
    const auto &direction = freestream.flow.direction;
    const Point<2> wind = is_revolved ? Point<2>(std::copysign(1., direction[0]), 0)
                                      : Point<2>(direction[0], direction[1]);
    const WallOutline outline = geometry.fitting ? WallOutline(*geometry.fitting->wall, wind)
                                : geometry.capturing && geometry.capturing->wall
                                    ? WallOutline(*geometry.capturing->wall, wind)
                                    : WallOutline(section, wind);
    if (outline.points.empty())
      parameters.refuse(path, "needs a wall of one piece. Give one Wall/Temperature.");

    const double behind = outline.arc_lengths.front();
    const double ahead = outline.arc_lengths.back();
    WallTemperatureTable &table = *freestream.wall.table;
    const double assumed = table.nose_temperature();
    table.lay_along(outline, geometry.origin[0], freestream.length);
    freestream.flow.conditions.wall_temperature *= table.nose_temperature() / assumed;
    check_extent(parameters, table, freestream.length * behind, freestream.length * ahead);
    if (geometry.fitting)
    {
      // Of the wall's length for a column, and of the total temperature for what it may miss.
      constexpr double column_fraction = 0.25;
      constexpr double missed_fraction = 1e-3;
      for (const double kink : table.kinks(column_fraction * freestream.length * (ahead - behind),
                                           missed_fraction * freestream.flow.total_temperature() *
                                               freestream.temperature))
        geometry.fitting->kinks.push_back(kink / freestream.length);
    }
    freestream.flow.wall.temperature_variation =
        vary_along(outline, is_revolved, table, freestream.length);
  }

  template void lay_wall_temperatures(const Parameters &, Geometry<2> &, Freestream &);
  template void lay_wall_temperatures(const Parameters &, Geometry<3> &, Freestream &);
} // namespace mdgice::internal
