#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/mesh/fitted_shock.h>
#include <mdgice/mesh/locator.h>
#include <mdgice/problems/blunt_body/results/shock_points.h>

#include <set>

namespace mdgice::internal
{
  namespace
  {
    template <int dim>
    std::vector<Point<dim>> fitted_points(const Solution<dim> &solution)
    {
      const Mesh<dim> &mesh = *solution.mesh;
      std::set<int> nodes;
      for (const Face &face : mesh.faces())
        if (mesh.is_boundary(face, BoundaryKind::shock))
          for (const int node : mesh.face_nodes(face))
            nodes.insert(node);
      std::vector<Point<dim>> points;
      points.reserve(nodes.size());
      for (const int node : nodes)
        points.emplace_back(solution.nodes.row(node));
      return points;
    }

    /// Where the pressure begins to rise along an edge of each face. Gas that has expanded to the
    /// same pressure behind the shock is much lighter than the freestream.
    template <int dim>
    std::vector<Point<dim>> resolved_points(const Solution<dim> &solution,
                                            const GasView<dim> &physics)
    {
      constexpr double pressure_ratio = 1.5;
      constexpr double least_density = 0.8;
      constexpr int n_steps = 16;
      Matrix edge = Matrix::Zero(n_steps + 1, dim - 1);
      edge.col(0).setLinSpaced(0, 1);
      const Matrix shapes = tabulate(solution.degree, edge).values.transpose();
      const double level = pressure_ratio * physics.flow().freestream_pressure();

      std::vector<Point<dim>> points;
      for (const Face &face : solution.mesh->faces())
      {
        const Matrix fields = solution.cell_fields(face.cells[0])(
                                  Eigen::all, face_lattice(solution.degree, face.corners[0])) *
                              shapes;
        const auto gas = [&](const int step) { return physics.local_gas(fields.col(step).data()); };
        for (int step = 0; step < n_steps; ++step)
        {
          const double before = gas(step).pressure - level;
          const double after = gas(step + 1).pressure - level;
          if (before * after < 0 && gas(step).density > least_density)
            points.emplace_back(
                face_map(solution, face)(edge.row(step) + before / (before - after) * edge.row(1)));
        }
      }
      return points;
    }
  } // namespace

  template <int dim>
  std::vector<Point<dim>> shock_points(const Run<dim> &run)
  {
    std::vector<Point<dim>> points = has_fitted_shock(run.solution.mesh->domain())
                                         ? fitted_points(run.solution)
                                         : resolved_points(run.solution, *run.gas);
    const std::array<double, 3> &wind = run.gas->flow().direction;
    const auto height = [&](const Point<dim> &point)
    { return wind[0] * point[1] - wind[1] * point[0]; };
    std::stable_sort(points.begin(), points.end(),
                     [&](const Point<dim> &a, const Point<dim> &b)
                     { return height(a) < height(b); });
    return points;
  }

  template std::vector<Point<2>> shock_points(const Run<2> &);
  template std::vector<Point<3>> shock_points(const Run<3> &);
} // namespace mdgice::internal
