#include <mdgice/aero/fitted_flow.h>
#include <mdgice/aero/layer_estimate.h>
#include <mdgice/aero/wall_frames.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/parallel.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/meshing/forebody.h>
#include <mdgice/meshing/solid_grid.h>
#include <mdgice/nonlinear/cost_estimate.h>

#include <Eigen/Geometry>

#include <map>
#include <utility>

namespace mdgice::internal
{
  namespace
  {
    constexpr int n_fields = NavierStokes<3>::n_fields;
    constexpr int n_states = NavierStokes<3>::n_states;

    /// The first grid has these shares of the columns and layers of an axisymmetric one. Its cost
    /// goes with the cube of the layers, but a shoulder needs five.
    constexpr double column_share = 0.8;
    constexpr double layer_share = 0.85;

    /// See make_spines(). Each further ring at a joint would cost a gigabyte.
    constexpr double joint_share = 0.4;

    /// Refinement ends at this much work in a factorisation, a few minutes on two cores, or at this
    /// share of the memory.
    constexpr double most_operations = 3e13;
    constexpr double memory_share = 0.8;

    /// The slices are refined too if their tail is this share of the largest.
    constexpr double slice_tail_share = 0.5;

    /// Turns fields about the wall's normal: from a frame along the meridian to one that ignores
    /// the azimuth, as the frames of the nose's cells do.
    Matrix twist(const double azimuth)
    {
      return field_rotation<3>(wall_orientation(Point<3>::UnitZ(), Point<3>::UnitY(), azimuth),
                               false);
    }

    /// Reads a solution along one meridian, in frames that follow it.
    class SliceSampler : public MeridianSampler
    {
    public:
      SliceSampler(const SolidGrid &solid, const Solution<3> &solution, const Vector &node_heights,
                   const double azimuth)
          : MeridianSampler(solid.meridian())
          , solid(solid)
          , solution(solution)
          , node_heights(node_heights)
          , azimuth(azimuth)
      {
      }

      double height(const double column, const double layer) const override
      {
        const auto [cell, point] = solid.locate({column, azimuth, layer});
        return tabulate(solution.mesh->geometry_degree(), point)
            .values.row(0)
            .dot(node_heights(solution.mesh->cell_nodes(cell)));
      }

      Vector fields(const double column, const double layer) const override
      {
        const auto [cell, point] = solid.locate({column, azimuth, layer});
        const Vector own = solution.cell_fields(cell).lazyProduct(
            tabulate(solution.degree, point).values.row(0).transpose());
        return solid.column_of(cell) == 0 ? Vector(twist(-azimuth).lazyProduct(own)) : own;
      }

    private:
      const SolidGrid &solid;
      const Solution<3> &solution;
      const Vector &node_heights;
      double azimuth;
    };

    class SolidFlow : public FittedFlow<3>
    {
    public:
      /// The LayerHeights at a place, and the fields at a height there in the meridian's frame.
      using Heights = std::function<Vector(const Point<2> &place)>;
      using Fields = std::function<Vector(const Point<2> &place, double height)>;

      SolidFlow(const ShockFitting &fitting, SolidGrid grid, const int degree,
                const int geometry_degree, const Heights &heights, const Fields &fields)
          : memory(fitting.memory)
          , solid(std::move(grid))
      {
        adopt_grid(solid.make_solution(degree, geometry_degree, n_fields, heights));
        if (fields)
          fill(fields);
      }

      using FittedFlow<3>::load;

      void save(Record &record) const override
      {
        FittedFlow<3>::save(record);
        record.numbers["grid.slices"] = {double(solid.n_slices())};
      }

      const SpineGrid &grid() const override { return solid.meridian(); }
      int column_of(const int cell) const override { return solid.column_of(cell); }
      Matrix node_directions() const override { return on_wall.select(0, directions); }

      Solution<3> cartesian() const override
      {
        return solid.part(frames.to_cartesian(local), n_forebody_columns(), forebody_mesh);
      }

      Marks mark(const Vector &excess) const override
      {
        // Meridians just inside the slices run along the cells' faces.
        constexpr double inset = 1e-6;
        const Vector heights = node_heights();
        const double slice = solid.wall().sector() / solid.n_slices();
        const auto sampler = [&](const double azimuth)
        { return SliceSampler(solid, local, heights, azimuth); };
        Tails tails = measure_tails(sampler(solid.wall().sector() - inset), local.degree, n_states);
        double around = 0;
        for (int index = 0; index < solid.n_slices(); ++index)
        {
          const Tails own = measure_tails(sampler(index * slice + inset), local.degree, n_states);
          tails = {tails.along.cwiseMax(own.along), tails.across.cwiseMax(own.across)};
          for (int column = 0; column < excess.size(); ++column)
            for (int layer = 0; layer < grid().n_layers() && excess[column] > 1; ++layer)
              around = std::max(
                  around,
                  chebyshev_tail(local.degree,
                                 [&](const double share) -> Vector
                                 {
                                   return sampler((index + inset + (1 - 2 * inset) * share) * slice)
                                       .fields(column + 1 - inset, layer + inset)
                                       .head(n_states);
                                 }));
        }
        Marks marks = mark_for_refinement(grid(), tails, excess);
        marks.slices = around > slice_tail_share * marks.largest_tail;
        return marks;
      }

      bool can_afford(const Marks &marks, const int degree) const override
      {
        const SolidGrid fine = refined(marks);
        const Solution<3> solution = fine.make_solution(
            1, local.mesh->geometry_degree(), 1,
            [&](const Point<2> & /*place*/)
            { return Vector::LinSpaced(fine.meridian().n_layers() + 1, 0, thinnest()); });
        const Cost cost = estimate_cost(*solution.mesh, degree, n_fields, {});
        return cost.memory < memory_share * memory && cost.operations < most_operations;
      }

      void refine(const Marks &marks, const int degree) override
      {
        const SolidGrid coarse = std::exchange(solid, refined(marks));
        const Solution<3> solution = local;
        const Vector heights = node_heights();
        // Many nodes share a meridian.
        struct Slice
        {
          Slice(const SliceSampler &coarse, const Marks &marks)
              : sampler(coarse)
              , fine(sampler, marks)
          {
          }

          SliceSampler sampler;
          RefinedMeridian fine;
        };
        std::map<double, Slice> slices;
        const auto meridian = [&](const Point<2> &place) -> const RefinedMeridian &
        {
          const double azimuth = std::clamp(place[1], 0., coarse.wall().sector());
          return slices
              .try_emplace(azimuth, SliceSampler(coarse, solution, heights, azimuth), marks)
              .first->second.fine;
        };
        adopt_grid(solid.make_solution(degree, solution.mesh->geometry_degree(), n_fields,
                                       [&](const Point<2> &place)
                                       { return meridian(place).heights(place[0]); }));
        fill([&](const Point<2> &place, const double height)
             { return meridian(place).fields(place[0], height); });
      }

    private:
      Indices stacks() const override
      {
        Indices result(solid.n_cells());
        for (int cell = 0; cell < solid.n_cells(); ++cell)
          result[cell] = solid.stack_of(cell);
        return result;
      }

      int local_column_of(const int cell) const override { return solid.column_of(cell); }
      int n_forebody_columns() const { return forebody_edges().second; }

      void scale_heights(const std::function<double(const Point<2> &)> &factor) override
      {
        const Matrix offsets = local.nodes - feet;
        for (int cell = 0; cell < solid.n_cells(); ++cell)
        {
          const Matrix places = solid.coordinates(cell, local.mesh->geometry_degree());
          for (int own = 0; own < places.rows(); ++own)
          {
            const int node = local.mesh->cell_nodes(cell)[own];
            local.nodes.row(node) =
                feet.row(node) + factor({places(own, 0), places(own, 2)}) * offsets.row(node);
          }
        }
      }

      SolidGrid refined(const Marks &marks) const
      {
        return solid.with(refined_grid(grid(), marks),
                          solid.n_slices() + (marks.slices ? (solid.n_slices() + 1) / 2 : 0));
      }

      Vector node_heights() const
      {
        return (local.nodes - feet).cwiseProduct(directions).rowwise().sum();
      }

      /// A height of the shock layer that folds no cell.
      double thinnest() const { return on_wall.col(0).select(1, node_heights()).minCoeff(); }

      void adopt_grid(Solution<3> solution)
      {
        local = std::move(solution);
        const Mesh<3> &mesh = *local.mesh;
        feet = directions = local.nodes;
        on_wall.resize(mesh.n_nodes(), 3);
        frames.rotation = field_rotation<3>;
        frames.orientations.clear();
        for (int cell = 0; cell < mesh.n_cells(); ++cell)
        {
          const Matrix coordinates = solid.coordinates(cell, mesh.geometry_degree());
          const auto [first, second] = solid.wall_tangents(local, cell);
          Matrix &orientations = frames.orientations.emplace_back();
          for (int own = 0; own < coordinates.rows(); ++own)
          {
            const int node = mesh.cell_nodes(cell)[own];
            const Point<2> place = coordinates.row(own).head<2>();
            feet.row(node) = solid.foot(place).point;
            directions.row(node) = solid.direction(place);
            on_wall.row(node).setConstant(coordinates(own, 2) == 0);
            const Vector orientation = wall_orientation(first.row(own), second.row(own),
                                                        solid.column_of(cell) == 0 ? 0 : place[1]);
            orientations.conservativeResize(coordinates.rows(), orientation.size());
            orientations.row(own) = orientation;
          }
        }
        measure_sizes();
        forebody_mesh = solid.part(local, n_forebody_columns(), nullptr).mesh;
      }

      void fill(const Fields &fields)
      {
        const Vector heights = node_heights();
        const Matrix shapes =
            tabulate(local.mesh->geometry_degree(), lattice_points(3, local.degree)).values;
        for (int cell = 0; cell < solid.n_cells(); ++cell)
        {
          const Matrix coordinates = solid.coordinates(cell, local.degree);
          for (int node = 0; node < coordinates.rows(); ++node)
          {
            const Point<2> place = coordinates.row(node).head<2>();
            const Vector own = fields(
                place, std::max(0., shapes.row(node).dot(heights(local.mesh->cell_nodes(cell)))));
            local.fields.col(cell * coordinates.rows() + node) =
                solid.column_of(cell) == 0 ? Vector(twist(place[1]).lazyProduct(own)) : own;
          }
        }
      }

      double memory;
      SolidGrid solid;
      std::shared_ptr<const Mesh<3>> forebody_mesh;

      /// A row for each node.
      Matrix feet;
      Matrix directions;
      Eigen::Array<bool, Eigen::Dynamic, 3> on_wall;
    };

    std::shared_ptr<const SolidWall> whole_wall(const ShockFitting &fitting)
    {
      std::vector<WallCurve> meridians;
      for (const WallCurve &meridian : fitting.solid->meridians())
        meridians.emplace_back(with_runouts(meridian));
      return std::make_shared<SolidWall>(std::move(meridians), fitting.solid->sector());
    }

    std::shared_ptr<const WallCurve> typical_of(const std::shared_ptr<const SolidWall> &wall)
    {
      return {wall, &wall->typical()};
    }

    /// The runout must not turn far past the wind's direction, where its spines would miss the
    /// shock.
    double lee_cut(const Flow &flow)
    {
      constexpr double cut_per_radian = 1.4;
      constexpr double deepest_cut = 0.75;
      return std::clamp(cut_per_radian * std::atan2(flow.direction[1], flow.direction[0]),
                        -deepest_cut, deepest_cut);
    }
  } // namespace

  std::unique_ptr<FittedFlow<3>> estimate_flow(const ShockFitting &fitting,
                                               const NavierStokes<3> &physics, const int degree,
                                               const int geometry_degree, const double thickness)
  {
    const auto wall = whole_wall(fitting);
    const Spines spines =
        make_spines(wall->typical(), 0, column_share * fitting.refinement, joint_share);
    const LayerEstimate estimate(wall->typical(), spines, along_axis(physics.flow()), thickness);
    const int n_layers = estimate.n_layers(layer_share * fitting.refinement);
    const SolidGrid grid(wall, {typical_of(wall), spines, n_layers}, fitting.n_slices,
                         lee_cut(physics.flow()));

    const auto fields = [&](const Point<2> &place, const double height)
    {
      const Primitive<2> gas = estimate.gas_at(place[0], height);
      const Point<2> velocity =
          Eigen::Rotation2Dd(wall->typical().at(spines.place(place[0])).angle) *
          Point<2>(gas.velocity.data());
      Vector result = Vector::Zero(n_fields);
      physics.set_state(Primitive<3>{gas.density, {{velocity[0], velocity[1], 0}}, gas.energy},
                        result.data());
      return result;
    };
    return std::make_unique<SolidFlow>(
        fitting, grid, degree, geometry_degree,
        [&](const Point<2> &place) { return estimate.layer_heights(place[0], n_layers); }, fields);
  }

  std::unique_ptr<FittedFlow<3>> load_flow(const ShockFitting &fitting,
                                           const NavierStokes<3> &physics,
                                           const int geometry_degree, const Record &record)
  {
    const auto wall = whole_wall(fitting);
    const auto stored = load_grid(typical_of(wall), record);
    if (!stored)
      return nullptr;
    const int n_slices = record.integer("grid.slices");
    if (n_slices < 1 || std::size_t(n_slices) > record.list("grid.sizes").size())
      throw InputError("The checkpoint's grid is corrupt. Start anew without --restart.");

    // Any heights will do that fold no cell, since the stored nodes replace them.
    constexpr double height = 1e-3;
    auto flow = std::make_unique<SolidFlow>(
        fitting, SolidGrid(wall, stored->first, n_slices, lee_cut(physics.flow())), stored->second,
        geometry_degree,
        [&](const Point<2> & /*place*/)
        { return Vector::LinSpaced(stored->first.n_layers() + 1, 0, height); },
        nullptr);
    flow->load(record, physics.flow());
    return flow;
  }
} // namespace mdgice::internal
