#include <mdgice/mesh/polyline.h>
#include <mdgice/problems/blunt_body/fitted/layer_estimate.h>

namespace mdgice::internal
{
  namespace
  {
    /// The size of a round nose's shock, in nose radii. It is fitted to the density ratio k rather
    /// than the Mach number, so that it holds for any gas:
    ///
    ///     stand-off = factor k / (1 - k)^exponent,    its radius = 1 + bend stand-off.
    struct ShockFit
    {
      double factor;
      double exponent;
      double bend;

      /// Far from a sphere the shock is a blast wave, which is more slender than the hyperbola. Its
      /// radius falls by this fraction.
      double narrowing;
    };
    constexpr ShockFit sphere_fit = {0.66, 0.8, 1.9, 0.4};
    constexpr ShockFit cylinder_fit = {1.5, 2, 2.6, 0};

    /// The shock ahead of a sphere or a cylinder, as a hyperbola in the manner of Billig (J.
    /// Spacecraft and Rockets 4, 1967).
    class RoundNoseShock
    {
    public:
      RoundNoseShock(const Point<2> &centre, const double radius, const ShockRelations &gas)
          : centre(centre)
          , radius(radius)
          , fit(gas.flow().axisymmetric ? sphere_fit : cylinder_fit)
          , slope(std::tan(gas.mach_angle()))
      {
        const double ratio = gas.density_ratio(pi / 2);
        stand_off = fit.factor * ratio / std::pow(1 - ratio, fit.exponent);
      }

      /// Zero if the grid line's foot lies ahead of the shock.
      double distance(const WindLine &line) const
      {
        constexpr double farthest = 1e5;
        double behind = 0;
        double ahead = farthest * radius;
        for (int halving = 0; halving < std::numeric_limits<double>::digits; ++halving)
        {
          const double middle = (behind + ahead) / 2;
          (is_behind(line.foot + middle * line.direction) ? behind : ahead) = middle;
        }
        return behind;
      }

    private:
      bool is_behind(const Point<2> &point) const
      {
        // The square of the distance from the axis at which half of the narrowing is done.
        constexpr double half_way = 8;
        const Point<2> offset = (point - centre) / radius;
        const double square = offset[1] * offset[1];
        const double bend =
            (1 + fit.bend * stand_off) * (1 - fit.narrowing * square / (square + half_way));
        return offset[0] + 1 + stand_off >
               bend / (slope * slope) * (std::sqrt(1 + square * std::pow(slope / bend, 2)) - 1);
      }

      Point<2> centre;
      double radius;
      ShockFit fit;
      double slope;
      double stand_off;
    };

    /// Where one side's slope falls to that at which a shock could be attached.
    Point<2> sonic_point(const std::vector<WindLine> &grid_lines, const Indices &side,
                         const double slope)
    {
      for (std::size_t step = 1; step < side.size(); ++step)
        if (const WindLine &after = grid_lines[side[step]]; after.slope < slope)
        {
          const WindLine &before = grid_lines[side[step - 1]];
          return before.foot +
                 (after.foot - before.foot) * (before.slope - slope) / (before.slope - after.slope);
        }
      return grid_lines[side.back()].foot;
    }

    /// A detached shock depends on little but the body's sonic points (Moeckel, NACA TN 1921), so
    /// it is that of the circle through them. The tip of a wide cone may have one further upstream.
    std::array<RoundNoseShock, 2> nose_shocks(const std::vector<WindLine> &grid_lines,
                                              const int nose, const ShockRelations &gas)
    {
      const double slope = gas.detachment_slope();
      const std::vector<Indices> sides = sides_from(nose, static_cast<int>(grid_lines.size()));
      const Point<2> upper = sonic_point(grid_lines, sides[0], slope);
      const Point<2> lower = sides.size() > 1 ? sonic_point(grid_lines, sides[1], slope)
                                              : Point<2>(upper[0], -upper[1]);
      const double radius = (upper[1] - lower[1]) / (2 * std::cos(slope));
      const double tip_radius = 1 / std::max(1 / radius, grid_lines[nose].curvature);
      return {{{(upper + lower) / 2 + Point<2>(radius * std::sin(slope), 0), radius, gas},
               {grid_lines[nose].foot + Point<2>(tip_radius, 0), tip_radius, gas}}};
    }

    /// The angle between a flank and the shock on it. That on a steep one is detached, and the
    /// layer then grows more slowly than if it were not.
    double flank_divergence(const WindLine &line, const ShockRelations &gas)
    {
      // Of the angle between the flank and a normal shock.
      constexpr double steep_fraction = 0.33;
      return std::min(gas.flank_shock_angle(line.slope) - line.slope,
                      steep_fraction * (pi / 2 - line.slope) +
                          gas.mach_angle() * (1 - std::sin(line.slope)));
    }

    /// Adds the layer of a sharp wedge or cone, which outgrows that of the nose. A thin shock from
    /// the nose would run into a steep flank, but its gas flows on: the layer's cross-section
    /// cannot shrink.
    void add_flank_layer(const std::vector<WindLine> &grid_lines, const Indices &side,
                         const ShockRelations &gas, Vector &distances)
    {
      // The nose ends where the wall's curvature has fallen to half of its mean so far.
      constexpr double flank_straightness = 0.5;
      constexpr double least_turn = 1e-9;
      const bool is_axisymmetric = gas.flow().axisymmetric;
      // The layer is a p-norm of the nose's and the flank's: the larger, with a smooth passage.
      constexpr double cone_power = 3;
      constexpr double wedge_power = 1.5;
      const double power = is_axisymmetric ? cone_power : wedge_power;
      double flank = 0;
      double section = 0;
      bool is_on_nose = true;
      for (std::size_t step = 1; step < side.size(); ++step)
      {
        const WindLine &line = grid_lines[side[step]];
        const double length = std::abs(line.arc_length - grid_lines[side[step - 1]].arc_length);
        const double straightness = std::max(
            0., 1 - line.curvature * std::abs(line.arc_length - grid_lines[side[0]].arc_length) /
                        std::max(least_turn, pi / 2 - line.slope));
        const double growth = straightness * length * std::tan(flank_divergence(line, gas));
        const double radius = is_axisymmetric ? line.foot[1] : 1;
        double &distance = distances[side[step]];
        flank += growth;
        is_on_nose = is_on_nose && straightness < flank_straightness;
        section =
            is_on_nose ? radius * distance : section + (is_axisymmetric ? 2 : 1) * radius * growth;
        distance =
            std::max(section / radius,
                     std::pow(std::pow(distance, power) + std::pow(flank, power), 1 / power));
      }
    }

    /// A shock learns of a bend in the wall only after some thicknesses of the layer, and it is
    /// never weaker than a Mach wave.
    void limit_bending(const std::vector<WindLine> &grid_lines, const Indices &side,
                       const ShockRelations &gas, Vector &distances)
    {
      constexpr double delay = 2;
      constexpr double over_mach_angle = 1.02;
      const double weakest = over_mach_angle * gas.mach_angle();
      const auto shock_point = [&](const int index) -> Point<2>
      { return grid_lines[index].foot + distances[index] * grid_lines[index].direction; };
      const double sign = side.back() > side[0] ? 1 : -1;
      double angle = pi / 2;
      for (std::size_t step = 1; step < side.size(); ++step)
      {
        const WindLine &line = grid_lines[side[step]];
        const Point<2> last = shock_point(side[step - 1]);
        const double thickness = distances[side[step - 1]];
        const double run = (line.foot + thickness * line.direction - last).norm();
        const double least = weakest + (angle - weakest) * std::exp(-run / (delay * thickness));
        const Point<2> along(std::cos(least), sign * std::sin(least));
        double &distance = distances[side[step]];
        distance =
            std::max(distance, cross(last - line.foot, along) / cross(line.direction, along));
        const Point<2> chord = shock_point(side[step]) - last;
        angle = std::atan2(sign * chord[1], chord[0]);
      }
    }
  } // namespace

  std::vector<Indices> sides_from(const int nose, const int n_lines)
  {
    std::vector<Indices> sides(nose > 0 ? 2 : 1);
    for (int index = nose; index < n_lines; ++index)
      sides[0].push_back(index);
    for (int index = nose; nose > 0 && index >= 0; --index)
      sides[1].push_back(index);
    return sides;
  }

  Vector estimate_shock_distances(const std::vector<WindLine> &grid_lines, const int nose,
                                  const ShockRelations &gas)
  {
    const auto [body_shock, tip_shock] = nose_shocks(grid_lines, nose, gas);
    // So that the estimate errs on the thin side.
    constexpr double margin = 0.93;
    Vector distances(grid_lines.size());
    for (int index = 0; index < distances.size(); ++index)
      distances[index] = margin * std::max(body_shock.distance(grid_lines[index]),
                                           tip_shock.distance(grid_lines[index]));
    for (const Indices &side : sides_from(nose, static_cast<int>(grid_lines.size())))
    {
      add_flank_layer(grid_lines, side, gas, distances);
      limit_bending(grid_lines, side, gas, distances);
    }
    return distances;
  }
} // namespace mdgice::internal
