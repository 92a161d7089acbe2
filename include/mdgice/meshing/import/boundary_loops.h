#pragma once

#include <mdgice/mesh/polyline.h>
#include <mdgice/meshing/import/draft.h>

namespace mdgice::internal
{
  /// The order of the faces along the boundary of a plane draft, which has the gas on its left.
  class BoundaryLoops
  {
  public:
    /// Less than this may be rounding, or a line of a smoothed grid.
    static constexpr double least_turn = 5 * degrees;

    explicit BoundaryLoops(const std::vector<BoundaryFace<2>> &faces);

    /// The face after or before one; -1 where the boundary ends or touches itself.
    int next(const int face) const { return following[face]; }
    int previous(const int face) const { return preceding[face]; }

    /// The longest sequences of faces in which `is_cut` parts none from the next.
    std::vector<Indices> runs(const std::function<bool(int face, int next)> &is_cut = {}) const;

    bool is_closed(const Indices &run) const { return next(run.back()) == run.front(); }

    Polyline nodes(const Indices &run) const;

    /// The angle by which the boundary turns left from a face into the next.
    double turn(int face) const;

    /// The same from the start of a run to its end. Around a body it is negative.
    double total_turn(const Indices &run) const;

    /// Whether the turn after a face is more than the curvature next to it explains.
    bool is_corner(int face) const;

    /// Whether it is as sharp as where a wall meets another boundary.
    bool is_sharp_left(int face) const;

  private:
    const std::vector<BoundaryFace<2>> &faces;
    Indices following;
    Indices preceding;
  };
} // namespace mdgice::internal
