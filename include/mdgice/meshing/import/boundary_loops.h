#pragma once

#include <mdgice/mesh/polyline.h>
#include <mdgice/meshing/import/import_steps.h>

#include <functional>

namespace mdgice::internal
{
  /// The order of the faces along the boundary of a plane draft, which has the gas on its left.
  class BoundaryLoops
  {
  public:
    explicit BoundaryLoops(const Draft<2> &draft);

    /// The face after or before one; -1 where the boundary ends or touches itself.
    int next(const int face) const { return following[face]; }
    int previous(const int face) const { return preceding[face]; }

    /// The longest sequences of faces in which `is_cut` parts none from the next.
    std::vector<Indices> runs(const std::function<bool(int face, int next)> &is_cut) const;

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
    const Draft<2> &draft;
    Indices following;
    Indices preceding;
  };

  /// The run that sticks into a flow along `direction`, among the faces that are `unknown`. Empty
  /// if there is none, or if the shape leaves any doubt.
  Indices wall_by_shape(const Draft<2> &draft, const std::vector<bool> &unknown,
                        const Point<2> &direction);

  /// The faces on the line along the flow that runs into the wall's nose, if the wall ends there.
  Indices axis_by_shape(const Draft<2> &draft, const std::vector<bool> &is_wall,
                        const Point<2> &direction);

  /// An `unknown` face that may be a wall too: it continues one, or bounds a hole. Else -1.
  int possible_wall(const Draft<2> &draft, const std::vector<bool> &unknown,
                    const std::vector<bool> &is_wall);

  /// Whether the `unknown` faces lie on the one outer loop, and on no crack between cells.
  bool is_outer_boundary(const Draft<2> &draft, const std::vector<bool> &unknown);
} // namespace mdgice::internal
