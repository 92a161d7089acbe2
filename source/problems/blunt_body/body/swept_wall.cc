// The wall of a solid mesh is a body for the plane solver if one curve sweeps it.

#include <mdgice/meshing/import/import_steps.h>
#include <mdgice/meshing/import/wall_surface.h>
#include <mdgice/problems/blunt_body/body/file_body.h>

#include <Eigen/Cholesky>
#include <Eigen/Geometry>

#include <algorithm>
#include <map>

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
      Polyline places;
      Indices order;

      /// The largest radius of a cavity that is open to the rear, over the body's.
      double cavity = 0;
    };

    /// It grows along any meridian that does not close in by over 76 degrees.
    double progress(const Point<2> &place)
    {
      return place[0] + place[1] / 4;
    }

    /// The points to which edges lead from the nose without turning upstream or into a base.
    std::vector<bool> outer_side(const WallSurface &wall, const Polyline &places)
    {
      Indices waiting = {static_cast<int>(std::min_element(places.begin(), places.end(),
                                                           [](const Point<2> &a, const Point<2> &b)
                                                           { return progress(a) < progress(b); }) -
                                          places.begin())};
      std::vector<bool> is_outer(places.size());
      is_outer[waiting[0]] = true;
      while (!waiting.empty())
      {
        const int point = waiting.back();
        waiting.pop_back();
        for (const int next : wall.neighbours[point])
          if (const Point<2> step = places[next] - places[point];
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
      Polyline &places = meridian.places;
      Eigen::AlignedBox2d box;
      for (const Point<3> &point : wall.points)
        box.extend(places.emplace_back(frame.axes.col(0).dot(point),
                                       frame.axes.col(0).cross(point - frame.offset).norm()));
      Point<2> rear(box.min()[0], box.max()[1]);
      for (const Point<2> &place : places)
        if (place[1] >= box.max()[1] - wall.tolerance && place[0] >= rear[0])
          rear = place;

      // What lies within this share of the length from the rear is a recess, not a cavity.
      constexpr double deepest_recess = 0.05;
      const double recess = rear[0] - deepest_recess * (rear[0] - box.min()[0]);
      const std::vector<bool> is_outer = outer_side(wall, places);
      const auto is_hidden = [&](const Point<2> &place)
      {
        for (std::size_t point = 0; point < places.size(); ++point)
          if (is_outer[point] && places[point][1] >= place[1] - wall.tolerance &&
              places[point][0] < place[0] - 2 * wall.tolerance)
            return true;
        return false;
      };
      bool is_hollow = false;
      for (std::size_t point = 0; point < places.size(); ++point)
        if (!is_outer[point] && places[point][0] < rear[0] + wall.tolerance)
        {
          is_hollow =
              is_hollow || (places[point][0] < recess && places[point][1] <= wall.spacings[point] &&
                            is_hidden(places[point]));
          if (places[point][1] < rear[1] - wall.tolerance &&
              places[point][0] < (recess + rear[0]) / 2)
            meridian.cavity = std::max(meridian.cavity, places[point][1] / rear[1]);
        }
      meridian.cavity = is_hollow ? std::max(meridian.cavity, wall.tolerance / rear[1]) : 0;

      // Faces that are not sewn together hide no point.
      Indices &order = meridian.order;
      for (int point = 0; point < static_cast<int>(places.size()); ++point)
        if ((places[point] - rear).norm() <= wall.tolerance ||
            (places[point][0] < rear[0] - wall.tolerance &&
             (is_outer[point] || (!is_hollow && places[point][0] < recess))))
          order.push_back(point);
      std::sort(order.begin(), order.end(),
                [&](const int a, const int b)
                { return progress(places[a]) < progress(places[b]); });
      const auto goes_back = [&](const int a, const int b)
      { return places[b][0] < places[a][0] - wall.tolerance; };
      if (order.size() < 3 ||
          std::adjacent_find(order.begin(), order.end(), goes_back) != order.end())
        return {};
      return meridian;
    }

    /// How far the middles of the edges lie inside the wall, over its radius: in its foremost
    /// plane, and behind that. The vertices of a pyramid lie on a cone too.
    std::array<double, 2> largest_sags(const WallSurface &wall, const Meridian &meridian)
    {
      const Polyline &places = meridian.places;
      const Point<3> axis = meridian.frame.axes.col(0);
      const double front = places[meridian.order[0]][0] + wall.tolerance;
      std::array<double, 2> sags = {};
      for (const int point : meridian.order)
        for (const int next : wall.neighbours[point])
        {
          const Point<3> middle =
              (wall.points[point] + wall.points[next]) / 2 - meridian.frame.offset;
          const double sag =
              std::min(places[point][1], places[next][1]) - axis.cross(middle).norm();
          if (places[point][0] < front && places[next][0] < front)
            sags[0] = std::max(sags[0], sag / places[meridian.order[0]][1]);
          else if (places[next][0] > places[point][0] + wall.tolerance && places[point][0] > front)
            sags[1] = std::max(sags[1], sag / places[meridian.order.back()][1]);
        }
      return sags;
    }

    /// Some of the ordered points. Those of an unstructured wall crowd together, which would
    /// magnify their rounding. Rings of points go first, since corners are.
    Polyline thinned_outline(const WallSurface &wall, const Meridian &meridian)
    {
      constexpr double share_of_edge = 0.1;
      // In steps of the rounding. Nearer points tell nothing of the direction between them.
      const double least = 10 * wall.rounding;
      const auto &[frame, places, order, cavity] = meridian;
      std::map<double, Point<2>> kept;
      for (const bool rings_only : {true, false})
        for (std::size_t i = 0; i < order.size(); ++i)
        {
          const Point<2> &place = places[order[i]];
          const bool is_ring = i == 0 || i + 1 == order.size() ||
                               (i > 1 && (place - places[order[i - 2]]).norm() <= least);
          const double gap = std::max(least, is_ring ? 0 : share_of_edge * wall.spacings[order[i]]);
          const auto next = kept.lower_bound(progress(place));
          if ((is_ring || !rings_only) &&
              (next == kept.end() || (next->second - place).norm() > gap) &&
              (next == kept.begin() || (std::prev(next)->second - place).norm() > gap))
            kept.emplace(progress(place), place);
        }
      Polyline points;
      for (const auto &entry : kept)
        points.push_back(entry.second);
      return points;
    }

    /// Gives the body those of the wall's `points` that lie on it as its nodes. Returns false if
    /// one that is ahead of the body's rear end lies off it.
    bool take_nodes(const WallSurface &wall, const Polyline &places, const Indices &points,
                    FileBody &body)
    {
      const WallCurve curve(body.body);
      const double tolerance = wall.tolerance / body.scale.radius;
      const double rear = std::min(curve.at(curve.length()).point[0],
                                   curve.at(body.body.axisymmetric ? curve.length() : 0).point[0]);
      body.nodes.clear();
      for (const int point : points)
      {
        const Point<2> place = body.in_radii(places[point]);
        const WallNode foot = foot_on(curve, place);
        if ((foot.place - place).norm() <= tolerance)
          body.nodes.push_back(
              {body.scale.file_unit * wall.points[point], foot.place, foot.tangent});
        else if (place[0] < rear - tolerance)
          return false;
      }
      return true;
    }

    /// Points through which an axis may run: the origin, the foremost point, the middle, and one
    /// that is on the axis of a conic nose. On such a nose the squared distance from the axis is
    /// quadratic in the depth, which is a linear problem for the axis.
    Points points_on_axis(Points points, const Point<3> &axis)
    {
      Eigen::AlignedBox3d box;
      for (const Point<3> &point : points)
        box.extend(point);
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
        { return meridian->places[other][0] < points[0][0] + wall.rounding; };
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
          if (take_nodes(wall, meridian.places, meridian.order, body))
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
          return std::count_if(wall.points.begin(), wall.points.end(),
                               [&](const Point<3> &point) {
                                 return std::abs(point[axis] - side.offset[axis]) <= wall.tolerance;
                               }) >= 3;
        };
        if (settings.direction[axis] != 0 || !ends_in_a_curve(slab.sides[0]) ||
            !ends_in_a_curve(slab.sides[1]))
          continue;

        FileBody body = body_of_mesh(mesh, slab, settings);
        Polyline places;
        for (const Point<3> &point : wall.points)
          places.emplace_back(body.frame.in_plane(body.scale.file_unit * point) /
                              body.scale.file_unit);
        Indices all(places.size());
        std::iota(all.begin(), all.end(), 0);
        if (take_nodes(wall, places, all, body))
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
      for (const std::vector<std::string> *more : {&wall.warnings, &mesh.warnings})
        body->warnings.insert(body->warnings.end(), more->begin(), more->end());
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
          Eigen::AlignedBox2d all;
          Eigen::AlignedBox2d widest;
          for (const Point<2> &place : meridian.places)
          {
            all.extend(place);
            if (place[1] >= (1 - slack) * points.back()[1])
              widest.extend(place);
          }
          if (std::abs(widest.center()[0] - all.center()[0]) > slack * all.sizes()[0])
            return axis;
        }
    return {};
  }
} // namespace mdgice::internal
