#include <mdgice/mesh/boundary_projection.h>
#include <mdgice/nonlinear/sliding_frames.h>

namespace mdgice::internal
{
  template <int dim>
  SlidingFrames<dim>::SlidingFrames(const Mesh<dim> &mesh, const Matrix &nodes,
                                    const bool move_mesh, const bool slide_on_walls)
      : frames(mesh.n_nodes(), Tensor<dim>::Zero())
  {
    for (int node = 0; move_mesh && node < mesh.n_nodes(); ++node)
      frames[node] = mesh.node_patches(node).empty()
                         ? Tensor<dim>::Identity()
                         : sliding_frame<dim>(mesh, node, nodes.row(node), slide_on_walls);
  }

  template <int dim>
  Eigen::Map<Matrix> SlidingFrames<dim>::euler_part(Vector &unknowns) const
  {
    const auto n_nodes = static_cast<Eigen::Index>(frames.size());
    return {unknowns.tail(dim * n_nodes).data(), n_nodes, dim};
  }

  template <int dim>
  Vector SlidingFrames<dim>::to_motion(Vector increment) const
  {
    Eigen::Map<Matrix> nodes = euler_part(increment);
    for (int node = 0; node < nodes.rows(); ++node)
      nodes.row(node) = frames[node] * Point<dim>(nodes.row(node));
    return increment;
  }

  template <int dim>
  Vector SlidingFrames<dim>::to_increment_gradient(Vector gradient) const
  {
    Eigen::Map<Matrix> nodes = euler_part(gradient);
    for (int node = 0; node < nodes.rows(); ++node)
      nodes.row(node) = frames[node].transpose() * Point<dim>(nodes.row(node));
    return gradient;
  }

  template <int dim>
  void SlidingFrames<dim>::transform(const Indices &nodes, Matrix &jacobian) const
  {
    const auto n = static_cast<Eigen::Index>(nodes.size());
    using Columns = Eigen::Matrix<double, Eigen::Dynamic, dim>;
    for (int local = 0; local < n && jacobian.rows() > 0; ++local)
      if (const Tensor<dim> &frame = frames[nodes[local]]; frame != Tensor<dim>::Identity())
      {
        Eigen::Map<Columns, 0, Eigen::OuterStride<>> columns(
            &jacobian(0, jacobian.cols() - dim * n + local), jacobian.rows(), dim,
            Eigen::OuterStride<>(n * jacobian.rows()));
        columns = Columns(columns.lazyProduct(frame));
      }
  }

  template <int dim>
  void SlidingFrames<dim>::pin(const Indices &nodes, Eigen::Ref<Matrix> block) const
  {
    const auto n = static_cast<Eigen::Index>(nodes.size());
    for (int local = 0; local < n; ++local)
      for (int d = 0; d < dim; ++d)
        if (frames[nodes[local]].col(d).isZero())
          block(d * n + local, d * n + local) = 1;
  }

  template class SlidingFrames<2>;
  template class SlidingFrames<3>;
} // namespace mdgice::internal
