#include <mdgice/problems/blunt_body/body/forebody.h>
#include <mdgice/problems/blunt_body/fitted/layer_plan.h>

namespace mdgice::internal
{
  namespace
  {
    /// The heating has a cusp where the curvature jumps. See make_grid_lines().
    constexpr double jump_fraction = 0.3;

    bool is_symmetric(const WallCurve &wall, const Flow &flow)
    {
      constexpr double round_off = 1e-9;
      if (flow.axisymmetric || flow.direction[1] != 0 || flow.wall.temperature_variation)
        return false;
      for (int piece = 0; piece < wall.n_pieces(); ++piece)
        for (const double arc_length : wall.places(piece))
        {
          const Point<2> image =
              wall.at(wall.length() - arc_length).point.cwiseProduct(Point<2>(1, -1));
          if ((wall.at(arc_length).point - image).norm() > round_off * wall.length())
            return false;
        }
      return true;
    }

    double angle_of_attack(const Flow &flow)
    {
      return std::atan2(flow.direction[1], flow.direction[0]);
    }

    /// The buffer must not turn far past the wind's direction, where its lines would miss the
    /// shock.
    double lee_cut(const Flow &flow)
    {
      constexpr double cut_per_radian = 1.4;
      constexpr double deepest_cut = 0.75;
      return std::clamp(cut_per_radian * angle_of_attack(flow), -deepest_cut, deepest_cut);
    }
  } // namespace

  template <int dim>
  SolvedWall<dim>::SolvedWall(ShockFitting given, const Flow &flow)
      : fitting(std::move(given))
      , flow(flow)
  {
    if constexpr (dim == 2)
    {
      const WallCurve &wall = *fitting.wall;
      has_image = !fitting.is_half && is_symmetric(wall, flow);
      meridian = std::make_shared<WallCurve>(
          with_runouts(fitting.is_half || has_image
                           ? WallCurve({wall.part(wall.length() / 2, wall.length()), true})
                           : wall));
    }
    else
    {
      std::vector<WallCurve> meridians;
      for (const WallCurve &own : fitting.wall_3d->meridians())
        meridians.emplace_back(with_runouts(own));
      wall_3d = std::make_shared<Wall3d>(std::move(meridians), fitting.wall_3d->sector());
      meridian = {wall_3d, &wall_3d->typical()};
    }
  }

  template <int dim>
  std::pair<int, int> SolvedWall<dim>::reported_edges(const GridLines &grid_lines) const
  {
    return {meridian->body().axisymmetric ? 0 : grid_lines.edge_at(meridian->end(0)),
            grid_lines.edge_at(meridian->start(meridian->n_pieces() - 1))};
  }

  template <int dim>
  SolvedWall<dim> SolvedWall<dim>::refined(const double factor) const
  {
    SolvedWall result = *this;
    result.fitting.refinement *= factor;
    return result;
  }

  template <int dim>
  GridLines SolvedWall<dim>::first_grid_lines() const
  {
    const GridLines grid_lines = make_grid_lines(*meridian, dim == 2 ? angle_of_attack(flow) : 0,
                                                 fitting.refinement, jump_fraction, fitting.kinks);
    // The outflow spoils the column next to it, and that spoils its neighbour's end.
    const auto [first, last] = reported_edges(grid_lines);
    std::vector<bool> lone_buffers(grid_lines.n_columns());
    lone_buffers.front() = first == 1;
    lone_buffers.back() = last + 1 == grid_lines.n_columns();
    return grid_lines.split(lone_buffers);
  }

  template <int dim>
  LayerEstimate SolvedWall<dim>::estimate(const GridLines &grid_lines, const Conditions &conditions,
                                          const double thickness) const
  {
    Flow section = flow;
    section.conditions = conditions;
    if (dim == 3)
    {
      section.direction = {{1, 0, 0}};
      section.axisymmetric = true;
    }
    return {*meridian, grid_lines, section, thickness};
  }

  template <int dim>
  LayerPlan SolvedWall<dim>::first_plan(const GridLines &grid_lines,
                                        const LayerEstimate &estimate) const
  {
    return {
        grid_lines,
        layer_fractions(estimate, grid_lines.n_columns(), estimate.n_layers(fitting.refinement)),
        fitting.n_slices};
  }

  template <int dim>
  StackGrid<dim> SolvedWall<dim>::make_grid(const LayerPlan &plan) const
  {
    if constexpr (dim == 2)
      return {make_wall_grid(meridian, plan.grid_lines), plan.fractions};
    else
      return {make_wall_grid(wall_3d, plan.grid_lines, plan.n_slices, lee_cut(flow)),
              plan.fractions};
  }

  Matrix layer_fractions(const LayerEstimate &estimate, const int n_columns, const int n_layers)
  {
    Matrix fractions(n_columns + 1, n_layers + 1);
    for (int edge = 0; edge <= n_columns; ++edge)
      fractions.row(edge) = estimate.layer_fractions(edge, n_layers);
    return fractions;
  }

  template class SolvedWall<2>;
  template class SolvedWall<3>;
} // namespace mdgice::internal
