#pragma once

#include <mdgice/aero/refinement.h>
#include <mdgice/aero/shock_fitting.h>
#include <mdgice/operators/local_frames.h>

namespace mdgice::internal
{
  /// A flow between a wall and its fitted shock, as the solver holds it: in frames that follow the
  /// wall, on a grid that goes on over the runouts behind the forebody.
  template <int dim>
  class FittedFlow
  {
  public:
    virtual ~FittedFlow() = default;

    /// The columns and the layers; in three dimensions, those of a meridian.
    virtual const SpineGrid &grid() const = 0;

    /// The solution along the axes, without the runouts.
    virtual Solution<dim> cartesian() const = 0;

    /// The grid's column that holds a cell of cartesian().
    virtual int column_of(int cell) const = 0;

    /// For each node of `local`, a row with the direction in which it may move.
    virtual Matrix node_directions() const = 0;

    /// Finds what holds the error. `excess` is each column's error in the heating, over what is
    /// allowed there.
    virtual Marks mark(const Vector &excess) const = 0;

    /// Whether the grid that the marks ask for can be solved at this degree.
    virtual bool can_afford(const Marks &marks, int degree) const = 0;

    /// Halves columns and layers, and changes the degree.
    virtual void refine(const Marks &marks, int degree) = 0;

    /// Thins or thickens the layers as the boundary layer does, if the Reynolds number changes from
    /// `earlier` to the flow's. Each cell's fields stay, as they do in a similar solution.
    void follow_reynolds_number(const Flow &flow, double earlier);

    /// Sets the frames' mixing and weights for the present solution. The weights fall along each
    /// runout, to `runout_weight` times their usual size at its end.
    void weigh_equations(const Flow &flow, double runout_weight);

    /// Whether a column ends on a joint of the wall where its curvature jumps.
    bool is_at_joint(int column) const;

    virtual void save(Record &record) const;

    Solution<dim> local;
    LocalFrames frames;

    /// Each cell's mean determinant when the grid was made.
    Vector sizes;

  protected:
    /// For each cell of `local`, the number of the wall's face on which it stands.
    virtual Indices stacks() const = 0;

    /// The grid's column that holds a cell of `local`.
    virtual int local_column_of(int cell) const = 0;

    /// Multiplies each node's distance from the wall by a function of its column and layer.
    virtual void scale_heights(const std::function<double(const Point<2> &)> &factor) = 0;

    /// The first and the last edge of the forebody's columns.
    std::pair<int, int> forebody_edges() const;

    void measure_sizes();

    /// Fills in what save() wrote, once the grid is made. Throws InputError if that does not fit.
    void load(const Record &record, const Flow &flow);
  };

  /// The axisymmetric flow that stands for a solid's in an estimate.
  Flow along_axis(Flow flow);

  /// An estimate of the flow. `thickness` multiplies the distance to its shock. In three dimensions
  /// it is that of a wind along the axis.
  std::unique_ptr<FittedFlow<2>> estimate_flow(const ShockFitting &fitting,
                                               const NavierStokes<2> &physics, int degree,
                                               int geometry_degree, double thickness = 1);
  std::unique_ptr<FittedFlow<3>> estimate_flow(const ShockFitting &fitting,
                                               const NavierStokes<3> &physics, int degree,
                                               int geometry_degree, double thickness = 1);

  /// From what FittedFlow::save() wrote. Null if that is the flow about another forebody.
  std::unique_ptr<FittedFlow<2>> load_flow(const ShockFitting &fitting,
                                           const NavierStokes<2> &physics, int geometry_degree,
                                           const Record &record);
  std::unique_ptr<FittedFlow<3>> load_flow(const ShockFitting &fitting,
                                           const NavierStokes<3> &physics, int geometry_degree,
                                           const Record &record);

  /// The grid and the degree that FittedFlow::save() wrote, unless they belong to another wall.
  std::optional<std::pair<SpineGrid, int>> load_grid(std::shared_ptr<const WallCurve> wall,
                                                     const Record &record);
} // namespace mdgice::internal
