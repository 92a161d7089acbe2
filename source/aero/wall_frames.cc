#include <mdgice/aero/shock_relations.h>
#include <mdgice/aero/wall_frames.h>
#include <mdgice/mesh/metric.h>

namespace mdgice::internal
{
  namespace
  {
    /// Where the fields hold the velocity, the energy, the stress (xx, xy, yy) and the heat
    /// conduction.
    constexpr int velocity = 1;
    constexpr int energy = 3;
    constexpr int stress = 4;
    constexpr int conduction = 7;
    constexpr int n_fields = 9;

    Matrix rotation(const double angle)
    {
      const double c = std::cos(angle);
      const double s = std::sin(angle);
      Matrix matrix = Matrix::Identity(n_fields, n_fields);
      for (const int vector : {velocity, conduction})
        matrix.block<2, 2>(vector, vector) << c, -s, s, c;
      matrix.block<3, 3>(stress, stress) << c * c, -2 * c * s, s * s, c * s, c * c - s * s, -c * s,
          s * s, 2 * c * s, c * c;
      return matrix;
    }

    Matrix generator()
    {
      Matrix matrix = Matrix::Zero(n_fields, n_fields);
      for (const int vector : {velocity, conduction})
        matrix.block<2, 2>(vector, vector) << 0, -1, 1, 0;
      matrix.block<3, 3>(stress, stress) << 0, -2, 0, 1, 0, -1, 0, 2, 0;
      return matrix;
    }

    /// The highest speed along the wall in a column.
    double column_speed(const SpineGrid &grid, const SpineSampler &sampler, const int column)
    {
      constexpr double inset = 0.1;
      double speed = 0;
      for (int layer = 0; layer < grid.n_layers(); ++layer)
        for (const double place : {column + inset, column + 1 - inset})
          speed = std::max(speed, std::abs(sampler.fields(place, layer + 0.5)[velocity + 1]));
      return speed;
    }
  } // namespace

  LocalFrames make_wall_frames(const SpineGrid &grid, const Mesh<2> &mesh, const Flow &flow)
  {
    Vector angles(mesh.n_nodes());
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
    {
      const Matrix nodes = grid.coordinates(mesh, cell, mesh.geometry_degree());
      for (int node = 0; node < nodes.rows(); ++node)
        angles[mesh.cell_nodes(cell)[node]] =
            -grid.wall().at(grid.spines().place(nodes(node, 0))).angle;
    }

    // What carries heat is the total enthalpy's departure from the freestream's.
    Matrix mixing = Matrix::Identity(n_fields, n_fields);
    mixing(energy, 0) = -ShockRelations(flow).total_enthalpy();
    return {angles, rotation, generator(), mixing, Matrix::Ones(n_fields, mesh.n_cells())};
  }

  /// A cell of length L and thickness h passes the mass m L, with m = rho |v| h / L + mu / h by
  /// convection and diffusion. Its balances are of that size, times a speed or an enthalpy.
  /// Dividing by all of m would let the cells at the wall rule; its root leaves the shock a say.
  /// The constitutive rows are scaled to the viscous flux across the cell that they stand for.
  Matrix equation_weights(const SpineGrid &grid, const Solution<2> &solution, const Flow &flow)
  {
    // These keep the residual's norm, which the damping follows, in the range of a resolved
    // shock's.
    constexpr double usual_length = 0.3;
    // Friction heats the gas even on a wall at the total temperature.
    constexpr double least_drive = 0.1;

    const ShockRelations relations(flow);
    const NavierStokes<2> &physics = relations.equations();
    const double drive = std::max(least_drive * relations.total_enthalpy(),
                                  std::abs(relations.total_enthalpy() - relations.wall_enthalpy()));
    const CellGeometry<2> geometry(solution.mesh->geometry_degree());
    const SpineSampler sampler(grid, solution);
    Vector speeds(grid.n_columns());
    for (int column = 0; column < grid.n_columns(); ++column)
      speeds[column] = column_speed(grid, sampler, column);

    Matrix weights(n_fields, grid.n_cells());
    for (int cell = 0; cell < grid.n_cells(); ++cell)
    {
      const Point<2> lengths = geometry.metric(solution.cell_nodes(cell)).lengths;
      const Vector mean = solution.cell_fields(cell).rowwise().mean();
      const Primitive<2> gas = physics.primitive(mean.data());
      const double mass =
          gas.density * Point<2>(gas.velocity.data()).norm() * lengths[1] / lengths[0] +
          relations.viscosity(gas) / lengths[1];
      const double along = 1 / speeds[grid.column_of(cell)];
      const double flux = physics.auxiliary_scale() / lengths[1];
      weights.col(cell) << 1, 1, along, 1 / drive, flux, flux * along, flux, flux / drive,
          flux / drive;
      weights.col(cell) *= usual_length / (lengths[0] * std::sqrt(mass));
    }
    return weights;
  }
} // namespace mdgice::internal
