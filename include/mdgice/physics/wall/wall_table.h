#pragma once

#include <mdgice/geometry/wall_curve.h>
#include <mdgice/mesh/domain.h>
#include <mdgice/physics/flow.h>

#include <string_view>

namespace mdgice::internal
{
  struct WallOutline;

  /// A value and its derivative, as a function of the arc length from the nose.
  using AlongWall = std::function<std::array<double, 2>(double)>;

  /// A wall's temperature or blowing against the arc length from its nose, in SI units. It is
  /// linear between the rows, and constant beyond them. With no negative arc length, both sides are
  /// alike.
  ///
  /// At a kink the heat flux would be infinite, so each is rounded over a twentieth of the rows'
  /// spacing. That moves its value by under 1.3% of the larger step beside it.
  class WallTable
  {
  public:
    enum Kind
    {
      temperature,
      blowing
    };

    /// Reads the decoded `text` of `file`. Throws InputError.
    WallTable(std::string_view text, const std::string &file, Kind kind = temperature);

    /// Brings a table that is against x or in nose radii onto a wall, whose points lie at
    /// `origin_x` + `length` * x in m. Only at_nose() may be called before.
    void lay_along(const WallOutline &wall, double origin_x, double length);

    double at_nose() const { return is_against_x ? values[0] : at(0)[0]; }

    /// Whether the table says the unit of its lengths.
    bool has_unit = false;

    /// The value and its derivative.
    std::array<double, 2> at(double arc_length) const;

    /// The same over a `unit`, against the arc length over a `length`.
    AlongWall scaled(double length, double unit) const;

    /// The arc lengths at which a wall's pieces must end, so that a cubic on each stays within
    /// `tolerance` of the table. Without them, the pieces would be `length` long.
    std::vector<double> kinks(double length, double tolerance) const;

    double first_arc_length() const { return arc_lengths.front(); }
    double last_arc_length() const { return arc_lengths.back(); }

  private:
    double slope_before(std::size_t row) const;

    std::vector<double> arc_lengths;
    std::vector<double> values;
    bool is_against_x = false;
    bool is_in_radii = false;
  };

  /// The wall of a domain as a chain of short chords, each point with its arc length from the nose.
  /// That is positive on the left of the wind.
  struct WallOutline
  {
    /// The outline is empty unless the wall is one connected curve.
    WallOutline(const Domain<2> &domain, const Point<2> &wind);

    /// With the curve's own arc lengths, so that a grid on it meets the table's kinks exactly.
    WallOutline(const WallCurve &curve, const Point<2> &wind);

    std::vector<Point<2>> points;
    std::vector<double> arc_lengths;
  };

  /// The `function` at the nearest point of the outline. Space is that outline revolved about x if
  /// `is_revolved`, and else extruded.
  WallVariation vary_along(const WallOutline &outline, bool is_revolved, AlongWall function);
} // namespace mdgice::internal
