#pragma once

#include <mdgice/aero/refinement.h>
#include <mdgice/aero/shock_fitting.h>
#include <mdgice/operators/local_frames.h>

namespace mdgice::internal
{
  /// A flow between a wall and its fitted shock, as the solver holds it: in frames that follow the
  /// wall, on a grid that goes on over the runouts behind the forebody.
  class FittedFlow
  {
  public:
    /// An estimate of the flow. `thickness` multiplies the distance to its shock.
    FittedFlow(const ShockFitting &fitting, const NavierStokes<2> &physics, int degree,
               int geometry_degree, double thickness = 1);

    /// From what save() wrote. Throws InputError if that does not fit.
    FittedFlow(const ShockFitting &fitting, const Flow &flow, int geometry_degree,
               const Record &record);

    void save(Record &record) const;

    /// Whether save() wrote a flow about this forebody.
    static bool fits(const ShockFitting &fitting, const Record &record);

    const SpineGrid &grid() const { return columns; }

    /// The solution along x and y, without the runouts.
    Solution<2> cartesian() const;

    /// The grid's column that holds a cell of cartesian().
    int column_of(int cell) const;

    /// Halves columns and layers, and changes the degree.
    void refine(const Marks &marks, int degree, const Flow &flow);

    Solution<2> local;
    LocalFrames frames;

    /// Each cell's mean determinant when the grid was made.
    Vector sizes;

  private:
    /// Brings the rest up to date with a new grid.
    void adopt_grid(const Flow &flow);

    /// The first and the last edge of the forebody's columns.
    std::pair<int, int> forebody_edges() const;

    SpineGrid columns;
    std::shared_ptr<const Mesh<2>> forebody_mesh;
  };
} // namespace mdgice::internal
