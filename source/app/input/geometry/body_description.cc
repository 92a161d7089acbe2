#include <mdgice/app/input/geometry/body_description.h>
#include <mdgice/base/physical_units.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/import/import_steps.h>

namespace mdgice::internal
{
  namespace
  {
    constexpr double degrees = pi / 180;
    constexpr int n_digits = 4;

    /// Lines and arcs by their angle to the axis and their radius. `length` is the nose radius.
    std::string piece_text(const WallCurve &wall, const int piece, const double length,
                           const LengthUnit &unit)
    {
      const Shape<2> &shape = *wall.body().pieces[piece].shape;
      const double middle = (wall.start(piece) + wall.end(piece)) / 2;
      if (shape.type() == "plane")
      {
        const double slope = std::round(10 * (90 - wall.at(piece, middle).angle / degrees)) / 10;
        return slope == 90 ? "a flat face" : "a line at " + rounded(slope + 0.) + " degrees";
      }
      if (shape.type() != "ellipsoid")
        return "a free curve";
      // The centre comes first, and then the semi-axes.
      const std::vector<double> numbers = shape.coefficients();
      if (numbers[2] != numbers[3])
        return "an ellipse";
      return std::string(wall.curvature(piece, middle) < 0 ? "a concave arc" : "an arc") +
             " of radius " + rounded(numbers[2] * length / unit.metres, n_digits) + " " +
             unit.symbol;
    }

    /// From the nose backwards, along the upper side.
    std::string outline_text(const Body &body, const double length, const LengthUnit &unit)
    {
      constexpr std::size_t most_pieces = 5;
      const WallCurve wall(body);
      std::vector<std::string> texts;
      for (int piece = wall.piece_at(wall.nose(0)); piece < wall.n_pieces(); ++piece)
        texts.push_back(piece_text(wall, piece, length, unit));
      texts.erase(std::unique(texts.begin(), texts.end()), texts.end());
      if (texts.size() > most_pieces)
      {
        texts.resize(most_pieces);
        texts.emplace_back("and more");
      }
      return join(texts);
    }
  } // namespace

  LengthUnit typed_unit(const Parameters &parameters)
  {
    return length_unit(name_key(unit_suffix(parameters.typed("Geometry/Nose radius"))));
  }

  Point<2> size_of(const Body &body)
  {
    Point<2> low = body.pieces[0].points[0];
    Point<2> high = low;
    for (const Body::Piece &piece : body.pieces)
      for (const Point<2> &point : piece.points)
      {
        low = low.cwiseMin(point);
        high = high.cwiseMax(point);
      }
    return {high[0] - low[0], body.axisymmetric ? 2 * high[1] : high[1] - low[1]};
  }

  void describe_body(const Body &body, const LengthUnit &unit, Geometry<2> &geometry)
  {
    const auto text = [&](const double radii)
    { return rounded(radii * geometry.length / unit.metres, n_digits) + " " + unit.symbol; };
    const Point<2> size = size_of(body);
    const Point<3> axis = geometry.frame.axes.col(0).array() + 0.;
    geometry.notes.push_back(
        std::string("Body        ") + (body.axisymmetric ? "of revolution" : "plane") + ", " +
        text(size[0]) + " long and " + text(size[1]) + " across" +
        (geometry.frame.is_turned() ? ", facing a flow along " + position_text(axis) : "") +
        "; from the nose: " + outline_text(body, geometry.length, unit));
  }

  void check_nose_size(const Parameters &parameters, const double nose_radius)
  {
    const std::string path = "Geometry/Nose radius";
    const std::string value = rounded(nose_radius);
    if (nose_radius > widest_real_body && !parameters.has_unit(path))
      parameters.refuse(path, "is " + value + " m, larger than any vehicle's. Write " +
                                  quote(value + " mm") + " or " + quote(value + " m") + ".");
  }
} // namespace mdgice::internal
