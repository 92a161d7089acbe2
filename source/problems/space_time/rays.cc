#include <mdgice/base/errors.h>
#include <mdgice/base/number_text.h>
#include <mdgice/problems/space_time/rays.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    using Gas = GasTube::Gas;

    /// A smaller relative difference is neither a jump nor a wave.
    constexpr double faintest = 1e-7;

    double difference(const GasTube &tube, const Gas &a, const Gas &b)
    {
      return std::abs(std::log(a.density / b.density)) +
             std::abs(std::log(a.pressure / b.pressure)) +
             std::abs(a.velocity - b.velocity) / (tube.sound_speed(a) + tube.sound_speed(b));
    }

    /// A difference that outlasts the bisection of its interval is a jump. Each comes as a ray that
    /// stands still.
    std::vector<Ray> find_jumps(const GasTube &tube)
    {
      constexpr int n_intervals = 1000;
      constexpr double round_off = 1e-14;
      std::vector<Ray> jumps;
      for (int interval = 0; interval < n_intervals; ++interval)
      {
        double from = double(interval) / n_intervals;
        double to = double(interval + 1) / n_intervals;
        Gas left = tube.initial(from);
        Gas right = tube.initial(to);
        while (to - from > round_off)
        {
          const double middle = (from + to) / 2;
          const Gas gas = tube.initial(middle);
          const bool is_ahead = difference(tube, left, gas) < difference(tube, gas, right);
          (is_ahead ? from : to) = middle;
          (is_ahead ? left : right) = gas;
        }
        if (difference(tube, left, right) > faintest)
          jumps.push_back({to, to, left, right});
      }
      return jumps;
    }

    /// The gas behind an isentropic wave that runs towards `side`, and takes the speed of sound to
    /// `ratio` times that ahead.
    Gas behind_wave(const GasTube &tube, const Gas &ahead, const int side, const double ratio)
    {
      const double exponent = 2 / (tube.gamma - 1);
      return {ahead.density * std::pow(ratio, exponent),
              ahead.velocity + side * exponent * tube.sound_speed(ahead) * (ratio - 1),
              ahead.pressure * std::pow(ratio, tube.gamma * exponent)};
    }

    /// The pressure between a jump's two waves, if both were isentropic.
    double middle_pressure(const GasTube &tube, const Ray &jump)
    {
      const double exponent = (tube.gamma - 1) / (2 * tube.gamma);
      double speeds = (tube.gamma - 1) / 2 * (jump.left.velocity - jump.right.velocity);
      double slopes = 0;
      for (const Gas &gas : {jump.left, jump.right})
      {
        speeds += tube.sound_speed(gas);
        slopes += tube.sound_speed(gas) / std::pow(gas.pressure, exponent);
      }
      if (speeds <= 0)
        throw InputError("The gas parts so fast at x = " + rounded_text(jump.foot) +
                         " that it leaves a vacuum. Lower the jump in velocity.");
      return std::pow(speeds / slopes, 1 / exponent);
    }

    /// The rays of the wave that runs from a jump towards `side`, the foremost first. Each has the
    /// gas ahead of it on its left.
    std::vector<Ray> lay_wave(const GasTube &tube, const Ray &jump, const int side,
                              const int divisions)
    {
      const double gamma = tube.gamma;
      const Gas &ahead = side < 0 ? jump.left : jump.right;
      const double sound_speed = tube.sound_speed(ahead);
      const double strength = middle_pressure(tube, jump) / ahead.pressure;
      if (std::abs(strength - 1) < faintest)
        return {};
      const double ratio = std::pow(strength, (gamma - 1) / (2 * gamma));
      const auto top = [&](const double speed) { return jump.foot + speed * tube.end_time; };

      // A fan gets its share of the divisions. One under a hundredth of a division gets a ray.
      const double spread = (gamma + 1) / (gamma - 1) * (1 - ratio) * sound_speed;
      const double span = tube.sound_speed(jump.left) + tube.sound_speed(jump.right) +
                          std::abs(jump.right.velocity - jump.left.velocity);
      const int n_wedges = static_cast<int>(std::ceil(divisions * spread / span - 0.01));
      if (n_wedges <= 0)
      {
        Gas behind = behind_wave(tube, ahead, side, ratio);
        const double limit = (gamma + 1) / (gamma - 1);
        behind.density = ahead.density * (limit * strength + 1) / (limit + strength);
        const double mach = std::sqrt(1 + (gamma + 1) / (2 * gamma) * (strength - 1));
        return {{jump.foot, top(ahead.velocity + side * mach * sound_speed), ahead, behind}};
      }
      std::vector<Ray> rays;
      for (int ray = 0; ray <= n_wedges; ++ray)
      {
        const Gas gas = behind_wave(tube, ahead, side, 1 + (ratio - 1) * ray / n_wedges);
        rays.push_back({jump.foot, top(gas.velocity + side * tube.sound_speed(gas)), gas, gas});
      }
      return rays;
    }

    std::vector<Ray> lay_waves(const GasTube &tube, const Ray &jump, const int divisions)
    {
      std::vector<Ray> rays = lay_wave(tube, jump, -1, divisions);
      const std::vector<Ray> rightwards = lay_wave(tube, jump, 1, divisions);
      const Gas left = rays.empty() ? jump.left : rays.back().right;
      const Gas right = rightwards.empty() ? jump.right : rightwards.back().right;
      rays.push_back({jump.foot, jump.foot + left.velocity * tube.end_time, left, right});
      for (auto ray = rightwards.rbegin(); ray != rightwards.rend(); ++ray)
        rays.push_back({ray->foot, ray->top, ray->right, ray->left});
      return rays;
    }

    /// Appends the rays between the last one and `next`.
    void fill_up_to(const Ray &next, const GasTube &tube, const int divisions,
                    std::vector<Ray> &rays)
    {
      const Ray last = rays.back();
      const double width = next.foot - last.foot;
      const double gap = next.top - last.top;
      if (gap <= 0)
      {
        const double fraction = width / (width - gap);
        throw InputError("A wave from a jump meets another, or an end of the tube, near x = " +
                         rounded_text(last.at(fraction), 3) +
                         " and t = " + rounded_text(fraction * tube.end_time, 3) +
                         ". The mesh cannot follow that, so lower Problem/End time.");
      }
      const long n_columns = std::lround(divisions * (width + gap) / 2);
      for (int column = 1; column < n_columns; ++column)
        rays.push_back(
            {last.foot + width * column / n_columns, last.top + gap * column / n_columns});
    }
  } // namespace

  std::vector<Ray> lay_rays(const GasTube &tube, const int divisions)
  {
    std::vector<Ray> rays = {{0, 0}};
    for (const Ray &jump : find_jumps(tube))
    {
      const std::vector<Ray> waves = lay_waves(tube, jump, divisions);
      fill_up_to(waves.front(), tube, divisions, rays);
      rays.insert(rays.end(), waves.begin(), waves.end());
    }
    fill_up_to({1, 1}, tube, divisions, rays);
    rays.push_back({1, 1});
    return rays;
  }

  Domain<2> make_tube_domain(const std::vector<Ray> &rays, const double end_time,
                             const int n_layers)
  {
    // No polynomial holds the centre of a fan, so the layers shrink towards it.
    const auto share_foot = [](const Ray &a, const Ray &b) { return a.foot == b.foot; };
    const int power =
        std::adjacent_find(rays.begin(), rays.end(), share_foot) == rays.end() ? 1 : 3;

    Domain<2> domain;
    std::vector<Indices> numbers(n_layers + 1);
    for (int level = 0; level <= n_layers; ++level)
      for (const Ray &ray : rays)
      {
        const double fraction = std::pow(double(level) / n_layers, power);
        const Point<2> vertex(ray.at(fraction), fraction * end_time);
        if (domain.vertices.empty() || vertex != domain.vertices.back())
          domain.vertices.push_back(vertex);
        numbers[level].push_back(static_cast<int>(domain.vertices.size()) - 1);
      }

    domain.patches = {{"left", BoundaryKind::inflow, make_plane<2>({0, 0}, {1, 0}), {}},
                      {"right", BoundaryKind::inflow, make_plane<2>({1, 0}, {1, 0}), {}},
                      {"start", BoundaryKind::inflow, make_plane<2>({0, 0}, {0, 1}), {}, true},
                      {"end", BoundaryKind::outflow, make_plane<2>({0, end_time}, {0, 1}), {}}};
    for (int layer = 0; layer < n_layers; ++layer)
    {
      const Indices &below = numbers[layer];
      const Indices &above = numbers[layer + 1];
      domain.patches[0].faces.push_back({{below.front(), above.front()}});
      domain.patches[1].faces.push_back({{below.back(), above.back()}});
      for (std::size_t ray = 0; ray + 1 < rays.size(); ++ray)
      {
        domain.cells.push_back({{below[ray], above[ray + 1], above[ray]}});
        if (layer + 1 == n_layers)
          domain.patches[3].faces.push_back({{above[ray], above[ray + 1]}});
        if (below[ray] == below[ray + 1])
          continue;
        domain.cells.push_back({{below[ray], below[ray + 1], above[ray + 1]}});
        if (layer == 0)
          domain.patches[2].faces.push_back({{below[ray], below[ray + 1]}});
      }
    }
    return domain;
  }

  Gas guess_gas(const GasTube &tube, const std::vector<Ray> &rays, const Point<2> &point)
  {
    const double time = point[1] / tube.end_time;
    const auto next = std::partition_point(rays.begin() + 1, rays.end() - 1,
                                           [&](const Ray &ray) { return ray.at(time) < point[0]; });
    const Ray &last = next[-1];
    const double fraction = (point[0] - last.at(time)) / (next->at(time) - last.at(time));
    const auto between = [&](const double a, const double b) { return a + fraction * (b - a); };
    if (last.foot != next->foot)
      return tube.initial(between(last.foot, next->foot));
    return {between(last.right.density, next->left.density),
            between(last.right.velocity, next->left.velocity),
            between(last.right.pressure, next->left.pressure)};
  }
} // namespace mdgice::internal
