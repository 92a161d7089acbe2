#include <mdgice/meshing/import_steps.h>
#include <mdgice/meshing/outline.h>

#include <algorithm>
#include <map>

namespace mdgice::internal
{
  namespace
  {
    /// The positions in the boundary of the faces that start and that end at a vertex.
    struct Junction
    {
      Indices leaving;
      Indices arriving;
    };

    class Chains
    {
    public:
      explicit Chains(const Draft<2> &draft)
          : draft(draft)
      {
        for (int face = 0; face < static_cast<int>(draft.boundary.size()); ++face)
        {
          junctions[draft.boundary[face].vertices[0]].leaving.push_back(face);
          junctions[draft.boundary[face].vertices[1]].arriving.push_back(face);
        }
      }

      /// The longest runs of faces of one kind: first those with ends, then the loops.
      std::vector<Indices> all() const
      {
        std::vector<Indices> chains;
        std::vector<bool> is_taken(draft.boundary.size());
        for (const bool loops : {false, true})
          for (int start = 0; start < static_cast<int>(is_taken.size()); ++start)
            if (!is_taken[start] && (loops || continuation(start, 0) < 0))
            {
              Indices &chain = chains.emplace_back();
              for (int face = start; face >= 0 && !is_taken[face]; face = continuation(face, 1))
              {
                is_taken[face] = true;
                chain.push_back(face);
              }
            }
        return chains;
      }

      Outline outline(const Indices &chain) const
      {
        Outline result;
        result.points = {draft.boundary[chain[0]].nodes[0]};
        for (const int face : chain)
        {
          const Polyline &nodes = draft.boundary[face].nodes;
          result.points.insert(result.points.end(), nodes.begin() + 1, nodes.end());
          result.stride = static_cast<int>(nodes.size()) - 1;
        }
        result.closed = continuation(chain[0], 0) >= 0;
        result.tolerance = draft.rounding.step(result.points);
        for (const int end : {0, 1})
          if (const int other = neighbour(end == 0 ? chain.front() : chain.back(), end);
              other >= 0 && !result.closed && draft.boundary[other].kind == BoundaryKind::symmetry)
            result.mirrors[end] = draft.normal(draft.boundary[other]);
        return result;
      }

    private:
      /// The face across one `end` (0 or 1) of a face; -1 where the boundary touches itself.
      int neighbour(const int face, const int end) const
      {
        const Junction &junction = junctions.at(draft.boundary[face].vertices[end]);
        const Indices &faces = end == 0 ? junction.arriving : junction.leaving;
        return faces.size() == 1 ? faces[0] : -1;
      }

      /// The same, if it is of the same kind.
      int continuation(const int face, const int end) const
      {
        const int other = neighbour(face, end);
        return other >= 0 && draft.boundary[other].kind == draft.boundary[face].kind ? other : -1;
      }

      const Draft<2> &draft;
      std::map<int, Junction> junctions;
    };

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
    const Chains chains(draft);
    for (const Indices &chain : chains.all())
      for (const Arc &arc : recover_arcs(chains.outline(chain)))
        add_patches(draft, chain, arc);
    snap_corners(draft.domain);
  }
} // namespace mdgice::internal
