#include <mdgice/app/wall_temperature_file.h>

namespace mdgice::internal
{
  namespace
  {
    constexpr const char *path = "Wall/Temperature file";

    /// The wall reaches from `behind` to `ahead`, in m from its nose.
    void check_extent(const Parameters &parameters, const WallTemperatureTable &table,
                      const double behind, const double ahead, std::vector<std::string> &warnings)
    {
      // A table in inches is 39 times too long.
      constexpr double longest_share = 30;
      constexpr double slack_share = 0.01;

      // Both sides of the wall are measured alike, unless the table tells them apart.
      const double from = table.first_arc_length() < 0 ? behind : 0;
      const double to = table.first_arc_length() < 0 ? ahead : std::max(ahead, -behind);
      const std::string ranges = "runs from " + rounded(table.first_arc_length(), 4) + " to " +
                                 rounded(table.last_arc_length(), 4) + " m, and the wall from " +
                                 rounded(from, 4) + " to " + rounded(to, 4) + " m. ";
      if (table.last_arc_length() > longest_share * (to - from))
        parameters.refuse(path, ranges + "Give its unit in the header, as in \"arc_length [mm]\".");
      const double slack = slack_share * (to - from);
      if (table.first_arc_length() > from + slack || table.last_arc_length() < to - slack)
        warnings.push_back(parameters.place(path) + " " + ranges +
                           "Beyond its ends the temperature stays the same.");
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
                             Freestream &freestream, std::vector<std::string> &warnings)
  {
    if (!freestream.wall_temperatures)
      return;
    const auto [section, is_revolved] = section_of(parameters, geometry, freestream.flow);
    const auto &direction = freestream.flow.direction;
    const Point<2> wind = is_revolved ? Point<2>(std::copysign(1., direction[0]), 0)
                                      : Point<2>(direction[0], direction[1]);
    const WallOutline outline =
        geometry.fitting ? WallOutline(*geometry.fitting->wall, wind) : WallOutline(section, wind);
    if (outline.points.empty())
      parameters.refuse(path, "needs a wall of one piece. Give one Wall/Temperature.");

    const double behind = outline.arc_lengths.front();
    const double ahead = outline.arc_lengths.back();
    const WallTemperatureTable &table = *freestream.wall_temperatures;
    check_extent(parameters, table, freestream.length * behind, freestream.length * ahead,
                 warnings);
    if (geometry.fitting)
    {
      // Of the wall's length for a column, and of the total temperature for what it may miss.
      constexpr double column_share = 0.25;
      constexpr double missed_share = 1e-3;
      for (const double kink :
           table.kinks(column_share * freestream.length * (ahead - behind),
                       missed_share * freestream.flow.total_temperature() * freestream.temperature))
        geometry.fitting->kinks.push_back(kink / freestream.length);
    }
    freestream.flow.wall_temperature_variation =
        vary_along(outline, is_revolved, table, freestream.length);
  }

  template void lay_wall_temperatures(const Parameters &, Geometry<2> &, Freestream &,
                                      std::vector<std::string> &);
  template void lay_wall_temperatures(const Parameters &, Geometry<3> &, Freestream &,
                                      std::vector<std::string> &);
} // namespace mdgice::internal
