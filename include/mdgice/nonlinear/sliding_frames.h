#pragma once

#include <mdgice/mesh/mesh.h>

namespace mdgice::internal
{
  /// The derivative of the boundary projection b(u). An increment gives each node's motion in the
  /// node's own frame, whose directions off the boundary are switched off.
  template <int dim>
  class SlidingFrames
  {
  public:
    SlidingFrames() = default;
    SlidingFrames(const Mesh<dim> &mesh, const Matrix &nodes, bool move_mesh, bool slide_on_walls);

    /// Both take a vector of all unknowns, which ends with the Euler vector.
    Vector to_motion(Vector increment) const;
    Vector to_increment_gradient(Vector gradient) const;

    /// Turns a Jacobian whose last columns are the coordinates of `nodes` to their frames.
    void transform(const Indices &nodes, Matrix &jacobian) const;

    /// Puts 1 on the diagonal of a cell's geometry block where a direction is switched off.
    void pin(const Indices &nodes, Eigen::Ref<Matrix> block) const;

  private:
    Eigen::Map<Matrix> euler_part(Vector &unknowns) const;

    std::vector<Tensor<dim>> frames;
  };
} // namespace mdgice::internal
