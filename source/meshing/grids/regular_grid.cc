#include <mdgice/meshing/bodies.h>
#include <mdgice/meshing/grids/structured_grid.h>

namespace mdgice
{
  using Side = internal::StructuredGrid::Side;

  Domain<2> make_rectangle(const Point<2> &lower, const Point<2> &upper, const int n_x,
                           const int n_y, const std::array<BoundaryKind, 4> &kinds)
  {
    internal::StructuredGrid block(
        n_x, n_y,
        [&](const int i, const int j) -> Point<2> {
          return lower + (upper - lower).cwiseProduct(Point<2>(double(i) / n_x, double(j) / n_y));
        });
    block.add_patch(Side::first_i, "left", kinds[0]);
    block.add_patch(Side::last_i, "right", kinds[1]);
    block.add_patch(Side::first_j, "bottom", kinds[2]);
    block.add_patch(Side::last_j, "top", kinds[3]);
    return block.domain;
  }

  Point<2> internal::grid_point(const RegularGrid &grid, const double fraction, const double layer)
  {
    const double angle = grid.half ? pi / 2 * fraction : pi * (fraction - 0.5);
    const double height = grid.grading == 1 ? layer / grid.n_outwards
                                            : (std::pow(grid.grading, layer) - 1) /
                                                  (std::pow(grid.grading, grid.n_outwards) - 1);
    return Point<2>(-std::cos(angle), std::sin(angle)).array() *
           (1 + height * (Eigen::Array2d(grid.upstream, grid.sideways) - 1));
  }

  Domain<2> make_regular_grid(const RegularGrid &grid)
  {
    const Point<2> semi_axes(grid.upstream, grid.sideways);
    const auto vertex = [&](const int i, const int j)
    { return internal::grid_point(grid, double(i) / grid.n_along, j); };
    internal::StructuredGrid block(grid.n_along, grid.n_outwards, vertex);
    block.add_patch(Side::first_j, "wall", BoundaryKind::wall,
                    make_ellipsoid<2>(Point<2>::Zero(), Point<2>::Ones()));
    block.add_patch(Side::last_j, "inflow", BoundaryKind::inflow,
                    make_ellipsoid<2>(Point<2>::Zero(), semi_axes));
    block.add_patch(Side::first_i, grid.half ? "symmetry" : "outflow",
                    grid.half ? BoundaryKind::symmetry : BoundaryKind::outflow);
    block.add_patch(Side::last_i, "outflow", BoundaryKind::outflow);
    return block.domain;
  }
} // namespace mdgice
