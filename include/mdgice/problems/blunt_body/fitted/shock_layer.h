#pragma once

#include <mdgice/base/record.h>
#include <mdgice/galerkin/galerkin_system.h>
#include <mdgice/problems/blunt_body/fitted/layer_plan.h>

namespace mdgice::internal
{
  /// A flow between a wall and a shock, in coordinates that do not depend on a grid. A station is
  /// (arc length along the meridian, azimuth).
  struct LayerFlow
  {
    std::function<double(const Point<2> &station)> shock_distance;

    /// The unknowns of WeakForm at a fraction of that distance.
    std::function<Vector(const Point<2> &station, double fraction)> state;
  };

  /// The unknowns of a fitted shock layer, with their grid.
  template <int dim>
  class ShockLayer
  {
  public:
    /// Interpolates a flow. The cells' shapes have at least the state's degree, since the shock
    /// has.
    ShockLayer(const SolvedWall<dim> &wall, LayerPlan plan, int degree, int least_geometry_degree,
               const LayerFlow &flow);

    /// From what save() wrote. Throws InputError if that is corrupt.
    static ShockLayer load(const SolvedWall<dim> &wall, const Record &record,
                           int least_geometry_degree);
    void save(Record &record) const;

    const LayerPlan &plan() const { return numbers; }
    const StackGrid<dim> &grid() const { return stacks; }

    /// Its fields are the unknowns of WeakForm.
    const Solution<dim> &solution() const { return states; }

    /// The layer must outlive the result.
    LayerFlow flow() const;

    /// Raising the degree leaves the flow as it is.
    void set_degree(int degree);

    /// Moves the layers to other fractions of the shock's distance. Each keeps its states.
    void set_fractions(const SolvedWall<dim> &wall, Matrix fractions);
    void set_states(const Matrix &fields) { states.fields = fields; }

    std::unique_ptr<GalerkinSystem<dim>> pose(const WeakForm<dim> &form, const Ranks &ranks) const;

    /// Takes the unknowns of a system from pose().
    void update(const GalerkinSystem<dim> &system);

    /// What the output shows of a solution on this grid: without the buffers, and with any mirror
    /// image.
    Solution<dim> reported_part(const Solution<dim> &whole) const;

    /// See SolvedWall.
    std::pair<int, int> reported_edges() const { return edges; }

    /// The column that holds a cell of such a part.
    int reported_column(int cell) const;

  private:
    Point<2> station(const Point<2> &place) const;
    Point<2> place(const Point<2> &station) const;

    /// Makes the meshes for a degree, with the shock at this distance from each place.
    void make_meshes(int degree, const std::function<double(const Point<2> &)> &distance);

    /// Numbers the shock's unknowns, and interpolates a logarithm of the distance on each facet.
    void lay_shock(int degree, const std::function<double(int, const Point<dim> &)> &logarithm);
    void lay_lines();
    double log_distance(int facet, const Point<dim> &barycentric) const;

    LayerPlan numbers;
    StackGrid<dim> stacks;
    int least_geometry_degree;
    bool is_mirrored;
    std::pair<int, int> edges;

    Solution<dim> states;
    ShockMotion motion;
    Vector log_distances;

    /// The shock's unknowns on each facet.
    std::vector<Indices> facet_unknowns;

    Indices reported_cells;
    std::shared_ptr<const Mesh<dim>> reported_mesh;
    std::shared_ptr<const Mesh<dim>> mirrored_mesh;
  };

  /// The plan that ShockLayer::save() wrote, unless that belongs to another wall.
  bool is_plan_of(const WallCurve &wall, const Record &record);
} // namespace mdgice::internal
