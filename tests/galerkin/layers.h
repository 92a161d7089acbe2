#pragma once

#include <mdgice/problems/blunt_body/fitted/first_flow.h>

#include <random>

/// Small shock layers for the tests of the conservative form.
namespace mdgice::internal::test
{
  inline Vector noise(const Eigen::Index size, const unsigned int seed)
  {
    std::mt19937 generator(seed);
    std::uniform_real_distribution<double> uniform(-1, 1);
    Vector result(size);
    std::generate_n(result.data(), size, [&] { return uniform(generator); });
    return result;
  }

  inline Flow mach_8(const bool axisymmetric)
  {
    Flow flow;
    flow.conditions = {8, 1e4, 2};
    flow.axisymmetric = axisymmetric;
    return flow;
  }

  /// A coarse hemisphere, for either dimension.
  inline ShockFitting hemisphere(const double sector = pi / 2)
  {
    const WallCurve meridian({{circular_piece(Point<2>::Zero(), 1, 0, pi / 2)}, true});
    return {std::make_shared<WallCurve>(meridian), 0.4,
            std::make_shared<Wall3d>(std::vector{meridian}, sector),
            static_cast<int>(std::lround(sector / (pi / 4))), 1e10};
  }

  /// Its points are so close that their chords measure the arc to ten digits.
  inline ShockFitting cylinder(const double end = pi / 2)
  {
    Body::Piece arc = {make_ellipsoid<2>({0, 0}, {1, 1}), {}};
    for (const double angle : Vector(Vector::LinSpaced(4001, -end, end)))
      arc.points.push_back(normal_at(angle));
    return {std::make_shared<WallCurve>(Body{{arc}, false}), 0.4};
  }
} // namespace mdgice::internal::test
