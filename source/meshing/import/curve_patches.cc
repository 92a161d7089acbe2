#include <mdgice/geometry/curve_fit.h>
#include <mdgice/mesh/spline.h>
#include <mdgice/meshing/import/boundary_loops.h>

#include <map>

namespace mdgice::internal
{
  namespace
  {
    /// Over the boundary's extent. A mesh's nodes may have been scaled after they were rounded, but
    /// what scatters more than this is a design.
    constexpr double most_scatter = 1e-3;

    Point<2> tangent_along(const Shape<2> &shape, const Point<2> &point, const Point<2> &step)
    {
      const Point<2> tangent = perpendicular(shape.project(point).normal);
      return std::copysign(1., tangent.dot(step)) * tangent;
    }

    /// A face that holds a junction of the fitted curve gets a spline of its own.
    std::vector<ShapePointer<2>> open_shapes(const Outline &outline, const int stride)
    {
      const FittedCurve curve = fit_curve(outline);
      const int n_faces = static_cast<int>(outline.points.size() - 1) / stride;
      const auto vertex = [&](const int v) { return outline.points[std::size_t(v) * stride]; };
      std::vector<ShapePointer<2>> shapes;
      for (auto piece = curve.pieces.begin(); piece + 1 < curve.pieces.end(); ++piece)
      {
        const Point<2> &junction = piece->points.back();
        int nearest = static_cast<int>(shapes.size());
        for (int v = nearest; v <= n_faces; ++v)
          nearest =
              (vertex(v) - junction).norm() < (vertex(nearest) - junction).norm() ? v : nearest;
        const Shape<2> &before = *piece->shape;
        const Shape<2> &after = *piece[1].shape;
        const double behind = distance(before, vertex(nearest));
        const double ahead = distance(after, vertex(nearest));
        const int face = nearest - (behind < ahead ? 0 : 1);
        if (std::max(behind, ahead) <= 2 * curve.tolerance || face >= n_faces ||
            face < static_cast<int>(shapes.size()))
        {
          shapes.resize(nearest, piece->shape);
          continue;
        }
        shapes.resize(face, piece->shape);
        const Point<2> from = before.project(vertex(face)).point;
        const Point<2> to = after.project(vertex(face + 1)).point;
        shapes.push_back(fit_spline(
            {{from, to},
             false,
             curve.tolerance,
             {{tangent_along(before, from, to - from), tangent_along(after, to, to - from)}}}));
      }
      shapes.resize(n_faces,
                    curve.pieces.empty() ? make_unknown_shape<2>() : curve.pieces.back().shape);
      return shapes;
    }

    /// So many faces of a loop, from one of its vertices on.
    Outline part_of_loop(Outline loop, const int stride, const int start, const int n_faces)
    {
      Polyline &points = loop.points;
      points.pop_back();
      std::rotate(points.begin(), points.begin() + std::ptrdiff_t(start) * stride, points.end());
      points.push_back(points[0]);
      points.resize(std::size_t(n_faces) * stride + 1);
      return loop;
    }

    /// A loop is opened at a junction, which a first fit shows. It has none if it is one ellipse or
    /// one smooth spline.
    std::vector<ShapePointer<2>> closed_shapes(const Outline &loop, const int stride)
    {
      const int n = static_cast<int>(loop.points.size() - 1) / stride;
      const auto fit = [&](const int start, const int n_faces)
      { return open_shapes(part_of_loop(loop, stride, start, n_faces), stride); };
      std::array<std::vector<ShapePointer<2>>, 2> parts = {
          {fit(0, n - n / 4), fit(n / 2, n - n / 4)}};

      for (const int part : {0, 1})
        if (const auto junction =
                std::adjacent_find(parts[part].begin(), parts[part].end(), std::not_equal_to());
            junction != parts[part].end())
        {
          const int start =
              (part * (n / 2) + static_cast<int>(junction - parts[part].begin()) + 1) % n;
          std::vector<ShapePointer<2>> shapes = fit(start, n);
          // A corner lies between two patches, so one spline is cut: at a quarter, since the nose
          // is likely to be at its middle.
          if (shapes.front() == shapes.back() && n > 3)
          {
            const Polyline points = part_of_loop(loop, stride, start, n).points;
            const auto cut = points.begin() + std::ptrdiff_t(n / 4) * stride;
            const Point<2> tangent = tangent_along(*shapes[0], *cut, cut[1] - *cut);
            shapes.assign(
                n / 4,
                fit_spline({{points.begin(), cut + 1}, false, loop.rounding, {{{}, tangent}}}));
            shapes.resize(n,
                          fit_spline({{cut, points.end()}, false, loop.rounding, {{tangent, {}}}}));
          }
          std::rotate(shapes.begin(), shapes.end() - start, shapes.end());
          return shapes;
        }
      const bool is_ellipse =
          parts[0][0]->type() == "ellipsoid" && parts[1][0]->type() == "ellipsoid";
      return std::vector(n, is_ellipse ? parts[0][0]
                                       : fit_spline({loop.points, true, loop.rounding, {}}));
    }

    /// Projection leaves corners alone, so they are put on both of their shapes here.
    void snap_corners(Domain<2> &domain)
    {
      std::map<int, std::vector<const Shape<2> *>> shapes;
      for (const BoundaryPatch<2> &patch : domain.patches)
        for (const int vertex : {patch.faces.front()[0], patch.faces.back()[1]})
          shapes[vertex].push_back(patch.shape.get());

      for (auto &[vertex, pair] : shapes)
      {
        // Starting from a line keeps a point of the axis exactly on it.
        if (pair.size() == 2 && pair[1]->type() == "plane")
          std::swap(pair[0], pair[1]);
        if (pair.size() == 2)
          domain.vertices[vertex] = meeting_point(*pair[0], *pair[1], domain.vertices[vertex]);
      }
    }
  } // namespace

  std::vector<ShapePointer<2>> shapes_of_faces(Outline outline, const int stride)
  {
    outline.coarsest = most_scatter * extent(outline.points);
    const Polyline &points = outline.points;
    std::vector<ShapePointer<2>> shapes = points.front() == points.back()
                                              ? closed_shapes(outline, stride)
                                              : open_shapes(outline, stride);

    // A line through its own ends keeps an axis exactly where the file has it.
    if (shapes.front() == shapes.back() && shapes[0]->type() == "plane")
      shapes.assign(
          shapes.size(),
          make_plane<2>(points[0], perpendicular(points.back() - points[0]).normalized()));
    return shapes;
  }

  void make_patches(Draft<2> &draft)
  {
    const BoundaryLoops loops(draft.boundary);
    const auto differ = [&](const int face, const int next)
    { return draft.boundary[face].kind != draft.boundary[next].kind; };
    for (Indices chain : loops.runs(differ))
    {
      Outline outline = {loops.nodes(chain)};
      outline.rounding = draft.rounding.step(outline.points);
      for (const int end : {0, 1})
        if (const int other = end == 0 ? loops.previous(chain.front()) : loops.next(chain.back());
            other >= 0 && draft.boundary[other].kind == BoundaryKind::symmetry)
          outline.mirrors[end] = draft.normal(draft.boundary[other]);
      std::vector<ShapePointer<2>> shapes =
          shapes_of_faces(outline, static_cast<int>(draft.boundary[chain[0]].nodes.size()) - 1);

      // A loop's patches start at a junction.
      const auto start = std::find_if(shapes.begin(), shapes.end(),
                                      [&](const auto &shape) { return shape != shapes.back(); });
      std::vector<BoundaryPatch<2>> &patches = draft.domain.patches;
      for (std::size_t count = 0; count < chain.size(); ++count)
      {
        const std::size_t index = (count + std::size_t(start - shapes.begin())) % chain.size();
        const BoundaryFace<2> &face = draft.boundary[chain[index]];
        if (count == 0 || shapes[index] != patches.back().shape ||
            face.frozen != patches.back().frozen)
          patches.push_back({face.name, face.kind, shapes[index], {}, face.frozen});
        patches.back().faces.push_back(face.vertices);
      }
    }
    snap_corners(draft.domain);
  }
} // namespace mdgice::internal
