#include <mdgice/mesh/polyline.h>
#include <mdgice/problems/blunt_body/grid/ring_grid.h>
#include <mdgice/problems/blunt_body/grid/wall_grid.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    constexpr double round_off = 1e-9;

    class PlaneWallGrid : public WallGrid<2>
    {
    public:
      PlaneWallGrid(std::shared_ptr<const WallCurve> curve, GridLines columns)
          : wall(std::move(curve))
          , grid_lines(std::move(columns))
      {
        const auto add = [&](const int from, const int to) {
          segments.push_back({std::min(from, to), {{from, to}}, {{{from, 0}, {to, 0}}}});
        };
        for (int edge = grid_lines.nose; edge > 0; --edge)
          add(edge, edge - 1);
        for (int edge = grid_lines.nose; edge < grid_lines.n_columns(); ++edge)
          add(edge, edge + 1);
      }

      const std::vector<WallFacet<2>> &facets() const override { return segments; }

      Point<2> place(const int facet, const Point<2> &barycentric) const override
      {
        const std::array<Point<2>, 2> &corners = segments[facet].corners;
        return corners[0] + barycentric[1] * (corners[1] - corners[0]);
      }

      std::pair<int, Point<2>> locate(const Point<2> &place) const override
      {
        const int column = std::min(static_cast<int>(place[0]), grid_lines.n_columns() - 1);
        const int facet = column < grid_lines.nose ? grid_lines.nose - 1 - column : column;
        const double fraction = std::abs(place[0] - segments[facet].corners[0][0]);
        return {facet, {1 - fraction, fraction}};
      }

      Line line(const Point<2> &place) const override
      {
        Point<2> foot = wall->at(grid_lines.arc_length(place[0])).point;
        if (mirror({place}))
          foot[1] = 0;
        const Point<2> direction = grid_lines.direction(place[0]);
        return {foot, direction, -perpendicular(direction)};
      }

      ShapePointer<2> wall_shape(const int column) const override
      {
        return wall->body().pieces[wall->piece_at(grid_lines.arc_length(column + 0.5))].shape;
      }

      ShapePointer<2> mirror(const std::vector<Point<2>> &places) const override
      {
        return wall->body().axisymmetric && places[0][0] == 0 ? axis : nullptr;
      }

    private:
      std::shared_ptr<const WallCurve> wall;
      GridLines grid_lines;
      std::vector<WallFacet<2>> segments;
      ShapePointer<2> axis = make_plane<2>(Point<2>::Zero(), Point<2>::UnitY());
    };

    /// The first rings have fewer edges, so that the triangles at the nose are not slivers.
    Indices ring_divisions(const int n_columns, const int n_slices, const double sector)
    {
      constexpr double nose_angle = pi / 3;
      const double per_ring = std::ceil(sector / nose_angle - round_off);
      Indices divisions(n_columns);
      for (int column = 0; column < n_columns; ++column)
        divisions[column] = std::min(n_slices, static_cast<int>(per_ring) * (column + 1));
      return divisions;
    }

    /// The plane of the meridian at an azimuth.
    ShapePointer<3> meridian_plane(const double azimuth)
    {
      const Point<3> normal(0, -std::sin(azimuth), std::cos(azimuth));
      return make_plane<3>(Point<3>::Zero(), (normal.array().abs() < round_off).select(0, normal));
    }

    class Wall3dGrid : public WallGrid<3>
    {
    public:
      Wall3dGrid(std::shared_ptr<const Wall3d> surface, GridLines columns, const int n_slices,
                 const double lee_cut)
          : wall(std::move(surface))
          , grid_lines(std::move(columns))
          , lee_cut(lee_cut)
          , rings(ring_divisions(grid_lines.n_columns(), n_slices, wall->sector()), wall->sector(),
                  wall->is_closed())
      {
        std::generate_n(std::back_inserter(pieces), wall->typical().n_pieces(),
                        make_unknown_shape<3>);
        if (wall->is_closed())
          return;
        // The two meridians that bound half a body lie in one plane.
        planes = {meridian_plane(0)};
        planes.push_back(wall->sector() > pi - round_off ? planes[0]
                                                         : meridian_plane(wall->sector()));
      }

      const std::vector<WallFacet<3>> &facets() const override { return rings.triangles(); }

      Point<2> place(const int facet, const Point<3> &barycentric) const override
      {
        return rings.place(facet, barycentric);
      }

      std::pair<int, Point<3>> locate(const Point<2> &place) const override
      {
        return rings.locate(place);
      }

      /// The line leans from the normal as it does on the typical meridian.
      Line line(const Point<2> &place) const override
      {
        const WallCurve &curve = wall->typical();
        const double along = grid_lines.arc_length(place[0]);
        const double beyond = std::max(0., along - curve.start(curve.n_pieces() - 1));
        const double cut = along - beyond * (std::abs(lee_cut) + lee_cut * std::cos(place[1])) / 2;
        const double azimuth = wall->azimuth_at(cut, place[1]);
        const Wall3d::Station foot = wall->at(cut, azimuth);

        const double lean =
            angle_between(normal_at(curve.at(along).angle), grid_lines.direction(place[0]));
        const Point<3> around(0, -std::sin(azimuth), std::cos(azimuth));
        const Point<3> direction = Eigen::AngleAxisd(lean, around) * foot.normal;
        return {foot.point, direction, direction.cross(around).normalized()};
      }

      ShapePointer<3> wall_shape(const int column) const override
      {
        return pieces[wall->typical().piece_at(grid_lines.arc_length(column + 0.5))];
      }

      ShapePointer<3> mirror(const std::vector<Point<2>> &places) const override
      {
        for (std::size_t side = 0; side < planes.size(); ++side)
          if (std::all_of(places.begin(), places.end(),
                          [&](const Point<2> &place) {
                            return place[0] == 0 ||
                                   std::abs(place[1] - double(side) * wall->sector()) < round_off;
                          }))
            return planes[side];
        return nullptr;
      }

    private:
      std::shared_ptr<const Wall3d> wall;
      GridLines grid_lines;
      double lee_cut;
      RingGrid rings;
      std::vector<ShapePointer<3>> pieces;
      std::vector<ShapePointer<3>> planes;
    };
  } // namespace

  std::shared_ptr<const WallGrid<2>> make_wall_grid(std::shared_ptr<const WallCurve> wall,
                                                    GridLines grid_lines)
  {
    return std::make_shared<PlaneWallGrid>(std::move(wall), std::move(grid_lines));
  }

  std::shared_ptr<const WallGrid<3>> make_wall_grid(std::shared_ptr<const Wall3d> wall,
                                                    GridLines grid_lines, const int n_slices,
                                                    const double lee_cut)
  {
    return std::make_shared<Wall3dGrid>(std::move(wall), std::move(grid_lines), n_slices, lee_cut);
  }
} // namespace mdgice::internal
