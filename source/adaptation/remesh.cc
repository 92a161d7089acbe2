#include <mdgice/adaptation/remesh.h>
#include <mdgice/mesh/polyline.h>

#include <Eigen/LU>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    using Cell = std::array<int, 3>;
    using Edge = TriangleMesh::Edge;

    /// An edge is split above this length, and collapsed below its inverse. So neither undoes the
    /// other.
    constexpr double longest = M_SQRT2;

    bool holds(const Cell &cell, const int vertex)
    {
      return std::find(cell.begin(), cell.end(), vertex) != cell.end();
    }

    Cell replaced(Cell cell, const int from, const int to)
    {
      std::replace(cell.begin(), cell.end(), from, to);
      return cell;
    }

    class Remesher
    {
    public:
      Remesher(TriangleMesh start, const MetricField &field)
          : mesh(std::move(start))
          , field(field)
          , around(mesh.vertices.size())
      {
        for (const Point<2> &vertex : mesh.vertices)
          metrics.push_back(field(vertex));
        for (int cell = 0; cell < mesh.n_cells(); ++cell)
          for (const int vertex : mesh.cells[cell])
            around[vertex].push_back(cell);
      }

      /// Returns the fraction of the edges that were split or collapsed.
      double sweep()
      {
        int n_changes = 0;
        std::vector<Edge> edges = edges_by_length();
        for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge)
          n_changes += int(split(edge->first, edge->second));
        for (const auto &[first, second] : edges_by_length())
          n_changes += int(collapse(first, second) || collapse(second, first));
        improve();
        return n_changes / double(edges.size());
      }

      void improve()
      {
        for (const auto &[first, second] : edges_by_length())
          swap(first, second);
        for (int vertex = 0; vertex < static_cast<int>(around.size()); ++vertex)
          move(vertex);
      }

      /// Without the cells and the vertices that have gone.
      TriangleMesh result() const
      {
        TriangleMesh tidy;
        Indices numbers(around.size(), -1);
        std::multimap<double, Cell> sorted;
        for (const Cell &cell : mesh.cells)
          if (cell[0] >= 0)
            sorted.emplace(at(cell[0])[0] + at(cell[1])[0] + at(cell[2])[0], cell);
        for (const auto &[x, cell] : sorted)
          for (int &vertex : tidy.cells.emplace_back(cell))
          {
            if (numbers[vertex] < 0)
            {
              numbers[vertex] = static_cast<int>(tidy.vertices.size());
              tidy.vertices.push_back(at(vertex));
            }
            vertex = numbers[vertex];
          }
        for (const auto &[edge, side] : mesh.sides)
          tidy.sides[std::minmax(numbers[edge.first], numbers[edge.second])] = side;
        return tidy;
      }

    private:
      const Point<2> &at(const int vertex) const { return mesh.vertices[vertex]; }

      /// The geometric mean of the lengths in the metrics of both ends.
      double length(const int first, const int second) const
      {
        const Point<2> edge = at(second) - at(first);
        return std::sqrt(
            std::sqrt(edge.dot(metrics[first] * edge) * edge.dot(metrics[second] * edge)));
      }

      /// The area over the sum of the squared edges, in the least favourable of the corners'
      /// metrics. It is 1 for an equilateral triangle, and negative for one that is inverted.
      double quality(const Cell &cell) const
      {
        const Point<2> u = at(cell[1]) - at(cell[0]);
        const Point<2> v = at(cell[2]) - at(cell[0]);
        double least = 1;
        for (const int vertex : cell)
        {
          const Tensor<2> &metric = metrics[vertex];
          least = std::min(least, std::sqrt(3 * metric.determinant()) * cross(u, v) /
                                      (u.dot(metric * u) + v.dot(metric * v) - u.dot(metric * v)));
        }
        return least;
      }

      double worst_around(const int vertex) const
      {
        double least = 1;
        for (const int cell : around[vertex])
          least = std::min(least, quality(mesh.cells[cell]));
        return least;
      }

      Indices cells_on(const int first, const int second) const
      {
        Indices cells;
        std::copy_if(around[first].begin(), around[first].end(), std::back_inserter(cells),
                     [&](const int cell) { return holds(mesh.cells[cell], second); });
        return cells;
      }

      Indices neighbours_of(const int vertex) const
      {
        Indices neighbours;
        for (const int cell : around[vertex])
          for (const int other : mesh.cells[cell])
            if (other != vertex && std::count(neighbours.begin(), neighbours.end(), other) == 0)
              neighbours.push_back(other);
        return neighbours;
      }

      int side_of(const int first, const int second) const
      {
        const auto found = mesh.sides.find(std::minmax(first, second));
        return found == mesh.sides.end() ? -1 : found->second;
      }

      /// The neighbours towards which a vertex may move: all, or the two along its side. A vertex
      /// at which a side ends has none.
      Indices ways_of(const int vertex) const
      {
        Indices neighbours = neighbours_of(vertex);
        Indices along;
        std::copy_if(neighbours.begin(), neighbours.end(), std::back_inserter(along),
                     [&](const int other) { return side_of(vertex, other) >= 0; });
        if (along.empty())
          return neighbours;
        return along.size() == 2 && side_of(vertex, along[0]) == side_of(vertex, along[1])
                   ? along
                   : Indices();
      }

      std::vector<Edge> edges_by_length() const
      {
        std::vector<std::pair<double, Edge>> measured;
        for (int vertex = 0; vertex < static_cast<int>(around.size()); ++vertex)
          for (const int other : neighbours_of(vertex))
            if (other > vertex)
              measured.emplace_back(length(vertex, other), Edge(vertex, other));
        std::sort(measured.begin(), measured.end());
        std::vector<Edge> edges(measured.size());
        std::transform(measured.begin(), measured.end(), edges.begin(),
                       [](const auto &entry) { return entry.second; });
        return edges;
      }

      /// A cell whose first vertex is negative has gone.
      void set_cell(const int cell, const Cell &vertices)
      {
        if (cell == mesh.n_cells())
          mesh.cells.emplace_back();
        else
          for (const int vertex : mesh.cells[cell])
            around[vertex].erase(std::find(around[vertex].begin(), around[vertex].end(), cell));
        mesh.cells[cell] = vertices;
        for (int corner = 0; corner < 3 && vertices[0] >= 0; ++corner)
          around[vertices[corner]].push_back(cell);
      }

      bool split(const int first, const int second)
      {
        if (length(first, second) <= longest)
          return false;
        const int middle = static_cast<int>(around.size());
        const Point<2> position = (at(first) + at(second)) / 2;
        mesh.vertices.push_back(position);
        metrics.push_back(field(position));
        around.emplace_back();
        for (const int cell : cells_on(first, second))
        {
          const Cell whole = mesh.cells[cell];
          set_cell(cell, replaced(whole, first, middle));
          set_cell(mesh.n_cells(), replaced(whole, second, middle));
        }
        if (const auto side = mesh.sides.extract(std::minmax(first, second)))
          mesh.sides[{first, middle}] = mesh.sides[{second, middle}] = side.mapped();
        return true;
      }

      /// Merges `gone` into `kept`, unless that leaves a long edge or a much worse cell.
      bool collapse(const int gone, const int kept)
      {
        constexpr double fair_quality = 0.3;
        constexpr double tolerated_loss = 0.8;
        constexpr double longest_left = 1.15 * longest;
        if (around[gone].empty() || length(gone, kept) >= 1 / longest)
          return false;
        const Indices ways = ways_of(gone);
        if (std::count(ways.begin(), ways.end(), kept) == 0)
          return false;
        const double least = std::min(fair_quality, tolerated_loss * worst_around(gone));
        for (const int cell : around[gone])
          if (const Cell moved = replaced(mesh.cells[cell], gone, kept);
              !holds(mesh.cells[cell], kept) &&
              (quality(moved) <= least || std::max({length(kept, moved[0]), length(kept, moved[1]),
                                                    length(kept, moved[2])}) > longest_left))
            return false;

        for (const int other : ways)
          if (const auto side = mesh.sides.extract(std::minmax(gone, other)); side && other != kept)
            mesh.sides[std::minmax(kept, other)] = side.mapped();
        for (const int cell : Indices(around[gone]))
          set_cell(cell, holds(mesh.cells[cell], kept) ? Cell{{-1, -1, -1}}
                                                       : replaced(mesh.cells[cell], gone, kept));
        return true;
      }

      void swap(const int first, const int second)
      {
        constexpr double least_gain = 1.01;
        const Indices pair = cells_on(first, second);
        if (pair.size() != 2 || side_of(first, second) >= 0)
          return;
        const std::array<Cell, 2> old = {{mesh.cells[pair[0]], mesh.cells[pair[1]]}};
        const auto apex = [&](const Cell &cell)
        { return cell[0] + cell[1] + cell[2] - first - second; };
        const std::array<Cell, 2> swapped = {
            {replaced(old[0], second, apex(old[1])), replaced(old[1], first, apex(old[0]))}};
        if (std::min(quality(swapped[0]), quality(swapped[1])) <=
            least_gain * std::min(quality(old[0]), quality(old[1])))
          return;
        set_cell(pair[0], swapped[0]);
        set_cell(pair[1], swapped[1]);
      }

      /// As if each edge were a spring of a little under unit length, if that betters the worst
      /// cell.
      void move(const int vertex)
      {
        const Indices ways = ways_of(vertex);
        if (ways.empty())
          return;
        const Point<2> start = at(vertex);
        const Tensor<2> metric = metrics[vertex];
        const double before = worst_around(vertex);
        Point<2> pull = Point<2>::Zero();
        for (const int other : ways)
          pull += std::max(-1., 1 - 1 / (longest * length(vertex, other))) * (at(other) - start);
        mesh.vertices[vertex] += pull / double(ways.size());
        if (worst_around(vertex) > 0)
          metrics[vertex] = field(at(vertex));
        if (worst_around(vertex) > before)
          return;
        mesh.vertices[vertex] = start;
        metrics[vertex] = metric;
      }

      TriangleMesh mesh;
      const MetricField &field;
      std::vector<Tensor<2>> metrics;

      /// The cells at each vertex; none if it has gone.
      std::vector<Indices> around;
    };
  } // namespace

  TriangleMesh remesh(TriangleMesh mesh, const MetricField &metric)
  {
    // Each sweep can halve an edge, and a boundary layer may need a millionth of the region's size.
    constexpr int most_sweeps = 20;
    constexpr double few_changes = 0.003;
    constexpr int n_last_improvements = 4;
    Remesher remesher(std::move(mesh), metric);
    for (int sweep = 0; sweep < most_sweeps && remesher.sweep() > few_changes; ++sweep)
      ;
    for (int count = 0; count < n_last_improvements; ++count)
      remesher.improve();
    return remesher.result();
  }
} // namespace mdgice::internal
