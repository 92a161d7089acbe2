#pragma once

#include <mdgice/mesh/domain.h>

#include <optional>

namespace mdgice::internal
{
  /// The most upstream point of a wall.
  template <int dim>
  struct Nose
  {
    Point<dim> position;

    /// The least radius of curvature there; none if the wall is flat, pointed or of unknown shape.
    std::optional<double> radius;
  };

  /// Needs only the domain's vertices and patches. Nothing if there is no wall.
  template <int dim>
  std::optional<Nose<dim>> find_nose(const Domain<dim> &domain, const Point<dim> &direction);

  /// The unit of length in a file's own units, and the length of those in the user's.
  struct Scale
  {
    double radius = 1;
    double file_unit = 1;

    /// Whether the radius was given, and is not that of the nose.
    bool is_other_radius = false;

    double length() const { return radius * file_unit; }
  };

  /// Reconciles the radius that the user gave, if any, with the `radius` at the nose. Throws
  /// InputError if there is neither, or if they are too far apart to be meant.
  Scale choose_scale(const Vector &nose, std::optional<double> radius, std::optional<double> given,
                     std::vector<std::string> &warnings);
} // namespace mdgice::internal
