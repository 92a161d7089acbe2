#pragma once

#include <mdgice/mesh/polyline.h>

#include <memory>

namespace mdgice::internal
{
  class WallCurve;

  /// What a user's file says of a body, in nose radii.
  struct GivenOutline
  {
    Polyline points;

    /// Half the width of the band in which they scatter or to which they were rounded.
    double noise = 0;

    /// The relative error in the stagnation heating that they leave open.
    double heating_doubt = 0;

    /// Whether some of the body lies behind the wall that is solved.
    bool has_afterbody = false;
  };

  /// The curve on which a grid stands, beside the user's points.
  struct SolvedOutline
  {
    /// Points within a radius of the centre of one of the `roundings` are exempt, and so are those
    /// beyond the wall's ends.
    void measure(std::shared_ptr<const WallCurve> solved,
                 const std::vector<std::pair<Point<2>, double>> &roundings);

    GivenOutline given;

    /// Null if the grid's cells are the user's own.
    std::shared_ptr<const WallCurve> wall;

    /// The largest distance of a point from the wall, and that point.
    double miss = 0;
    Point<2> worst = Point<2>::Zero();
  };
} // namespace mdgice::internal
