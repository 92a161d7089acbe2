#include <mdgice/meshing/import/draft.h>

#include <map>
#include <numeric>
#include <set>

namespace mdgice::internal
{
  namespace
  {
    /// Cosines between normals. A coarse mesh of a smooth surface turns by under 53 degrees at an
    /// edge, and its faces lie within 45 degrees of that surface.
    constexpr double smooth_edge = 0.6;
    constexpr double flat_edge = 1 - 1e-8;
    constexpr double along_shape = 0.7;

    /// Over the points' extent. A shape that fits to six digits is the design.
    constexpr double least_tolerance = 1e-6;

    /// The corners of any box lie on a sphere.
    constexpr std::size_t corners_of_box = 8;

    /// Splits the boundary ever more finely, until each part fits a shape.
    struct Surfaces
    {
      explicit Surfaces(Draft<3> &draft)
          : draft(draft)
          , neighbours(draft.boundary.size())
      {
        std::map<std::pair<int, int>, Indices> faces_of_edge;
        for (int face = 0; face < static_cast<int>(draft.boundary.size()); ++face)
          for (int v = 0; v < 3; ++v)
          {
            const std::array<int, 3> &vertices = draft.boundary[face].vertices;
            faces_of_edge[std::minmax(vertices[v], vertices[(v + 1) % 3])].push_back(face);
          }
        for (const auto &[edge, faces] : faces_of_edge)
          if (faces.size() == 2)
          {
            neighbours[faces[0]].push_back(faces[1]);
            neighbours[faces[1]].push_back(faces[0]);
          }
      }

      /// Returns the faces that fit no shape, even when split by all the rules from `rule` on.
      Indices add_patches(const Indices &faces, const int rule)
      {
        if (rule == n_rules)
          return faces;
        Indices left;
        for (const Indices &part : connected_parts(faces, rule))
          if (const ShapePointer<3> shape = fit(part, rule))
            add_patch(part, shape);
          else
            for (const int face : add_patches(part, rule + 1))
              left.push_back(face);
        return left;
      }

      static constexpr int n_rules = 4;

      /// Faces are parted by kind; then at sharp edges; then as the file parts them; then at any
      /// edge, which frees the planes.
      bool belong_together(const int first, const int second, const int rule) const
      {
        const BoundaryFace<3> &a = draft.boundary[first];
        const BoundaryFace<3> &b = draft.boundary[second];
        const double cosine = draft.normal(a).dot(draft.normal(b));
        return a.kind == b.kind && a.frozen == b.frozen && (rule < 1 || cosine > smooth_edge) &&
               (rule < 2 || a.block == b.block) && (rule < 3 || cosine > flat_edge);
      }

      std::vector<Indices> connected_parts(const Indices &faces, const int rule) const
      {
        std::vector<Indices> parts;
        std::set<int> left(faces.begin(), faces.end());
        while (!left.empty())
        {
          Indices &part = parts.emplace_back(1, left.extract(left.begin()).value());
          for (std::size_t i = 0; i < part.size(); ++i)
            for (const int other : neighbours[part[i]])
              if (belong_together(part[i], other, rule) && left.erase(other) > 0)
                part.push_back(other);
        }
        return parts;
      }

      ShapePointer<3> fit(const Indices &faces, const int rule) const
      {
        std::vector<Point<3>> points;
        std::set<int> vertices;
        for (const int index : faces)
        {
          const BoundaryFace<3> &face = draft.boundary[index];
          points.insert(points.end(), face.nodes.begin(), face.nodes.end());
          vertices.insert(face.vertices.begin(), face.vertices.end());
        }
        const double tolerance =
            std::max(draft.rounding.step(points), least_tolerance * extent(points));
        // The facets of a curved surface are planes too, but have no vertex within them.
        if (rule == n_rules - 1)
          return faces.size() + 2 > vertices.size() ? fit_plane(points, tolerance) : nullptr;
        if (ShapePointer<3> plane = fit_plane(points, tolerance))
          return plane;
        for (const bool round : {true, false})
          for (const int axis : {2, 1, 0, -1})
            if (ShapePointer<3> shape = fit_quadric(points, tolerance, axis, round);
                shape && (vertices.size() > corners_of_box || points.size() > 3 * faces.size()) &&
                follows(*shape, faces))
              return shape;
        return nullptr;
      }

      /// The rim of a cylinder's lid lies on the cylinder, but the lid does not.
      bool follows(const Shape<3> &shape, const Indices &faces) const
      {
        const auto is_along = [&](const int index)
        {
          const BoundaryFace<3> &face = draft.boundary[index];
          return std::abs(shape.project(draft.centre(face)).normal.dot(draft.normal(face))) >
                 along_shape;
        };
        return std::all_of(faces.begin(), faces.end(), is_along);
      }

      BoundaryPatch<3> &add_patch(const Indices &faces, const ShapePointer<3> &shape)
      {
        const BoundaryFace<3> &first = draft.boundary[faces[0]];
        BoundaryPatch<3> patch = {first.name, first.kind, shape, {}, first.frozen};
        for (const int face : faces)
          patch.faces.push_back(draft.boundary[face].vertices);
        return draft.domain.patches.emplace_back(std::move(patch));
      }

      Draft<3> &draft;
      std::vector<Indices> neighbours;
    };
  } // namespace

  void make_patches(Draft<3> &draft)
  {
    Indices faces(draft.boundary.size());
    std::iota(faces.begin(), faces.end(), 0);
    Surfaces surfaces(draft);
    for (const Indices &part : surfaces.connected_parts(surfaces.add_patches(faces, 0), 0))
      surfaces.add_patch(part, make_unknown_shape<3>()).frozen = true;
  }
} // namespace mdgice::internal
