#include <mdgice/geometry/frame.h>

#include <Eigen/Geometry>

namespace mdgice::internal
{
  Tensor<3> Frame::rotation() const
  {
    Tensor<3> result;
    result << axes, axes.col(0).cross(axes.col(1));
    return result;
  }

  std::vector<double> placed_position(const Vector &point, const Frame &frame)
  {
    Point<3> own = Point<3>::Zero();
    std::copy(point.begin(), point.end(), own.begin());
    const Point<3> position = frame.offset + frame.rotation() * own;
    return {position.data(), position.data() + (frame.is_tilted() ? 3 : point.size())};
  }
} // namespace mdgice::internal
