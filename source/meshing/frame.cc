#include <mdgice/meshing/frame.h>

#include <Eigen/Geometry>

namespace mdgice::internal
{
  Tensor<3> Frame::rotation() const
  {
    Tensor<3> result;
    result << axes, axes.col(0).cross(axes.col(1));
    return result;
  }
} // namespace mdgice::internal
