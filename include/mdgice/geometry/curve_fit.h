#pragma once

#include <mdgice/geometry/body.h>
#include <mdgice/mesh/polyline.h>

#include <optional>

/// The one fitter of curves to points: those of a table, of a drawing or of a mesh's boundary.
namespace mdgice::internal
{
  struct Outline
  {
    /// In order, no two neighbours alike.
    Polyline points;

    /// The step to which the coordinates were rounded, and the largest step that their scatter may
    /// be taken for.
    double rounding = 0;
    double coarsest = 0;

    /// Whether it is half of a body that is symmetric about y = 0, from the nose on. The first
    /// point need not lie on that axis.
    bool starts_on_axis = false;

    /// The unit normal of another symmetry line on which an end lies.
    std::array<std::optional<Point<2>>, 2> mirrors = {};
  };

  struct FittedCurve
  {
    /// Lines, circles and ellipses where the points follow them, and splines elsewhere.
    std::vector<Body::Piece> pieces;

    /// Those that it is to meet: all but the inner points of facets that stand for a curve.
    Polyline points;

    /// See Segmentation.
    double tolerance = 0;
    bool is_noisy = false;

    /// The standard error of the curvature where the curve heads along +y, over that curvature.
    double nose_doubt = 0;
  };

  FittedCurve fit_curve(Outline outline);

  /// The shape of each face of a mesh's boundary, which is closed if its ends coincide. Every
  /// `stride`-th point is a vertex, and the others lie within the faces.
  std::vector<ShapePointer<2>> shapes_of_faces(Outline outline, int stride);

  /// The piece in the coordinates (x - origin) / radius, with its points at most a degree apart.
  Body::Piece scaled_piece(const Body::Piece &piece, const Point<2> &origin, double radius);
} // namespace mdgice::internal
