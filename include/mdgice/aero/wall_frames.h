#pragma once

#include <mdgice/operators/local_frames.h>
#include <mdgice/physics/flow.h>

/// LocalFrames for the fields of NavierStokes, whose first axis points into the wall.
namespace mdgice::internal
{
  /// LocalFrames::rotation. In two dimensions an orientation is an angle.
  template <int dim>
  Matrix field_rotation(const Vector &orientation, bool inverse);

  /// In three, it is a `twist` about x, and then the shortest rotation to the wall that has these
  /// tangents. Their cross product points into the gas.
  ///
  /// The tangents of a cell's face are polynomials, so the frames follow the wall as it is in the
  /// mesh. The true normal differs from that by as much as a boundary layer's streamlines do.
  Vector wall_orientation(const Point<3> &first, const Point<3> &second, double twist);

  /// What a mirror in y = 0 does to each field of a plane flow.
  Vector mirror_signs();

  /// LocalFrames::mixing.
  template <int dim>
  Matrix equation_mixing(const Flow &flow);

  /// LocalFrames::weights for a `solution` in those frames. They make each equation's residual a
  /// relative error, whatever the cell's size and the speed of its gas. `stacks` numbers, for each
  /// cell, the face of the wall on which it stands. A triangle counts as thick as when it had the
  /// mean determinant in `sizes`, or each new set of weights would undo the last stage's moves. A
  /// tetrahedron counts as it is, since the three of a prism squeeze each other to no purpose.
  template <int dim>
  Matrix equation_weights(const Solution<dim> &solution, const Indices &stacks, const Vector &sizes,
                          const Flow &flow);
} // namespace mdgice::internal
