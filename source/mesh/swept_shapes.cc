#include <mdgice/mesh/swept_shapes.h>

namespace mdgice::internal
{
  namespace
  {
    Point<3> in_space(const Point<2> &point)
    {
      return {point[0], point[1], 0};
    }

    class SweptShape : public Shape<3>
    {
    public:
      SweptShape(ShapePointer<2> curve, const bool revolves)
          : curve(std::move(curve))
          , revolves(revolves)
      {
      }

      Foot project(const Point<3> &point) const override
      {
        if (!revolves)
        {
          const auto foot = curve->project(point.head<2>());
          return {{foot.point[0], foot.point[1], point[2]}, in_space(foot.normal)};
        }
        const double angle = std::atan2(point[2], point[1]);
        const auto foot = curve->project({point[0], point.tail<2>().norm()});
        return {revolve(foot.point, angle), revolve(foot.normal, angle)};
      }

      std::string type() const override
      {
        return (revolves ? "revolved " : "extruded ") + curve->type();
      }

      std::vector<double> coefficients() const override { return curve->coefficients(); }

    private:
      ShapePointer<2> curve;
      bool revolves;
    };
  } // namespace

  Point<3> revolve(const Point<2> &point, const double angle)
  {
    return {point[0], point[1] * std::cos(angle), point[1] * std::sin(angle)};
  }

  ShapePointer<3> make_swept_shape(const ShapePointer<2> &curve, const bool revolves)
  {
    constexpr double round_off = 1e-12;
    if (curve->type() == "plane")
      if (const auto foot = curve->project(Point<2>::Zero());
          !revolves || std::abs(foot.normal[1]) < round_off)
        return make_plane(in_space(foot.point), in_space(foot.normal));
    return std::make_shared<SweptShape>(curve, revolves);
  }
} // namespace mdgice::internal
