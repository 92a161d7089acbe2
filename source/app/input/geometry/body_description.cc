#include <mdgice/app/input/geometry/steps.h>
#include <mdgice/base/text.h>

namespace mdgice::internal
{
  namespace
  {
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

  Point<2> size_of(const Body &body)
  {
    Eigen::AlignedBox2d box;
    for (const Body::Piece &piece : body.pieces)
      box.extend(bounding_box(piece.points));
    return {box.sizes()[0], body.starts_at_nose() ? 2 * box.max()[1] : box.sizes()[1]};
  }

  void describe_body(const Body &body, const LengthUnit &unit, Geometry<2> &geometry)
  {
    const auto text = [&](const double radii)
    { return rounded(radii * geometry.length / unit.metres, n_digits) + " " + unit.symbol; };
    const Point<2> size = size_of(body);
    const bool is_hollow = body.axisymmetric && body.pieces[0].points[0][1] > 1e-6 * size[1];
    const Point<3> axis = geometry.frame.axes.col(0).array() + 0.;
    geometry.notes.push_back(
        std::string("Body        ") + (is_hollow ? "hollow, " : "") +
        (body.axisymmetric ? "of revolution" : "plane") + ", " + text(size[0]) + " long and " +
        text(size[1]) + " across" +
        (geometry.frame.is_turned() ? ", facing a flow along " + position_text(axis) : "") +
        "; from the nose: " + outline_text(body, geometry.length, unit));
  }
} // namespace mdgice::internal
