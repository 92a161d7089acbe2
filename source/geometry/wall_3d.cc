#include <mdgice/geometry/wall_3d.h>

#include <Eigen/Geometry>

#include <algorithm>
#include <numeric>

namespace mdgice::internal
{
  namespace
  {
    /// The trigonometric polynomial that is 1 at phase 0, and 0 at the other `n` - 1 even steps.
    double cardinal(const double phase, const int n)
    {
      double sum = 1;
      for (int wave = 1; 2 * wave <= n; ++wave)
        sum += (2 * wave == n ? 1 : 2) * std::cos(wave * phase);
      return sum / n;
    }

    /// A map from (0, `from`) to (0, `to`) that starts as the identity, so that the arc lengths of
    /// all meridians agree near the nose.
    double stretch_from_nose(const double arc_length, const double from, const double to)
    {
      return arc_length * std::pow(to / from, arc_length / from);
    }
  } // namespace

  Wall3d::Wall3d(std::vector<WallCurve> meridians, const double sector)
      : curves(std::move(meridians))
      , width(sector)
  {
    std::vector<std::size_t> order(curves.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](const std::size_t a, const std::size_t b)
                     { return curves[a].length() < curves[b].length(); });
    middle = order[order.size() / 2];
    for (const WallCurve &curve : curves)
      has_like_pieces = has_like_pieces && curve.n_pieces() == typical().n_pieces();

    const auto width_at = [&](const double azimuth)
    {
      const double end = typical().length();
      return (at(end, azimuth).point - at(end, azimuth + pi).point).tail<2>().norm();
    };
    flatness = width_at(pi / 2) / width_at(0);
  }

  double Wall3d::azimuth_at(const double arc_length, const double eccentric_angle) const
  {
    const double ratio = std::pow(flatness, arc_length / typical().length());
    const double sine = std::sin(eccentric_angle);
    const double cosine = std::cos(eccentric_angle);
    return eccentric_angle +
           std::atan((ratio - 1) * sine * cosine / (cosine * cosine + ratio * sine * sine));
  }

  double Wall3d::arc_length_on(const WallCurve &curve, const double arc_length) const
  {
    const WallCurve &own = typical();
    const int piece = own.piece_at(arc_length);
    const bool is_last = piece + 1 == own.n_pieces();
    if (piece > 0 && (has_like_pieces || is_last))
    {
      const int other = is_last ? curve.n_pieces() - 1 : piece;
      const double fraction = (arc_length - own.start(piece)) / (own.end(piece) - own.start(piece));
      return curve.start(other) + fraction * (curve.end(other) - curve.start(other));
    }
    if (has_like_pieces)
      return stretch_from_nose(arc_length, own.end(0), curve.end(0));
    return stretch_from_nose(arc_length, own.start(own.n_pieces() - 1),
                             curve.start(curve.n_pieces() - 1));
  }

  Vector Wall3d::weights(const double azimuth) const
  {
    const auto count = static_cast<int>(curves.size());
    if (count == 1)
      return Vector::Ones(1);
    // A sector and its mirror image make one period.
    const int n = is_closed() ? count : 2 * (count - 1);
    const double phase = is_closed() ? azimuth : pi * azimuth / width;
    Vector result = Vector::Zero(count);
    for (int step = 0; step < n; ++step)
      result[step < count ? step : n - step] += cardinal(phase - 2 * pi * step / n, n);
    return result;
  }

  Wall3d::Station Wall3d::at(const double arc_length, const double azimuth) const
  {
    constexpr double step = 1e-5;
    const Vector values = weights(azimuth);
    const Vector slopes = (weights(azimuth + step) - weights(azimuth - step)) / (2 * step);

    // In the meridian's plane: the point, and its derivatives by the arc length and by the azimuth.
    // The former needs only its direction, but the meridians' stretching weighs them.
    Point<2> point = Point<2>::Zero();
    Point<2> along = point;
    Point<2> around = point;
    const int piece = typical().piece_at(arc_length);
    const double nearby =
        arc_length +
        step * ((typical().start(piece) + typical().end(piece)) / 2 > arc_length ? 1 : -1);
    for (int index = 0; index < values.size(); ++index)
    {
      const double own = arc_length_on(curves[index], arc_length);
      const WallCurve::Station station = curves[index].at(own);
      point += values[index] * station.point;
      around += slopes[index] * station.point;
      along += values[index] * (arc_length_on(curves[index], nearby) - own) /
               (nearby - arc_length) * normal_at(station.angle + pi / 2);
    }
    if (arc_length == 0)
      return {{point[0], 0, 0}, -Point<3>::UnitX()};

    const Eigen::AngleAxisd turn(azimuth, Point<3>::UnitX());
    const Point<3> normal =
        Point<3>(around[0], around[1], point[1]).cross(Point<3>(along[0], along[1], 0));
    return {turn * Point<3>(point[0], point[1], 0), turn * normal.normalized()};
  }
} // namespace mdgice::internal
