#pragma once

#include <mdgice/mesh/solution.h>

namespace mdgice
{
  /// How a plane section becomes 3D: extruded along z, or revolved about the x axis.
  struct ThirdDimension
  {
    bool revolves = false;

    /// An extrusion runs from z = 0 to the span. A revolution turns y towards z by the sector, in
    /// radians. Both end on planes of symmetry, unless the revolution closes.
    double span = 1;
    double sector = pi / 2;

    /// Each slice has three tetrahedra for a triangle, and fewer on the axis.
    int n_slices = 1;

    /// Whether the slices' prisms are split without any pattern.
    bool irregular = false;
  };

  Domain<3> make_solid(const Domain<2> &section, const ThirdDimension &third);

  namespace internal
  {
    /// Gives the fields in 3D from those of the section, which is turned by an angle.
    using FieldLift = std::function<Vector(const Vector &fields, double angle)>;

    /// A solution on the section's mesh in 3D, with all its nodes where the section's are.
    /// An extrusion is exact. A revolution is an interpolant, and may fold cells that are thin.
    Solution<3> lift(const Solution<2> &section, const ThirdDimension &third,
                     const FieldLift &lift_fields);
  } // namespace internal
} // namespace mdgice
