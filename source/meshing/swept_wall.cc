#include <mdgice/meshing/file_body.h>
#include <mdgice/meshing/import_steps.h>
#include <mdgice/meshing/wall_surface.h>

#include <Eigen/Cholesky>
#include <Eigen/Geometry>

#include <algorithm>
#include <map>

// The wall of a solid mesh is a body for the plane solver if one curve sweeps it.
namespace mdgice::internal
{
  namespace
  {
    using Points = std::vector<Point<3>>;

    /// Gives the body the wall's points as its nodes. `places` are theirs in the body's frame.
    /// Returns false if one that is ahead of the body's rear end lies off it.
    bool take_nodes(const WallSurface &wall, const Polyline &places, FileBody &body)
    {
      const Profile &profile = body.profile;
      const WallCurve curve(profile.body);
      const double tolerance = wall.tolerance * body.file_unit / profile.nose_radius;
      const double rear =
          std::min(curve.at(curve.length()).point[0],
                   curve.at(profile.body.axisymmetric ? curve.length() : 0).point[0]);
      body.nodes.clear();
      for (std::size_t point = 0; point < places.size(); ++point)
      {
        const Point<2> place =
            (body.file_unit * places[point] - profile.origin) / profile.nose_radius;
        const WallNode foot = foot_on(curve, place);
        if ((foot.place - place).norm() <= tolerance)
          body.nodes.push_back({body.file_unit * wall.points[point], foot.place, foot.tangent});
        else if (place[0] < rear - tolerance)
          return false;
      }
      return true;
    }

    /// Both coordinates grow from the nose to the widest point, and so does their sum. Returns the
    /// points up to there in that order, or none if they lie on no such curve.
    Indices along_meridian(const Polyline &places, const double tolerance)
    {
      double widest = 0;
      for (const Point<2> &place : places)
        widest = std::max(widest, place[1]);
      Point<2> rear(std::numeric_limits<double>::lowest(), widest);
      for (const Point<2> &place : places)
        if (place[1] >= widest - tolerance && place[0] > rear[0])
          rear = place;
      Indices order;
      for (int point = 0; point < static_cast<int>(places.size()); ++point)
        if (places[point][0] < rear[0] - tolerance || (places[point] - rear).norm() <= tolerance)
          order.push_back(point);
      std::sort(order.begin(), order.end(),
                [&](const int a, const int b) { return places[a].sum() < places[b].sum(); });
      for (std::size_t i = 1; i < order.size(); ++i)
        if ((places[order[i]] - places[order[i - 1]]).minCoeff() < -tolerance)
          return {};
      return order;
    }

    /// The whole outline through some of the ordered points. Those of an unstructured wall crowd
    /// together, which would magnify their rounding. Rings of points go first, since corners are.
    Polyline thinned_outline(const WallSurface &wall, const Polyline &places, const Indices &order)
    {
      constexpr double share_of_edge = 0.3;
      // In steps of the rounding. Nearer points tell nothing of the direction between them.
      constexpr double least_gap = 10;
      const double least = least_gap * wall.rounding;
      std::map<double, Point<2>> kept;
      for (const bool rings_only : {true, false})
        for (std::size_t i = 0; i < order.size(); ++i)
        {
          const Point<2> &place = places[order[i]];
          const bool is_ring = i == 0 || i + 1 == order.size() ||
                               (i > 1 && (place - places[order[i - 2]]).norm() <= least);
          const double gap = std::max(least, share_of_edge * wall.spacings[order[i]]);
          const auto near = kept.lower_bound(place.sum() - gap);
          if ((is_ring || !rings_only) && (near == kept.end() || near->first > place.sum() + gap))
            kept.emplace(place.sum(), place);
        }
      Polyline points;
      for (auto entry = kept.rbegin(); entry != kept.rend(); ++entry)
        points.emplace_back(entry->second[0], entry->second[1] <= least ? 0 : -entry->second[1]);
      for (const auto &[sum, place] : kept)
        if (place[1] > least)
          points.push_back(place);
      return points;
    }

    std::optional<FileBody> revolved_about(const WallSurface &wall, const Frame &frame,
                                           const ImportSettings &settings)
    {
      Polyline places;
      for (const Point<3> &point : wall.points)
        places.emplace_back(frame.axes.col(0).dot(point),
                            frame.axes.col(0).cross(point - frame.offset).norm());
      const Indices order = along_meridian(places, wall.tolerance);
      // A ring has no point near its axis.
      if (order.size() < 3 || places[order[0]][1] > wall.spacings[order[0]] + wall.tolerance)
        return {};
      FileBody body =
          body_of_outline({thinned_outline(wall, places, order), false, 1, 2 * wall.rounding, {}},
                          {true, settings.nose_radius, false});
      body.frame = {frame.axes, body.file_unit * frame.offset};
      return take_nodes(wall, places, body) ? std::optional(body) : std::nullopt;
    }

    /// The foremost point, and one on the axis if the nose is a conic. On such a nose the squared
    /// distance from the axis is quadratic in the depth, which is a linear problem for the axis.
    Points points_on_axis(Points points, const Point<3> &axis)
    {
      constexpr std::size_t n_nose_points = 40;
      const int n = static_cast<int>(std::min(n_nose_points, points.size()));
      std::partial_sort(points.begin(), points.begin() + n, points.end(),
                        [&](const Point<3> &a, const Point<3> &b) { return axis.dot(a - b) < 0; });
      const double size = extent(points);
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
      return centre.allFinite() ? Points{points[0], centre} : Points{points[0]};
    }

    /// The axis runs along the flow or along a coordinate axis, and most often through the origin.
    std::optional<FileBody> revolved_body(const WallSurface &wall, const ImportSettings &settings)
    {
      const Point<3> direction = settings.direction.normalized();
      const int nearest = nearest_axis(direction);
      Eigen::AlignedBox3d box;
      for (const Point<3> &point : wall.points)
        box.extend(point);
      for (const Point<3> &axis :
           Points{direction, std::copysign(1., direction[nearest]) * Point<3>::Unit(nearest)})
      {
        Points points = points_on_axis(wall.points, axis);
        points.insert(points.begin(), Point<3>::Zero());
        points.emplace_back(box.center());
        for (const Point<3> &point : points)
          if (auto body = revolved_about(wall, frame_about(axis, point, direction), settings))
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
        const MeshPlane own = slab_around(wall.points, axis);
        const auto miss = [&](const int side)
        { return (own.sides[side].offset - slab.sides[side].offset).norm(); };
        if (settings.direction[axis] != 0 || std::max(miss(0), miss(1)) > wall.tolerance)
          continue;
        FileBody body = body_of_mesh(mesh, slab, settings);
        Polyline places;
        for (const Point<3> &point : wall.points)
          places.emplace_back(body.frame.in_plane(body.file_unit * point) / body.file_unit);
        if (take_nodes(wall, places, body))
          return body;
      }
      return {};
    }
  } // namespace

  FileBody body_of_solid(const RawMesh &mesh, const ImportSettings &settings)
  {
    const WallSurface wall = find_wall_surface(mesh, settings);
    if (std::optional<FileBody> body = revolved_body(wall, settings))
    {
      for (const std::vector<std::string> *more : {&wall.warnings, &mesh.warnings})
        body->profile.warnings.insert(body->profile.warnings.end(), more->begin(), more->end());
      return *body;
    }
    if (!settings.axisymmetric && mesh.dimension == 3)
      if (std::optional<FileBody> body = extruded_body(mesh, wall, settings))
        return *body;
    throw InputError("the wall, " + extent_text(wall.points) + ", is neither a body of " +
                     "revolution that faces the flow nor an extrusion across it. Check " +
                     "Flow/Direction, now " + position_text(settings.direction) + ".");
  }
} // namespace mdgice::internal
