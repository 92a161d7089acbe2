#pragma once

#include <mdgice/geometry/wall_curve.h>

namespace mdgice::internal
{
  /// A blunt wall about the x axis, known by its meridians. The azimuth runs from y towards z.
  class Wall3d
  {
  public:
    struct Station
    {
      Point<3> point;

      /// Into the gas.
      Point<3> normal;
    };

    /// One meridian makes a body of revolution. More are evenly spaced from azimuth 0: up to the
    /// `sector`, which then lies between planes of symmetry, or all round if that is 2 pi.
    Wall3d(std::vector<WallCurve> meridians, double sector);

    double sector() const { return width; }

    /// The sector is at most half a turn, or a whole one.
    bool is_closed() const { return width > (pi + 2 * pi) / 2; }
    const std::vector<WallCurve> &meridians() const { return curves; }

    /// The meridian of middle length. Its arc length is the coordinate along all of them.
    const WallCurve &typical() const { return curves[middle]; }

    Station at(double arc_length, double azimuth) const;

    /// The azimuth at an eccentric angle of the ellipse that has the wall's two widths. Even steps
    /// of that angle are short where a flattened body turns fast. At the nose the two are the same.
    double azimuth_at(double arc_length, double eccentric_angle) const;

  private:
    /// The arc length on a meridian for one on the typical meridian. The ends of their pieces
    /// correspond if all meridians have as many.
    double arc_length_on(const WallCurve &curve, double arc_length) const;

    /// Of each meridian, in trigonometric interpolation.
    Vector weights(double azimuth) const;

    std::vector<WallCurve> curves;
    double width;
    std::size_t middle = 0;
    bool has_like_pieces = true;

    /// The width along z over that along y, at the rear.
    double flatness = 1;
  };
} // namespace mdgice::internal
