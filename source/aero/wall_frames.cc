#include <mdgice/aero/shock_relations.h>
#include <mdgice/aero/wall_frames.h>
#include <mdgice/mesh/metric.h>

#include <Eigen/Geometry>

namespace mdgice::internal
{
  namespace
  {
    /// Where the fields hold the velocity, the energy, the stress and the heat conduction.
    template <int dim>
    struct Layout
    {
      static constexpr int n_fields = NavierStokes<dim>::n_fields;
      static constexpr int velocity = 1;
      static constexpr int energy = dim + 1;
      static constexpr int stress = dim + 2;
      static constexpr int conduction = n_fields - dim;
      static constexpr int n_stresses = conduction - stress;
    };

    /// The order of the stresses. In three dimensions the last follows from their zero trace.
    constexpr std::array<std::array<int, 2>, 5> stress_axes = {
        {{{0, 0}}, {{0, 1}}, {{1, 1}}, {{0, 2}}, {{1, 2}}}};

    template <int dim>
    Tensor<dim> unit_stress(const int index)
    {
      const auto [i, j] = stress_axes[index];
      Tensor<dim> stress = Tensor<dim>::Zero();
      stress(i, j) = stress(j, i) = 1;
      if constexpr (dim == 3)
        stress(2, 2) = -stress.trace();
      return stress;
    }

    template <int dim>
    Tensor<dim> axes_of(const Vector &orientation)
    {
      if constexpr (dim == 2)
        return Eigen::Rotation2Dd(orientation[0]).matrix();
      else
      {
        // The shortest rotation is the quaternion (1 + cos, sin times its axis).
        const Point<3> normal = orientation.head<3>().cross(orientation.segment<3>(3)).normalized();
        const Eigen::Quaterniond tilt(1 - normal[0], 0, normal[2], -normal[1]);
        return (tilt.normalized() * Eigen::AngleAxisd(orientation[6], Point<3>::UnitX())).matrix();
      }
    }

    /// The highest speed along the wall in each stack of cells.
    template <int dim>
    Vector stack_speeds(const Solution<dim> &solution, const Indices &stacks,
                        const NavierStokes<dim> &physics)
    {
      Vector speeds = Vector::Zero(1 + *std::max_element(stacks.begin(), stacks.end()));
      for (int node = 0; node < solution.fields.cols(); ++node)
      {
        const Point<dim> velocity(
            physics.primitive(solution.fields.col(node).data()).velocity.data());
        double &speed = speeds[stacks[node / solution.nodes_per_cell()]];
        speed = std::max(speed, velocity.tail(dim - 1).norm());
      }
      return speeds;
    }

    /// The factors on all rows of a stack, and on its momentum across the wall besides.
    struct Emphasis
    {
      double stack;
      double pressure;
    };

    /// Near the stagnation point a tiny error in the total pressure is a large one in the speed,
    /// and that slow gas is what the rest of the wall inherits. So both go with 1 / speed.
    ///
    /// But the pressure may wiggle whatever the solver does, and must then not rule the norm.
    /// Polynomials in ln rho and ln e cannot hold a tabulated gas at one pressure across a boundary
    /// layer. And a polynomial wall is not quite round across its wide slices.
    template <int dim>
    Emphasis emphasis(const double speed, const bool is_table)
    {
      constexpr double table_pressure = 0.2;
      constexpr double table_least_speed = 0.1;
      constexpr double solid_pressure = 0.3;
      constexpr double solid_slow_speed = 0.25;
      const double inverse = 1 / (is_table ? std::max(speed, table_least_speed) : speed);
      const double slowness = dim == 3 ? std::max(1., solid_slow_speed * inverse) : inverse;
      return {slowness, (is_table ? table_pressure : dim == 3 ? solid_pressure : 1) * slowness};
    }
  } // namespace

  template <int dim>
  Matrix field_rotation(const Vector &orientation, const bool inverse)
  {
    using At = Layout<dim>;
    Tensor<dim> axes = axes_of<dim>(orientation);
    if (inverse)
      axes.transposeInPlace();
    Matrix matrix = Matrix::Identity(At::n_fields, At::n_fields);
    for (const int vector : {At::velocity, At::conduction})
      matrix.block<dim, dim>(vector, vector) = axes;
    for (int from = 0; from < At::n_stresses; ++from)
    {
      const Tensor<dim> turned = axes * unit_stress<dim>(from) * axes.transpose();
      for (int to = 0; to < At::n_stresses; ++to)
        matrix(At::stress + to, At::stress + from) = turned(stress_axes[to][0], stress_axes[to][1]);
    }
    return matrix;
  }

  Vector wall_orientation(const Point<3> &first, const Point<3> &second, const double twist)
  {
    Vector orientation(7);
    orientation << first, second, twist;
    return orientation;
  }

  Vector mirror_signs()
  {
    using At = Layout<2>;
    Vector signs = Vector::Ones(At::n_fields);
    signs[At::velocity + 1] = signs[At::stress + 1] = signs[At::conduction + 1] = -1;
    return signs;
  }

  /// What carries heat is the total enthalpy's departure from the freestream's.
  template <int dim>
  Matrix equation_mixing(const Flow &flow)
  {
    Matrix mixing = Matrix::Identity(Layout<dim>::n_fields, Layout<dim>::n_fields);
    mixing(Layout<dim>::energy, 0) = -flow.total_enthalpy();
    return mixing;
  }

  /// A cell of length L and thickness h passes the mass m L, with m = rho |v| h / L + mu / h by
  /// convection and diffusion. Its balances are of that size, times a speed or an enthalpy.
  /// Dividing by all of m would let the cells at the wall rule; its root leaves the shock a say.
  /// The constitutive rows are scaled to the viscous flux across the cell that they stand for. The
  /// solver itself divides by a tetrahedron's third length. The speed is the stack's, along the
  /// wall.
  template <int dim>
  Matrix equation_weights(const Solution<dim> &solution, const Indices &stacks, const Vector &sizes,
                          const Flow &flow)
  {
    using At = Layout<dim>;
    // This keeps the residual's norm, which the damping follows, in the range of a resolved
    // shock's.
    constexpr double usual_length = 0.24;
    // Friction heats the gas even on a wall at the total temperature.
    constexpr double least_drive = 0.1;

    const NavierStokes<dim> physics(flow);
    const double drive =
        std::max(least_drive * flow.total_enthalpy(),
                 std::abs(flow.total_enthalpy() - ShockRelations(flow).wall_enthalpy()));
    const bool is_table = !physics.gas_model().is_perfect();
    const CellGeometry<dim> geometry(solution.mesh->geometry_degree());
    const Vector speeds = stack_speeds(solution, stacks, physics);

    Matrix weights = Matrix::Ones(At::n_fields, solution.mesh->n_cells());
    for (int cell = 0; cell < weights.cols(); ++cell)
    {
      const Matrix nodes = solution.cell_nodes(cell);
      const Point<2> lengths = geometry.metric(nodes).lengths.tail(2);
      const double thickness =
          lengths[1] * (dim == 2 ? sizes[cell] / geometry.determinants(nodes).mean() : 1);
      const double speed = speeds[stacks[cell]];
      const Vector mean = solution.cell_fields(cell).rowwise().mean();
      const Primitive<dim> gas = physics.primitive(mean.data());
      const double mass =
          gas.density * Point<dim>(gas.velocity.data()).norm() * thickness / lengths[0] +
          physics.viscosity(gas) / thickness;
      auto own = weights.col(cell);
      const Emphasis factors = emphasis<dim>(speed, is_table);
      own[At::velocity] *= factors.pressure;
      own.segment<dim - 1>(At::velocity + 1) /= speed;
      for (int index = 0; index < At::n_stresses; ++index)
        if (stress_axes[index][0] == 0 && stress_axes[index][1] > 0)
          own[At::stress + index] /= speed;
      own[At::energy] /= drive;
      own.tail<dim>() /= drive;
      own.tail(At::n_fields - At::stress) *= physics.auxiliary_scale() / thickness;
      own *= usual_length * factors.stack / (lengths[0] * std::sqrt(mass));
    }
    return weights;
  }

  template Matrix field_rotation<2>(const Vector &, bool);
  template Matrix field_rotation<3>(const Vector &, bool);
  template Matrix equation_mixing<2>(const Flow &);
  template Matrix equation_mixing<3>(const Flow &);
  template Matrix equation_weights(const Solution<2> &, const Indices &, const Vector &,
                                   const Flow &);
  template Matrix equation_weights(const Solution<3> &, const Indices &, const Vector &,
                                   const Flow &);
} // namespace mdgice::internal
