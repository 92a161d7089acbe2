#include <mdgice/meshing/boundary_loops.h>
#include <mdgice/meshing/outline.h>

#include <algorithm>
#include <map>

namespace mdgice::internal
{
  namespace
  {
    Outline outline_of(const Draft<2> &draft, const BoundaryLoops &loops, const Indices &chain)
    {
      Outline result;
      result.points = loops.nodes(chain);
      result.stride = static_cast<int>(draft.boundary[chain[0]].nodes.size()) - 1;
      result.closed = loops.is_closed(chain);
      result.tolerance = draft.rounding.step(result.points);
      for (const int end : {0, 1})
        if (const int other = end == 0 ? loops.previous(chain.front()) : loops.next(chain.back());
            other >= 0 && !result.closed && draft.boundary[other].kind == BoundaryKind::symmetry)
          result.mirrors[end] = draft.normal(draft.boundary[other]);
      return result;
    }

    void add_patches(Draft<2> &draft, const Indices &chain, const Arc &arc)
    {
      std::vector<BoundaryPatch<2>> &patches = draft.domain.patches;
      for (int v = arc.first; v < arc.last; ++v)
      {
        const BoundaryFace<2> &face = draft.boundary[chain[v % chain.size()]];
        if (v == arc.first || face.frozen != patches.back().frozen)
          patches.push_back({face.name, face.kind, arc.shape, {}, face.frozen});
        patches.back().faces.push_back(face.vertices);
      }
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

  void make_patches(Draft<2> &draft)
  {
    const BoundaryLoops loops(draft);
    const auto differ = [&](const int face, const int next)
    { return draft.boundary[face].kind != draft.boundary[next].kind; };
    for (const Indices &chain : loops.runs(differ))
      for (const Arc &arc : recover_arcs(outline_of(draft, loops, chain)))
        add_patches(draft, chain, arc);
    snap_corners(draft.domain);
  }
} // namespace mdgice::internal
