#include <mdgice/geometry/shape_fit.h>
#include <mdgice/problems/blunt_body/body/file_body.h>
#include <mdgice/problems/blunt_body/body/forebody.h>

#include <gtest/gtest.h>

#include <random>

namespace mdgice::internal
{
  namespace
  {
    constexpr int most_points = 200;

    /// A unit nose and then up to three flanks, each ending in an arc, a corner or the body's end.
    Body random_body(std::mt19937 &random)
    {
      const auto uniform = [&](const double low, const double high)
      { return std::uniform_real_distribution(low, high)(random); };
      double angle = uniform(20, 82) * degrees;
      Body body = {{circular_piece(Point<2>::Zero(), 1, 0, angle)}, true};
      const auto end = [&] { return body.pieces.back().points.back(); };
      for (int flank = 0; flank < 3 && angle < 85 * degrees; ++flank)
      {
        body.pieces.push_back(
            straight_piece(end(), end() + uniform(0.6, 2) * normal_at(angle + pi / 2)));
        if (uniform(0, 1) < 0.25)
          break;
        const double next = std::min(90 * degrees, angle + uniform(10, 70) * degrees);
        if (const double radius = uniform(0.15, 1.5); uniform(0, 1) < 0.75)
          body.pieces.push_back(
              circular_piece(end() - radius * normal_at(angle), radius, angle, next));
        angle = next;
      }
      return body;
    }

    /// No fit can tell a piece that has under three points.
    int least_points(const WallCurve &wall)
    {
      double shortest = INFINITY;
      for (int piece = 0; piece < wall.n_pieces(); ++piece)
        shortest = std::min(shortest, wall.end(piece) - wall.start(piece));
      return std::max(20, 2 + static_cast<int>(std::min(1e3, 3 * wall.length() / shortest)));
    }

    double distance_from(const WallCurve &wall, const Point<2> &point)
    {
      const WallNode foot = foot_on(wall, point);
      return std::abs(cross(foot.tangent, point - foot.place));
    }

    /// Even steps along a wall, moved by a normal `deviation` and rounded to `decimals`.
    PointTable table_of(const WallCurve &wall, const double deviation, const int decimals,
                        std::mt19937 &random)
    {
      const int n_points = std::uniform_int_distribution(least_points(wall), most_points)(random);
      const double scale = std::pow(10., decimals);
      std::normal_distribution<double> noise;
      PointTable table;
      Rounding rounding;
      for (const double place : Vector(Vector::LinSpaced(n_points, 0, wall.length())))
      {
        for (double &coordinate : table.points.emplace_back(wall.at(place).point))
          coordinate = std::round(scale * (coordinate + deviation * noise(random))) / scale;
        rounding.observe(table.points.back());
      }
      table.tolerance = rounding.step(table.points);
      return table;
    }

    /// As the check `geometry` judges the curve that a fitted shock would be solved on.
    bool passes_check(const FileBody &body, const double half_width)
    {
      const Forebody forebody =
          make_forebody(body.body, {0, 40 * degrees, [](double /*distance*/) { return pi; }});
      std::vector<std::pair<Point<2>, double>> roundings;
      for (const Forebody::Corner &corner : forebody.corners)
        if (std::abs(corner.turn) > 2 * degrees)
          roundings.emplace_back(corner.position, corner.radius);
      SolvedOutline solved = {body.given, nullptr};
      solved.measure(std::make_shared<WallCurve>(forebody.body), roundings);
      return !forebody.obstacle &&
             solved.miss <= std::max(3 * body.given.noise, 1e-3 * half_width / body.nose_radius());
    }

    TEST(RandomOutlines, ComeBackWithinTheirNoise)
    {
      constexpr int n_trials = 300;
      int n_passed = 0;
      int n_outliers = 0;
      for (int trial = 0; trial < n_trials; ++trial)
      {
        std::mt19937 random(5000 + trial);
        WallCurve truth(random_body(random));
        while (least_points(truth) > most_points)
          truth = WallCurve(random_body(random));
        const double half_width = truth.at(truth.length()).point[1];

        // In turn: exact, rounded to 3 to 5 decimals, and noisy by 0.01 to 0.3% of the half width.
        const int decimals = trial % 3 == 1 ? 3 + trial / 3 % 3 : 12;
        const double deviation =
            trial % 3 == 2
                ? half_width * std::pow(10., std::uniform_real_distribution(-4., -2.5)(random))
                : 0;
        const FileBody body =
            body_of_outline(table_of(truth, deviation, decimals, random), {true, {}});
        if (!passes_check(body, half_width))
          continue;
        ++n_passed;

        const WallCurve fitted(body.body);
        double miss = 0;
        for (const double place : Vector(Vector::LinSpaced(300, 0, fitted.length())))
          miss = std::max(miss, distance_from(truth, body.origin + body.nose_radius() *
                                                                       fitted.at(place).point));
        // The noise is the half width of an even scatter, which is sqrt(3) deviations.
        const double least = std::max(std::pow(10., -decimals), 1e-3 * half_width);
        EXPECT_LE(miss, std::max(3 * std::sqrt(3) * deviation, least)) << trial;
        n_outliers += int(miss > std::max(3 * deviation, least));
        EXPECT_NEAR(body.nose_radius(), 1, 0.01 + 3 * body.given.heating_doubt) << trial;
      }
      EXPECT_GE(n_passed, 0.95 * n_trials);
      EXPECT_LE(n_outliers, 0.01 * n_trials);
    }
  } // namespace
} // namespace mdgice::internal
