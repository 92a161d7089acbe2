#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/mesh/polyline.h>
#include <mdgice/meshing/solid_grid.h>

#include <Eigen/Geometry>

#include <map>

namespace mdgice::internal
{
  namespace
  {
    constexpr double angle_round_off = 1e-9;

    /// The patches of a domain. Those of symmetry come last.
    enum PatchNumber
    {
      interior = -1,
      wall_patch,
      shock_patch,
      outflow_patch,
      first_plane
    };

    /// The two meridians that bound half a body lie in one plane.
    int count_planes(const SolidWall &wall)
    {
      return wall.is_closed() ? 0 : wall.sector() > pi - angle_round_off ? 1 : 2;
    }

    /// The first rings have fewer edges, so that the triangles at the nose are not slivers.
    Indices ring_divisions(const int n_columns, const int n_slices, const double sector)
    {
      constexpr double nose_angle = pi / 3;
      const double per_ring = std::ceil(sector / nose_angle - angle_round_off);
      Indices divisions(n_columns);
      for (int column = 0; column < n_columns; ++column)
        divisions[column] = std::min(n_slices, static_cast<int>(per_ring) * (column + 1));
      return divisions;
    }

    /// The plane of the meridian at an azimuth.
    ShapePointer<3> meridian_plane(const double azimuth)
    {
      constexpr double round_off = 1e-12;
      const Point<3> normal(0, -std::sin(azimuth), std::cos(azimuth));
      return make_plane<3>(Point<3>::Zero(), (normal.array().abs() < round_off).select(0, normal));
    }
  } // namespace

  SolidGrid::SolidGrid(std::shared_ptr<const SolidWall> wall, SpineGrid meridian,
                       const int n_slices, const double lee_cut)
      : surface(std::move(wall))
      , section(std::move(meridian))
      , slices(n_slices)
      , lee_cut(lee_cut)
      , rings(ring_divisions(section.n_columns(), slices, surface->sector()), surface->sector(),
              surface->is_closed())
  {
    for (const RingGrid::Triangle &triangle : rings.triangles())
      add_stack(triangle);
  }

  /// Each diagonal rises towards the later vertex, so neighbouring stacks agree.
  void SolidGrid::add_stack(const RingGrid::Triangle &triangle)
  {
    const auto chart = [&](const Corner &vertex) -> Point<3>
    {
      return {triangle.corners[vertex.corner][0], triangle.corners[vertex.corner][1],
              double(vertex.layer)};
    };
    for (int low = 0; low < section.n_layers(); ++low)
    {
      const int high = low + 1;
      for (Cell cell : {Cell{{{0, low}, {1, low}, {2, low}, {2, high}}},
                        Cell{{{0, low}, {1, low}, {1, high}, {2, high}}},
                        Cell{{{0, low}, {0, high}, {1, high}, {2, high}}}})
      {
        // The chart is left-handed.
        const auto edge = [&](const int vertex) -> Point<3>
        { return chart(cell[vertex]) - chart(cell[0]); };
        if (edge(1).cross(edge(2)).dot(edge(3)) > 0)
          std::swap(cell[1], cell[2]);
        cells.push_back(cell);
      }
    }
  }

  int SolidGrid::vertex_number(const int cell, const int vertex) const
  {
    const auto [corner, layer] = cells[cell][vertex];
    return rings.triangles()[stack_of(cell)].vertices[corner] * (section.n_layers() + 1) + layer;
  }

  Matrix SolidGrid::in_prism(const int cell, const int degree) const
  {
    Matrix result = Matrix::Zero(lattice_size(3, degree), 4);
    int row = 0;
    for (const LatticeIndex &node : lattice(3, degree))
    {
      for (int vertex = 0; vertex < 4; ++vertex)
      {
        result(row, cells[cell][vertex].corner) += node[vertex];
        result(row, 3) += node[vertex] * cells[cell][vertex].layer;
      }
      ++row;
    }
    return result / degree;
  }

  Matrix SolidGrid::coordinates(const int cell, const int degree) const
  {
    const Matrix nodes = in_prism(cell, degree);
    Matrix result(nodes.rows(), 3);
    for (int row = 0; row < nodes.rows(); ++row)
      result.row(row) << rings.place(stack_of(cell), nodes.row(row).head<3>()).transpose(),
          nodes(row, 3);
    return result;
  }

  std::pair<int, Matrix> SolidGrid::locate(const Point<3> &coordinates) const
  {
    const auto [stack, barycentric] = rings.locate(coordinates.head<2>());
    const int layer = std::min(static_cast<int>(coordinates[2]), section.n_layers() - 1);
    const double height = coordinates[2] - layer;
    const int cell = 3 * (stack * section.n_layers() + layer) + (height > barycentric[2] ? 1 : 0) +
                     (height > barycentric[1] + barycentric[2] ? 1 : 0);
    const Eigen::Matrix<double, 4, 3> corners = in_prism(cell, 1).rightCols(3);
    const Tensor<3> edges = (corners.bottomRows<3>().rowwise() - corners.row(0)).transpose();
    const Point<3> offset =
        Point<3>(barycentric[1], barycentric[2], coordinates[2]) - corners.row(0).transpose();
    return {cell, (edges.inverse() * offset).transpose()};
  }

  SolidWall::Station SolidGrid::foot(const Point<2> &place) const
  {
    const WallCurve &curve = section.wall();
    const double along = section.spines().place(place[0]);
    const double beyond = std::max(0., along - curve.start(curve.n_pieces() - 1));
    const double cut = along - beyond * (std::abs(lee_cut) + lee_cut * std::cos(place[1])) / 2;
    return surface->at(cut, surface->azimuth_at(cut, place[1]));
  }

  /// The spine leans from the normal as it does on the typical meridian.
  Point<3> SolidGrid::direction(const Point<2> &place) const
  {
    const Point<2> normal = normal_at(section.wall().at(section.spines().place(place[0])).angle);
    const Point<2> spine = section.spines().direction(place[0]);
    const Point<3> around(0, -std::sin(place[1]), std::cos(place[1]));
    return Eigen::AngleAxisd(std::atan2(cross(normal, spine), normal.dot(spine)), around) *
           foot(place).normal;
  }

  int SolidGrid::patch_of(const std::array<int, 3> &face, const int n_columns) const
  {
    const auto all = [&](const std::function<bool(const Point<2> &, int)> &test)
    {
      return std::all_of(face.begin(), face.end(),
                         [&](const int vertex)
                         {
                           const auto [stack, layer] = std::div(vertex, section.n_layers() + 1);
                           return test(rings.vertices()[stack], layer);
                         });
    };
    if (all([](const Point<2> & /*place*/, const int layer) { return layer == 0; }))
      return wall_patch;
    if (all([&](const Point<2> & /*place*/, const int layer)
            { return layer == section.n_layers(); }))
      return shock_patch;
    if (all([&](const Point<2> &place, int /*layer*/) { return place[0] == n_columns; }))
      return outflow_patch;
    const int n_planes = count_planes(*surface);
    for (int side = 0; side < 2 && n_planes > 0; ++side)
      if (all(
              [&](const Point<2> &place, int /*layer*/) {
                return place[0] == 0 ||
                       std::abs(place[1] - side * surface->sector()) < angle_round_off;
              }))
        return first_plane + side * (n_planes - 1);
    return interior;
  }

  Domain<3> SolidGrid::make_domain(std::vector<Point<3>> vertices, const int n_columns) const
  {
    Domain<3> domain;
    domain.vertices = std::move(vertices);
    domain.patches = {{"wall", BoundaryKind::wall, make_unknown_shape<3>(), {}},
                      {"shock", BoundaryKind::shock, make_unknown_shape<3>(), {}},
                      {"outflow", BoundaryKind::outflow, make_unknown_shape<3>(), {}}};
    for (int plane = 0; plane < count_planes(*surface); ++plane)
      domain.patches.push_back(
          {"symmetry", BoundaryKind::symmetry, meridian_plane(plane * surface->sector()), {}});

    for (int cell = 0; cell < n_cells() && column_of(cell) < n_columns; ++cell)
    {
      std::array<int, 4> &own = domain.cells.emplace_back();
      for (int vertex = 0; vertex < 4; ++vertex)
        own[vertex] = vertex_number(cell, vertex);
      for (const Indices &corners : outward_faces(3))
      {
        const std::array<int, 3> face = {{own[corners[0]], own[corners[1]], own[corners[2]]}};
        if (const int patch = patch_of(face, n_columns); patch != interior)
          domain.patches[patch].faces.push_back(face);
      }
    }
    const auto n_kept = std::count_if(rings.vertices().begin(), rings.vertices().end(),
                                      [&](const Point<2> &place) { return place[0] <= n_columns; });
    domain.vertices.resize(n_kept * (section.n_layers() + 1));
    return domain;
  }

  Solution<3> SolidGrid::make_solution(const int degree, const int geometry_degree,
                                       const int n_fields,
                                       const std::function<Vector(const Point<2> &)> &heights) const
  {
    const int n_layers = section.n_layers();
    Matrix edges(rings.vertices().size(), n_layers + 1);
    std::vector<Point<3>> vertices;
    for (int vertex = 0; vertex < edges.rows(); ++vertex)
    {
      const Point<2> &place = rings.vertices()[vertex];
      edges.row(vertex) = heights(place);
      for (const double height : edges.row(vertex))
        vertices.emplace_back(foot(place).point + height * direction(place));
    }
    const auto mesh =
        std::make_shared<Mesh<3>>(make_domain(vertices, section.n_columns()), geometry_degree);
    Solution<3> solution = {
        mesh, degree, Matrix::Zero(n_fields, Eigen::Index(lattice_size(3, degree)) * n_cells()),
        Matrix(mesh->n_nodes(), 3)};

    // For each spine: its foot, and its direction scaled to reach the shock.
    std::map<std::array<double, 4>, std::pair<Point<3>, Point<3>>> spines;
    for (int cell = 0; cell < n_cells(); ++cell)
    {
      const int stack = stack_of(cell);
      const Matrix corners = edges(rings.triangles()[stack].vertices, Eigen::all);
      const Matrix nodes = in_prism(cell, geometry_degree);
      for (int node = 0; node < nodes.rows(); ++node)
      {
        const Point<3> barycentric = nodes.row(node).head<3>();
        const Vector straight = corners.transpose().lazyProduct(barycentric);
        const auto [spine, is_new] =
            spines.try_emplace({{double(stack), barycentric[0], barycentric[1], barycentric[2]}});
        if (const Point<2> place = rings.place(stack, barycentric); is_new)
          spine->second = {foot(place).point,
                           heights(place)[n_layers] / straight[n_layers] * direction(place)};
        solution.nodes.row(mesh->cell_nodes(cell)[node]) =
            spine->second.first + height_at(straight, nodes(node, 3)) * spine->second.second;
      }
    }
    return solution;
  }

  /// A stack's first cell has its first three vertices on the wall, in the order that makes the
  /// cell positive.
  std::pair<Matrix, Matrix> SolidGrid::wall_tangents(const Solution<3> &solution,
                                                     const int cell) const
  {
    const int degree = solution.mesh->geometry_degree();
    const int lowest = 3 * section.n_layers() * stack_of(cell);
    const Matrix face = solution.cell_nodes(lowest)(face_lattice(degree, {0, 1, 2}), Eigen::all);
    const ShapeTable shapes = tabulate(
        degree,
        in_prism(cell, degree)(Eigen::all, {cells[lowest][1].corner, cells[lowest][2].corner}));
    return {shapes.derivatives[0].lazyProduct(face), shapes.derivatives[1].lazyProduct(face)};
  }

  /// The first rings have the first cells, vertices and nodes.
  Solution<3> SolidGrid::part(const Solution<3> &solution, const int n_columns,
                              std::shared_ptr<const Mesh<3>> mesh) const
  {
    if (!mesh)
      mesh = std::make_shared<Mesh<3>>(make_domain(solution.mesh->domain().vertices, n_columns),
                                       solution.mesh->geometry_degree());
    return {mesh, solution.degree,
            solution.fields.leftCols(Eigen::Index(solution.nodes_per_cell()) * mesh->n_cells()),
            solution.nodes.topRows(mesh->n_nodes())};
  }
} // namespace mdgice::internal
