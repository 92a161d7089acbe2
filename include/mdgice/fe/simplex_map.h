#pragma once

#include <mdgice/base/types.h>

#include <optional>

namespace mdgice::internal
{
  /// The ends of the longest edge of a simplex whose vertices are rows, the later one first.
  std::pair<int, int> longest_edge(const Matrix &vertices);

  /// A polynomial on the unit simplex of dimension 1 to 3, with a vector for its value.
  struct SimplexMap
  {
    /// The most sub-simplices that a search visits. Only a whole curve of zeros needs more.
    static constexpr int most_effort = 4096;

    int dim;
    int degree;

    /// A row per Lagrange node.
    Matrix values;

    Vector operator()(const Vector &point) const;

    /// A column per reference coordinate.
    Matrix jacobian(const Vector &point) const;

    /// A box around all values, as its lower and its upper corner.
    std::pair<Vector, Vector> bounds() const;

    /// The point of the simplex whose value is nearest to `target`, if the map is close to affine.
    Vector nearest(const Vector &target) const;

    // The rest needs values of `dim` components. A zero may lie outside the simplex by `tolerance`,
    // measured in the space of the values.

    /// The zero to which Newton's method leads from `guess`.
    std::optional<Vector> zero_near(Vector guess, double tolerance) const;

    /// A zero, however thin and bent the image is, if `effort` pieces of the simplex reveal one.
    std::optional<Vector> any_zero(double tolerance, int effort = most_effort) const;

    /// All isolated zeros, some more than once.
    std::vector<Vector> all_zeros(double tolerance) const;
  };
} // namespace mdgice::internal
