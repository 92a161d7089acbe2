#include <mdgice/geometry/point_sets.h>
#include <mdgice/problems/blunt_body/body/surface_probe.h>

#include <Eigen/Cholesky>

#include <set>

namespace mdgice::internal
{
  namespace
  {
    using Points = std::vector<Point<3>>;
    constexpr int n_steps = 12;

    /// The height of some nodes over a plane, as a polynomial.
    class Patch
    {
    public:
      /// Of the nodes that are nearest to `centre`. Fewer than its terms give it a lower degree.
      Patch(Points nodes, const Point<3> &centre, const Point<3> &normal)
          : centre(centre)
      {
        constexpr std::size_t n_wanted = 36;
        const int n = static_cast<int>(std::min(n_wanted, nodes.size()));
        std::nth_element(nodes.begin(), nodes.begin() + n - 1, nodes.end(),
                         [&](const Point<3> &a, const Point<3> &b)
                         { return (a - centre).squaredNorm() < (b - centre).squaredNorm(); });
        size = (nodes[n - 1] - centre).norm();
        axes << normal.unitOrthogonal(), normal.cross(normal.unitOrthogonal()), normal;
        while (degree > 1 && n_terms() > n)
          --degree;
        Matrix basis(n, n_terms());
        Vector heights(n);
        for (int row = 0; row < n; ++row)
        {
          const Point<3> own = local(nodes[row]);
          basis.row(row) = terms(own.head<2>());
          heights[row] = own[2];
        }
        // The nodes of a narrow strip leave some terms open.
        constexpr double ridge = 1e-12;
        Matrix gram = basis.transpose().lazyProduct(basis);
        gram.diagonal().array() += ridge;
        coefficients = gram.ldlt().solve(basis.transpose().lazyProduct(heights).eval());
        error = size * (basis.lazyProduct(coefficients) - heights).norm() / std::sqrt(n);
      }

      /// The distance of a point above the polynomial.
      double height_of(const Point<3> &point) const
      {
        const Point<3> own = local(point);
        return size * (own[2] - terms(own.head<2>()).dot(coefficients));
      }

      double size = 0;
      double error = 0;

    private:
      int n_terms() const { return (degree + 1) * (degree + 2) / 2; }

      Point<3> local(const Point<3> &point) const
      {
        return axes.transpose() * (point - centre) / size;
      }

      Vector terms(const Point<2> &position) const
      {
        Vector values = Vector::Ones(n_terms());
        for (int order = 1, term = 1; order <= degree; ++order)
          for (int power = 0; power <= order; ++power, ++term)
            values[term] = power < order ? position[0] * values[term - order]
                                         : position[1] * values[term - order - 1];
        return values;
      }

      Point<3> centre;
      Tensor<3> axes;
      int degree = 4;
      Vector coefficients;
    };

    /// Newton's step towards the least x of a patch over the plane of y and z.
    Point<2> step_to_front(const Patch &patch, const Point<3> &point)
    {
      constexpr double difference_step = 1e-3;
      const double h = difference_step * patch.size;
      const auto x = [&](const int i, const int j)
      { return -patch.height_of(point + h * Point<3>(0, i, j)); };
      const Point<2> slope(x(1, 0) - x(-1, 0), x(0, 1) - x(0, -1));
      const double twist = (x(1, 1) + x(-1, -1) - x(1, -1) - x(-1, 1)) / 4;
      Tensor<2> bend;
      bend << x(1, 0) + x(-1, 0) - 2 * x(0, 0), twist, twist, x(0, 1) + x(0, -1) - 2 * x(0, 0);
      const Point<2> step = -h / 2 * bend.inverse() * slope;
      return step.norm() < patch.size ? step : Point<2>::Zero();
    }
  } // namespace

  SurfaceProbe::SurfaceProbe(const RawMesh &mesh, const WallSurface &wall, const Frame &frame)
      : frame(frame)
  {
    const Tensor<3> turn = frame.rotation().transpose();
    const auto at = [&](const int node) -> Point<3>
    { return turn * (mesh.points[node] - frame.offset); };
    std::vector<std::set<int>> numbers;
    for (const WallSurface::Face &face : wall.faces)
    {
      if (numbers.empty() || face.block != (&face)[-1].block)
        numbers.emplace_back();
      const int *own = face.nodes;
      numbers.back().insert(own, own + face.block->n_nodes);
      for (int corner = 2; corner < face.block->n_vertices; ++corner)
        facets.push_back({{{at(own[0]), at(own[corner - 1]), at(own[corner])}},
                          {{own[0], own[corner - 1], own[corner]}},
                          static_cast<int>(numbers.size()) - 1});
    }
    for (const std::set<int> &own : numbers)
      std::transform(own.begin(), own.end(), std::back_inserter(nodes.emplace_back()), at);
  }

  SurfaceProbe::Hit SurfaceProbe::along(const Point<3> &start, const Point<3> &direction) const
  {
    // A ray along the rim or a plane of symmetry just misses its face, by this fraction of it.
    constexpr double near_miss = 0.05;
    constexpr double grazing = 1e-3;
    double best_fraction = -near_miss;
    const Triangle *best = nullptr;
    double distance = 0;
    for (const Triangle &facet : facets)
    {
      const Point<3> first = facet.corners[1] - facet.corners[0];
      const Point<3> second = facet.corners[2] - facet.corners[0];
      const Point<3> normal = first.cross(second);
      const Point<3> offset = facet.corners[0] - start;
      const double facing = normal.dot(direction);
      if (facing * facing <= grazing * grazing * normal.squaredNorm() ||
          normal.dot(offset) * facing <= 0)
        continue;
      const double u = direction.dot(second.cross(offset)) / facing;
      const double v = direction.dot(offset.cross(first)) / facing;
      // Of the walls of a hollow body, the outer one counts.
      const double fraction = std::min({u, v, 1 - u - v});
      const double reach = normal.dot(offset) / facing;
      const bool is_other_wall =
          best != nullptr && std::abs(reach - distance) > near_miss * first.norm();
      if (fraction > -near_miss && (is_other_wall ? reach > distance : fraction > best_fraction))
      {
        best_fraction = fraction;
        best = &facet;
        distance = reach;
      }
    }
    if (best == nullptr)
      throw InputError("there is no wall from " +
                       position_text(frame.offset + frame.rotation() * start) + " towards " +
                       position_text(frame.rotation() * direction) +
                       ". Give a whole forebody, a half or a quarter, and check Flow/Direction.");

    const auto &[a, b, c] = best->corners;
    const Point<3> normal = (b - a).cross(c - a).normalized();
    Point<3> point = start + distance * direction;
    const Patch patch(nodes[best->block], point, normal);
    for (int step = 0; step < n_steps; ++step)
      point -= patch.height_of(point) / normal.dot(direction) * direction;
    return {point, std::max({(b - a).norm(), (c - b).norm(), (a - c).norm()}), patch.error};
  }

  Point<3> SurfaceProbe::foremost_point() const
  {
    const auto front = [](const Points &own) { return front_of(own, Point<3>::UnitX()); };
    const Points &block = nodes[index_of_least(nodes, front)];
    Point<3> point = block[foremost(block, Point<3>::UnitX())];
    // Flat to six digits of its size.
    if (const auto box = bounding_box(block); box.sizes()[0] <= 1e-6 * box.diagonal().norm())
      return box.center();
    const Patch patch(block, point, Point<3>::UnitX());
    for (int step = 0; step < n_steps; ++step)
      point.tail<2>() += step_to_front(patch, point);
    point[0] -= patch.height_of(point);
    return point;
  }
} // namespace mdgice::internal
