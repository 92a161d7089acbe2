#include <mdgice/geometry/point_sets.h>
#include <mdgice/problems/blunt_body/body/file_body.h>

#include <Eigen/Cholesky>

#include <map>
#include <numeric>

// The wall of a 3D mesh is a body for the plane solver if one curve sweeps it.
namespace mdgice::internal
{
  namespace
  {
    using Points = std::vector<Point<3>>;

    /// The points of a wall as (x, r) about an axis, and those of its outer side in order, from the
    /// nose to the widest ring.
    struct Meridian
    {
      Frame frame;
      Polyline positions;
      Indices order;

      /// The largest radius of a cavity that is open to the rear, over the body's.
      double cavity = 0;
    };

    /// It grows along any meridian that does not close in by over 76 degrees.
    double progress(const Point<2> &position)
    {
      return position[0] + position[1] / 4;
    }

    /// The points to which edges lead from the nose without turning upstream or into a base.
    std::vector<bool> outer_side(const WallSurface &wall, const Polyline &positions)
    {
      Indices waiting = {index_of_least(positions, progress)};
      std::vector<bool> is_outer(positions.size());
      is_outer[waiting[0]] = true;
      while (!waiting.empty())
      {
        const int point = waiting.back();
        waiting.pop_back();
        for (const int next : wall.neighbours[point])
          if (const Point<2> step = positions[next] - positions[point];
              !is_outer[next] && std::min(step[0], progress(step)) >= -wall.tolerance)
          {
            is_outer[next] = true;
            waiting.push_back(next);
          }
      }
      return is_outer;
    }

    /// Nothing unless the points fall on one curve.
    std::optional<Meridian> meridian_about(const WallSurface &wall, const Frame &frame)
    {
      Meridian meridian = {frame, {}, {}};
      Polyline &positions = meridian.positions;
      Eigen::AlignedBox2d box;
      for (const Point<3> &point : wall.points)
        box.extend(positions.emplace_back(frame.axes.col(0).dot(point),
                                          frame.axes.col(0).cross(point - frame.offset).norm()));
      Point<2> rear(box.min()[0], box.max()[1]);
      for (const Point<2> &position : positions)
        if (position[1] >= box.max()[1] - wall.tolerance && position[0] >= rear[0])
          rear = position;

      const double recess = rear[0] - deepest_recess * (rear[0] - box.min()[0]);
      const std::vector<bool> is_outer = outer_side(wall, positions);
      const auto is_hidden = [&](const Point<2> &position)
      {
        for (std::size_t point = 0; point < positions.size(); ++point)
          if (is_outer[point] && positions[point][1] >= position[1] - wall.tolerance &&
              positions[point][0] < position[0] - 2 * wall.tolerance)
            return true;
        return false;
      };
      bool is_hollow = false;
      for (std::size_t point = 0; point < positions.size(); ++point)
        if (!is_outer[point] && positions[point][0] < rear[0] + wall.tolerance)
        {
          is_hollow = is_hollow ||
                      (positions[point][0] < recess &&
                       positions[point][1] <= wall.spacings[point] && is_hidden(positions[point]));
          if (positions[point][1] < rear[1] - wall.tolerance &&
              positions[point][0] < (recess + rear[0]) / 2)
            meridian.cavity = std::max(meridian.cavity, positions[point][1] / rear[1]);
        }
      meridian.cavity = is_hollow ? std::max(meridian.cavity, wall.tolerance / rear[1]) : 0;

      // Faces that are not sewn together hide no point.
      Indices &order = meridian.order;
      for (int point = 0; point < static_cast<int>(positions.size()); ++point)
        if ((positions[point] - rear).norm() <= wall.tolerance ||
            (positions[point][0] < rear[0] - wall.tolerance &&
             (is_outer[point] || (!is_hollow && positions[point][0] < recess))))
          order.push_back(point);
      std::sort(order.begin(), order.end(),
                [&](const int a, const int b)
                { return progress(positions[a]) < progress(positions[b]); });
      const auto goes_back = [&](const int a, const int b)
      { return positions[b][0] < positions[a][0] - wall.tolerance; };
      if (order.size() < 3 ||
          std::adjacent_find(order.begin(), order.end(), goes_back) != order.end())
        return {};
      return meridian;
    }

    /// How far the middles of the edges lie inside the wall, over its radius: in its foremost
    /// plane, and behind that. The vertices of a pyramid lie on a cone too.
    std::array<double, 2> largest_sags(const WallSurface &wall, const Meridian &meridian)
    {
      const Polyline &positions = meridian.positions;
      const Point<3> axis = meridian.frame.axes.col(0);
      const double front = positions[meridian.order[0]][0] + wall.tolerance;
      std::array<double, 2> sags = {};
      for (const int point : meridian.order)
        for (const int next : wall.neighbours[point])
        {
          const Point<3> middle =
              (wall.points[point] + wall.points[next]) / 2 - meridian.frame.offset;
          const double sag =
              std::min(positions[point][1], positions[next][1]) - axis.cross(middle).norm();
          if (positions[point][0] < front && positions[next][0] < front)
            sags[0] = std::max(sags[0], sag / positions[meridian.order[0]][1]);
          else if (positions[next][0] > positions[point][0] + wall.tolerance &&
                   positions[point][0] > front)
            sags[1] = std::max(sags[1], sag / positions[meridian.order.back()][1]);
        }
      return sags;
    }

    /// Some of the ordered points. Those of an unstructured wall crowd together, which would
    /// magnify their rounding. Rings of points go first, since corners are.
    Polyline thinned_outline(const WallSurface &wall, const Meridian &meridian)
    {
      constexpr double fraction_of_edge = 0.1;
      // In steps of the rounding. Nearer points tell nothing of the direction between them.
      const double least = 10 * wall.rounding;
      const auto &[frame, positions, order, cavity] = meridian;
      std::map<double, Point<2>> kept;
      for (const bool rings_only : {true, false})
        for (std::size_t i = 0; i < order.size(); ++i)
        {
          const Point<2> &position = positions[order[i]];
          const bool is_ring = i == 0 || i + 1 == order.size() ||
                               (i > 1 && (position - positions[order[i - 2]]).norm() <= least);
          const double gap =
              std::max(least, is_ring ? 0 : fraction_of_edge * wall.spacings[order[i]]);
          const auto next = kept.lower_bound(progress(position));
          if ((is_ring || !rings_only) &&
              (next == kept.end() || (next->second - position).norm() > gap) &&
              (next == kept.begin() || (std::prev(next)->second - position).norm() > gap))
            kept.emplace(progress(position), position);
        }
      Polyline points;
      for (const auto &entry : kept)
        points.push_back(entry.second);
      return points;
    }

    /// Gives the body those of the wall's `points` that lie on it as its nodes. Returns false if
    /// one that is ahead of the body's rear end lies off it.
    bool take_nodes(const WallSurface &wall, const Polyline &positions, const Indices &points,
                    FileBody &body)
    {
      const WallCurve curve(body.body);
      const double tolerance = wall.tolerance / body.scale.radius;
      const double rear = std::min(curve.at(curve.length()).point[0],
                                   curve.at(body.body.axisymmetric ? curve.length() : 0).point[0]);
      body.nodes.clear();
      for (const int point : points)
      {
        const Point<2> position = body.in_radii(positions[point]);
        const WallNode foot = foot_on(curve, position);
        if ((foot.place - position).norm() <= tolerance)
          body.nodes.push_back(
              {body.scale.file_unit * wall.points[point], foot.place, foot.tangent});
        else if (position[0] < rear - tolerance)
          return false;
      }
      return true;
    }

    /// Points through which an axis may run: the origin, the foremost point, the middle, and one
    /// that is on the axis of a conic nose. On such a nose the squared distance from the axis is
    /// quadratic in the depth, which is a linear problem for the axis.
    Points points_on_axis(Points points, const Point<3> &axis)
    {
      const auto box = bounding_box(points);
      constexpr std::size_t n_nose_points = 40;
      const int n = static_cast<int>(std::min(n_nose_points, points.size()));
      std::partial_sort(points.begin(), points.begin() + n, points.end(),
                        [&](const Point<3> &a, const Point<3> &b) { return axis.dot(a - b) < 0; });
      const double size = box.diagonal().norm();
      const Tensor<3> axes = frame_about(axis, points[0], axis).rotation();
      Matrix terms(n, 5);
      Vector squares(n);
      for (int row = 0; row < n; ++row)
      {
        const Point<3> own = axes.transpose() * (points[row] - points[0]) / size;
        terms.row(row) << 2 * own[1], 2 * own[2], 1, own[0], own[0] * own[0];
        squares[row] = own.tail<2>().squaredNorm();
      }
      const Matrix gram = terms.transpose().lazyProduct(terms);
      const Vector fit = gram.ldlt().solve(terms.transpose().lazyProduct(squares).eval());
      const Point<3> centre = points[0] + size * axes.rightCols<2>() * fit.head<2>();
      return {Point<3>::Zero(), points[0], centre.allFinite() ? centre : points[0], box.center()};
    }

    /// The meridians about an `axis` that start on it, and that no facet lies far inside of.
    std::vector<std::pair<Meridian, Polyline>>
    meridians_along(const WallSurface &wall, const Point<3> &axis, const ImportSettings &settings)
    {
      // That of an octagon, and of a chord that runs across a flat face.
      constexpr double largest_sag = 0.08;
      constexpr double crossing_sag = 0.25;
      constexpr int least_corners = 8;
      std::vector<std::pair<Meridian, Polyline>> found;
      for (const Point<3> &point : points_on_axis(wall.points, axis))
      {
        auto meridian =
            meridian_about(wall, frame_about(axis, point, settings.direction.normalized()));
        if (!meridian)
          continue;
        Polyline points = thinned_outline(wall, *meridian);
        const auto [across, along] = largest_sags(wall, *meridian);
        const auto is_foremost = [&](const int other)
        { return meridian->positions[other][0] < points[0][0] + wall.rounding; };
        if (points[0][1] > wall.tolerance && across > crossing_sag &&
            std::count_if(meridian->order.begin(), meridian->order.end(), is_foremost) >=
                least_corners)
          points.insert(points.begin(), Point<2>(points[0][0], 0));
        if (points.size() > 2 &&
            points[0][1] <= wall.spacings[meridian->order[0]] + wall.tolerance &&
            (along <= largest_sag || wall.has_inner_nodes || settings.axisymmetric))
          found.emplace_back(std::move(*meridian), std::move(points));
      }
      return found;
    }

    /// The axis runs along the flow or along a coordinate axis.
    std::optional<FileBody> revolved_body(const WallSurface &wall, const ImportSettings &settings)
    {
      const Point<3> direction = settings.direction.normalized();
      const int nearest = nearest_axis(direction);
      for (const Point<3> &axis :
           Points{direction, std::copysign(1., direction[nearest]) * Point<3>::Unit(nearest)})
        for (const auto &[meridian, points] : meridians_along(wall, axis, settings))
        {
          if (meridian.cavity > 0)
            require_shell(meridian.cavity, settings);
          PointTable table = {points, {}, 2 * wall.rounding, "", false, true, meridian.frame};
          table.is_half = true;
          FileBody body = body_of_outline(table, {true, settings.nose_radius});
          body.given.has_afterbody = meridian.order.size() < wall.points.size();
          if (take_nodes(wall, meridian.positions, meridian.order, body))
            return body;
        }
      return {};
    }

    /// A wall that reaches from one flat side of the mesh to the other, across the flow.
    std::optional<FileBody> extruded_body(const RawMesh &mesh, const WallSurface &wall,
                                          const ImportSettings &settings)
    {
      for (const int axis : {2, 1, 0})
      {
        const MeshPlane slab = slab_around(mesh.points, axis);
        const auto ends_in_a_curve = [&](const Frame &side)
        {
          const auto is_on_side = [&](const Point<3> &point)
          { return std::abs(point[axis] - side.offset[axis]) <= wall.tolerance; };
          return std::count_if(wall.points.begin(), wall.points.end(), is_on_side) >= 3;
        };
        if (settings.direction[axis] != 0 || !ends_in_a_curve(slab.sides[0]) ||
            !ends_in_a_curve(slab.sides[1]))
          continue;

        FileBody body = body_of_mesh(mesh, slab, settings);
        Polyline positions;
        for (const Point<3> &point : wall.points)
          positions.emplace_back(body.frame.in_plane(body.scale.file_unit * point) /
                                 body.scale.file_unit);
        Indices all(positions.size());
        std::iota(all.begin(), all.end(), 0);
        if (take_nodes(wall, positions, all, body))
          return body;
      }
      return {};
    }
  } // namespace

  std::optional<FileBody> swept_body(const RawMesh &mesh, const WallSurface &wall,
                                     const ImportSettings &settings)
  {
    if (std::optional<FileBody> body = revolved_body(wall, settings))
    {
      body->warnings.insert(body->warnings.end(), wall.warnings.begin(), wall.warnings.end());
      return body;
    }
    return !settings.axisymmetric && mesh.dimension == 3 ? extruded_body(mesh, wall, settings)
                                                         : std::nullopt;
  }

  std::optional<int> axis_with_a_nose(const WallSurface &wall)
  {
    // Over the length: how far from the middle the widest part of a rod or a spheroid may seem.
    constexpr double slack = 0.02;
    for (const int axis : {0, 1, 2})
      for (const double sign : {1., -1.})
        for (const auto &[meridian, points] :
             meridians_along(wall, sign * Point<3>::Unit(axis), {}))
        {
          const auto all = bounding_box(meridian.positions);
          Eigen::AlignedBox2d widest;
          for (const Point<2> &position : meridian.positions)
            if (position[1] >= (1 - slack) * points.back()[1])
              widest.extend(position);
          if (std::abs(widest.center()[0] - all.center()[0]) > slack * all.sizes()[0])
            return axis;
        }
    return {};
  }
} // namespace mdgice::internal
