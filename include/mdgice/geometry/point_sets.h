#pragma once

#include <mdgice/base/types.h>

#include <Eigen/Geometry>

#include <algorithm>
#include <string>

/// The size, the extremes and the digits of a set of points.
namespace mdgice::internal
{
  constexpr double degrees = pi / 180;

  /// The first entry of a list at which `key` is least.
  template <typename List, typename Key>
  int index_of_least(const List &list, const Key &key)
  {
    const auto is_less = [&](const auto &a, const auto &b) { return key(a) < key(b); };
    return static_cast<int>(std::min_element(list.begin(), list.end(), is_less) - list.begin());
  }

  /// The first point that a plane meets as it moves along `direction`.
  template <typename Points>
  int foremost(const Points &points, const typename Points::value_type &direction)
  {
    return index_of_least(points, [&](const auto &point) { return direction.dot(point); });
  }

  /// The coordinate of that point along `direction`.
  template <typename Points>
  double front_of(const Points &points, const typename Points::value_type &direction)
  {
    return direction.dot(points[foremost(points, direction)]);
  }

  template <int dim>
  Eigen::AlignedBox<double, dim> bounding_box(const std::vector<Point<dim>> &points)
  {
    Eigen::AlignedBox<double, dim> box;
    for (const Point<dim> &point : points)
      box.extend(point);
    return box;
  }

  template <int dim>
  double extent(const std::vector<Point<dim>> &points)
  {
    return bounding_box(points).diagonal().norm();
  }

  /// "(x, y)" to six digits.
  std::string position_text(const Vector &position);

  /// Such as "within (-1, 0) to (0, 1)".
  template <int dim>
  std::string extent_text(const std::vector<Point<dim>> &points)
  {
    const auto box = bounding_box(points);
    const auto text = [round_off = 1e-9 * box.diagonal().norm()](const Point<dim> &corner)
    { return position_text((corner.array().abs() < round_off).select(0, corner)); };
    return "within " + text(box.min()) + " to " + text(box.max());
  }

  /// Over the points' extent. Numbers that seem coarser than this are round by design.
  constexpr double coarsest_rounding = 3e-3;

  /// The digits to which a file gives its coordinates, as told by the numbers themselves.
  class Rounding
  {
  public:
    void observe(const Eigen::Ref<const Vector> &point);

    /// The step to which these points of the file were rounded. Numbers may be short because they
    /// are round, so it is never more than a small part of the points' extent.
    template <int dim>
    double step(const std::vector<Point<dim>> &points) const
    {
      const auto box = bounding_box(points);
      return step(box.diagonal().norm(), std::max(box.max().maxCoeff(), -box.min().minCoeff()));
    }

  private:
    double step(double size, double largest) const;

    int digits = 1;
    int decimals = -400;
    bool single_precision = true;
  };
} // namespace mdgice::internal
