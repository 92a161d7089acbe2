#include <mdgice/aero/separation.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    /// Where the shear passes through zero between two points.
    template <int dim>
    Point<dim> zero_between(const SurfacePoint<dim> &first, const SurfacePoint<dim> &second)
    {
      const double fraction = first.skin_friction_coefficient /
                              (first.skin_friction_coefficient - second.skin_friction_coefficient);
      return first.position + std::clamp(fraction, 0., 1.) * (second.position - first.position);
    }
  } // namespace

  template <int dim>
  std::vector<Separation<dim>> find_separation(const Surface<dim> &surface)
  {
    // Next to the stagnation point the shear is so small that its sign is rounding and error.
    constexpr double stagnant_fraction = 0.99;
    const auto is_reversed = [&](const SurfacePoint<dim> &point)
    {
      return point.skin_friction_coefficient < 0 &&
             (!surface.stagnation ||
              std::abs(point.pressure / surface.stagnation->pressure - 1) > 1 - stagnant_fraction);
    };
    const auto is_nearer = [](const SurfacePoint<dim> &a, const SurfacePoint<dim> &b)
    { return std::abs(a.arc_length) < std::abs(b.arc_length); };

    const std::vector<SurfacePoint<dim>> &points = surface.points;
    if (dim == 3)
    {
      std::vector<SurfacePoint<dim>> reversed;
      std::copy_if(points.begin(), points.end(), std::back_inserter(reversed), is_reversed);
      if (reversed.empty())
        return {};
      const auto [first, last] = std::minmax_element(reversed.begin(), reversed.end(), is_nearer);
      return {{first->position, last->position}};
    }

    std::vector<Separation<dim>> result;
    for (auto first = std::find_if(points.begin(), points.end(), is_reversed);
         first != points.end();)
    {
      const auto beyond = std::find_if_not(first, points.end(), is_reversed);
      Separation<dim> &own = result.emplace_back();
      own.start = first == points.begin() ? first->position : zero_between(first[-1], *first);
      own.end = beyond == points.end() ? beyond[-1].position : zero_between(beyond[-1], *beyond);
      if (first->arc_length < 0)
        std::swap(own.start, own.end);
      first = std::find_if(beyond, points.end(), is_reversed);
    }
    return result;
  }

  template std::vector<Separation<2>> find_separation(const Surface<2> &);
  template std::vector<Separation<3>> find_separation(const Surface<3> &);
} // namespace mdgice::internal
