#pragma once

#include <mdgice/aero/wall_error.h>
#include <mdgice/problems/general/captured_wall.h>

namespace mdgice::internal
{
  /// What is compared between the walls of two meshes.
  struct WallRecord
  {
    static WallRecord measure(const CapturedWall &wall, const Solution<2> &solution,
                              const GasView<2> &gas);

    void save(const std::string &name, Record &record) const;
    static WallRecord load(const std::string &name, const Record &record);

    /// See judged_value().
    EarlierHeating heating;

    /// The peaks of that and of the pressure, over the whole wall and then over its rear half. A
    /// blunt nose would hide those of a flare.
    Eigen::Array4d peaks = Eigen::Array4d::Zero();

    /// The ends of one bubble with the length and the centre of all reversed flow, which a small
    /// bubble that comes or goes hardly moves. Zero if there is none.
    double separation = 0;
    double reattachment = 0;

    double n_cells = 0;

    /// The judged value at a stagnation point, or zero.
    double stagnation = 0;
  };

  /// The relative errors of a wall, from its change since a coarser mesh. They are taken to fall as
  /// fast as the number of cells grows.
  struct WallErrors
  {
    WallErrors(const CapturedWall &wall, const Solution<2> &solution, const GasView<2> &gas,
               const WallRecord &before);

    /// For each point of sample_wall(): the largest on its face, over heating_scale().
    Vector heating;

    /// The largest of these: that of each peak and of the stagnation point, that of each end of the
    /// bubble over its length, and the mean error of the heating along the wall.
    double overall = 0;
  };
} // namespace mdgice::internal
