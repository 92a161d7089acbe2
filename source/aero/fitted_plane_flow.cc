#include <mdgice/aero/fitted_flow.h>
#include <mdgice/aero/layer_estimate.h>
#include <mdgice/aero/wall_frames.h>
#include <mdgice/mesh/mirror.h>
#include <mdgice/meshing/forebody.h>

namespace mdgice::internal
{
  namespace
  {
    constexpr int n_fields = NavierStokes<2>::n_fields;

    /// Refinement ends here, at about a minute a round and 4 GB.
    constexpr int most_cells = 2500;

    /// The heating has a cusp where the curvature jumps. See make_spines().
    constexpr double joint_share = 0.3;

    /// A plane or axisymmetric flow.
    class PlaneFlow : public FittedFlow<2>
    {
    public:
      PlaneFlow(SpineGrid grid, const bool is_mirrored, const LayerEstimate &estimate,
                const NavierStokes<2> &physics, const int degree, const int geometry_degree)
          : columns(std::move(grid))
          , is_mirrored(is_mirrored)
      {
        local = columns.make_solution(
            degree, geometry_degree,
            [&](const double column) { return estimate.layer_heights(column, columns.n_layers()); },
            [&](const double column, const double height)
            {
              Vector fields = Vector::Zero(n_fields);
              physics.set_state(estimate.gas_at(column, height), fields.data());
              return fields;
            });
        measure_sizes();
        adopt_grid();
        local = frames.to_local(local);
      }

      PlaneFlow(SpineGrid grid, const bool is_mirrored, const Record &record, const Flow &flow,
                const int degree, const int geometry_degree)
          : columns(std::move(grid))
          , is_mirrored(is_mirrored)
      {
        local = columns.make_solution(
            degree, geometry_degree,
            [&](double /*column*/) { return Vector::LinSpaced(columns.n_layers() + 1, 0, 1); },
            n_fields);
        load(record, flow);
        adopt_grid();
      }

      const SpineGrid &grid() const override { return columns; }
      Matrix node_directions() const override { return columns.node_directions(*local.mesh); }

      Solution<2> cartesian() const override
      {
        const auto [first, last] = forebody_edges();
        const Solution<2> own =
            columns.part(frames.to_cartesian(local), first, last, forebody_mesh);
        return is_mirrored ? with_mirror_image(own, mirror_signs(), mirrored_mesh) : own;
      }

      int column_of(const int cell) const override
      {
        const auto [first, last] = forebody_edges();
        return first + cell / 2 % (last - first);
      }

      Marks mark(const Vector &excess) const override
      {
        return mark_for_refinement(
            columns,
            measure_tails(SpineSampler(columns, local), local.degree, NavierStokes<2>::n_states),
            excess);
      }

      bool can_afford(const Marks &marks, int /*degree*/) const override
      {
        return refined_grid(columns, marks).n_cells() <= most_cells;
      }

      void refine(const Marks &marks, const int degree) override
      {
        const SpineSampler sampler(columns, local);
        const RefinedMeridian fine(sampler, marks);
        local = fine.grid().make_solution(
            degree, local.mesh->geometry_degree(),
            [&](const double column) { return fine.heights(column); },
            [&](const double column, const double height) { return fine.fields(column, height); });
        columns = fine.grid();
        measure_sizes();
        adopt_grid();
      }

    private:
      Indices stacks() const override
      {
        Indices result(columns.n_cells());
        for (int cell = 0; cell < columns.n_cells(); ++cell)
          result[cell] = columns.column_of(cell);
        return result;
      }

      int local_column_of(const int cell) const override { return columns.column_of(cell); }

      void scale_heights(const std::function<double(const Point<2> &)> &factor) override
      {
        const Matrix nodes = local.nodes;
        for (int cell = 0; cell < columns.n_cells(); ++cell)
        {
          const Matrix places =
              columns.coordinates(*local.mesh, cell, local.mesh->geometry_degree());
          for (int own = 0; own < places.rows(); ++own)
          {
            const int node = local.mesh->cell_nodes(cell)[own];
            const Point<2> foot = columns.position(places(own, 0), 0);
            local.nodes.row(node) =
                foot + factor(places.row(own)) * (nodes.row(node).transpose() - foot);
          }
        }
      }

      void adopt_grid()
      {
        frames.rotation = field_rotation<2>;
        frames.orientations.clear();
        for (int cell = 0; cell < columns.n_cells(); ++cell)
          frames.orientations.emplace_back(
              columns.coordinates(*local.mesh, cell, local.mesh->geometry_degree())
                  .col(0)
                  .unaryExpr([&](const double column)
                             { return -columns.wall().at(columns.spines().place(column)).angle; }));
        const auto [first, last] = forebody_edges();
        forebody_mesh = columns.part(local, first, last, nullptr).mesh;
        if (is_mirrored)
          mirrored_mesh = with_mirror_image(*forebody_mesh);
      }

      SpineGrid columns;
      bool is_mirrored;
      std::shared_ptr<const Mesh<2>> forebody_mesh;
      std::shared_ptr<const Mesh<2>> mirrored_mesh;
    };

    bool is_symmetric(const WallCurve &wall, const Flow &flow)
    {
      constexpr double round_off = 1e-9;
      if (flow.axisymmetric || flow.direction[1] != 0 || flow.wall_temperature_variation)
        return false;
      for (int piece = 0; piece < wall.n_pieces(); ++piece)
        for (const double place : wall.places(piece))
        {
          const Point<2> image = wall.at(wall.length() - place).point.cwiseProduct(Point<2>(1, -1));
          if ((wall.at(place).point - image).norm() > round_off * wall.length())
            return false;
        }
      return true;
    }

    /// With its runouts, and only the upper half of a symmetric one.
    std::shared_ptr<const WallCurve> solved_wall(const ShockFitting &fitting, const Flow &flow)
    {
      const WallCurve &wall = *fitting.wall;
      return std::make_shared<WallCurve>(
          with_runouts(fitting.is_half || is_symmetric(wall, flow)
                           ? WallCurve({wall.part(wall.length() / 2, wall.length()), true})
                           : wall));
    }

    bool is_mirrored(const ShockFitting &fitting, const Flow &flow)
    {
      return !fitting.is_half && is_symmetric(*fitting.wall, flow);
    }
  } // namespace

  std::unique_ptr<FittedFlow<2>> estimate_flow(const ShockFitting &fitting,
                                               const NavierStokes<2> &physics, const int degree,
                                               const int geometry_degree, const double thickness)
  {
    const Flow &flow = physics.flow();
    const auto wall = solved_wall(fitting, flow);
    const Spines spines = make_spines(*wall, std::atan2(flow.direction[1], flow.direction[0]),
                                      fitting.refinement, joint_share);
    const LayerEstimate estimate(*wall, spines, flow, thickness);
    return std::make_unique<PlaneFlow>(
        SpineGrid(wall, spines, estimate.n_layers(fitting.refinement)), is_mirrored(fitting, flow),
        estimate, physics, degree, geometry_degree);
  }

  std::unique_ptr<FittedFlow<2>> load_flow(const ShockFitting &fitting,
                                           const NavierStokes<2> &physics,
                                           const int geometry_degree, const Record &record)
  {
    const auto stored = load_grid(solved_wall(fitting, physics.flow()), record);
    if (!stored)
      return nullptr;
    return std::make_unique<PlaneFlow>(stored->first, is_mirrored(fitting, physics.flow()), record,
                                       physics.flow(), stored->second, geometry_degree);
  }
} // namespace mdgice::internal
