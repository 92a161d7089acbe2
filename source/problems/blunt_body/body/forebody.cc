#include <mdgice/geometry/point_sets.h>
#include <mdgice/mesh/polyline.h>
#include <mdgice/problems/blunt_body/body/forebody.h>

#include <Eigen/LU>

namespace mdgice::internal
{
  namespace
  {
    /// A junction that turns by less is smooth, within the digits of a table.
    constexpr double smooth_turn = 0.3 * degrees;

    /// The least length of a fillet over the body's half width. A slight kink gets a larger radius,
    /// and so no columns of its own. A concave one needs more, lest it start a shock at the wall.
    constexpr double least_convex_fillet = 0.015;
    constexpr double least_concave_fillet = 0.2;

    /// A bend is a shoulder if its radius is below a third of the half width, and it turns by more
    /// than 40 degrees. The flow overexpands there, and separates on the wall behind.
    constexpr double tight_radius_ratio = 1. / 3;
    constexpr double shoulder_turn = 40 * degrees;

    /// Over the half width: less is the scatter of a cylinder's points.
    constexpr double least_widening = 0.02;

    /// The outflow from a shoulder is supersonic once the normal is this far from the wind, and has
    /// turned this far on the shoulder.
    constexpr double outflow_angle = 75 * degrees;
    constexpr double outflow_turn = 30 * degrees;

    double turn_at(const WallCurve &wall, const int junction)
    {
      return wall.at(junction, wall.start(junction)).angle -
             wall.at(junction - 1, wall.start(junction)).angle;
    }

    /// The distance of a point from the line through the nose along x.
    double half_width(const WallCurve &wall, const Point<2> &point)
    {
      return std::abs(point[1] - wall.at(wall.nose(0)).point[1]);
    }

    bool is_tight(const WallCurve &wall, const Point<2> &point, const double curvature)
    {
      return curvature * tight_radius_ratio * half_width(wall, point) > 1;
    }

    /// Replaces a corner by the circle that touches both its sides. Newton's method finds the two
    /// points from which the normals meet at the circle's centre.
    Body rounded(const WallCurve &wall, const int junction, const double signed_radius)
    {
      Point<2> contacts = Point<2>::Constant(wall.start(junction));
      const auto centre = [&](const int side) -> Point<2>
      {
        const WallCurve::Station station = wall.at(junction - 1 + side, contacts[side]);
        return station.point - signed_radius * normal_at(station.angle);
      };
      const auto angle = [&](const int side)
      { return wall.at(junction - 1 + side, contacts[side]).angle; };
      const auto centre_slope = [&](const int side) -> Point<2>
      {
        return (1 - signed_radius * wall.curvature(junction - 1 + side, contacts[side])) *
               normal_at(angle(side) + pi / 2);
      };

      constexpr int n_steps = 30;
      for (int step = 0; step < n_steps; ++step)
      {
        Tensor<2> slopes;
        slopes << centre_slope(0), -centre_slope(1);
        contacts += slopes.inverse() * (centre(1) - centre(0));
        contacts[0] = std::clamp(contacts[0], wall.start(junction - 1), wall.start(junction));
        contacts[1] = std::clamp(contacts[1], wall.start(junction), wall.end(junction));
      }
      if (!contacts.allFinite())
        throw TangledWall(wall.at(junction, wall.start(junction)).point);
      Body body = {wall.part(0, contacts[0]), wall.body().axisymmetric};
      body.pieces.push_back(circular_piece(centre(0), signed_radius, angle(0), angle(1)));
      for (const Body::Piece &piece : wall.part(contacts[1], wall.length()))
        body.pieces.push_back(piece);
      return body;
    }

    /// Rounds the convex corners, or the concave ones.
    void round_corners(Forebody &forebody, const bool convex)
    {
      for (int junction = 1; junction < static_cast<int>(forebody.body.pieces.size()); ++junction)
      {
        const WallCurve wall(forebody.body);
        const double turn = turn_at(wall, junction);
        const double size = convex ? turn : -turn;
        if (size < smooth_turn)
          continue;
        const Point<2> corner = wall.at(junction, wall.start(junction)).point;
        const double room = std::min(wall.end(junction) - wall.start(junction),
                                     wall.start(junction) - wall.start(junction - 1));
        // The other end of each side may be a corner too.
        constexpr double fraction_of_side = 0.45;
        const double largest = fraction_of_side * room / std::tan(size / 2);
        const double wanted =
            std::max(corner_radius_ratio,
                     (convex ? least_convex_fillet : least_concave_fillet) / size) *
            std::max(half_width(wall, corner), corner_radius_ratio * room);
        // No circle touches a side that bends the same way more tightly than itself.
        const double sign = convex ? 1 : -1;
        const double bend = std::max({0., sign * wall.curvature(junction - 1, wall.start(junction)),
                                      sign * wall.curvature(junction, wall.start(junction))});
        const double radius = std::min({wanted, largest, 1 / (2 * bend)});
        forebody.body = rounded(wall, junction++, std::copysign(radius, turn));
        forebody.corners.push_back({corner, turn, radius, false});
      }
    }

    struct Sample
    {
      double arc_length;

      /// Of the normal from the wind.
      double angle;
      bool is_tight;
      double height;
    };

    /// One side of a body from the nose on. `sign` is 1 for that on which the arc length grows.
    std::vector<Sample> sample_side(const WallCurve &wall, const double angle_of_attack,
                                    const int sign)
    {
      const double nose = wall.nose(angle_of_attack);
      std::vector<Sample> samples;
      for (int piece = 0; piece < wall.n_pieces(); ++piece)
        for (const double arc_length : wall.places(piece))
          if (const WallCurve::Station station = wall.at(piece, arc_length);
              sign * (arc_length - nose) >= 0)
            samples.push_back({arc_length, sign * (station.angle + angle_of_attack),
                               is_tight(wall, station.point, wall.curvature(piece, arc_length)),
                               sign * station.point[1]});
      if (sign < 0)
        std::reverse(samples.begin(), samples.end());
      return samples;
    }

    /// The arc length at which the domain stops: on the side's first shoulder, or at its rear end.
    double end_of_domain(const WallCurve &wall, const double angle_of_attack, const int sign)
    {
      const std::vector<Sample> samples = sample_side(wall, angle_of_attack, sign);
      const auto on_bend = [](const Sample &sample) { return sample.is_tight; };
      for (auto last = samples.begin(); last != samples.end();)
      {
        const auto first = std::find_if(last, samples.end(), on_bend);
        last = std::find_if_not(first, samples.end(), on_bend);
        if (first == last || last[-1].angle - first->angle < shoulder_turn)
          continue;
        // What widens behind it is met by the flow, and counts in the loads.
        const double height =
            last[-1].height + least_widening * (last[-1].height - samples[0].height);
        if (std::any_of(last, samples.end(),
                        [&](const Sample &later) { return later.height > height; }))
          continue;
        const double angle = std::clamp(first->angle + outflow_turn, outflow_angle, pi / 2);
        const auto beyond =
            std::find_if(first, last, [&](const Sample &sample) { return sample.angle > angle; });
        if (beyond == first || first->angle > angle - blunt_angle)
          return first->arc_length;
        if (beyond != last)
          return beyond[-1].arc_length + (beyond->arc_length - beyond[-1].arc_length) *
                                             (angle - beyond[-1].angle) /
                                             (beyond->angle - beyond[-1].angle);
      }
      return sign > 0 ? wall.length() : 0;
    }

    void cut_at_shoulders(Forebody &forebody, const double angle_of_attack)
    {
      const WallCurve wall(forebody.body);
      const double from = wall.body().axisymmetric ? 0 : end_of_domain(wall, angle_of_attack, -1);
      const double to = end_of_domain(wall, angle_of_attack, 1);
      forebody.is_cut = from > 0 || to < wall.length();
      if (!forebody.is_cut)
        return;
      forebody.body.pieces = wall.part(from, to);

      // The corners that were cut off are of no interest.
      const auto is_behind = [&](const Forebody::Corner &corner)
      {
        const double reach = corner.radius / std::cos(corner.turn / 2);
        for (const Body::Piece &piece : forebody.body.pieces)
          for (const Point<2> &point : piece.points)
            if ((point - corner.position).norm() < reach)
              return false;
        return true;
      };
      std::vector<Forebody::Corner> &corners = forebody.corners;
      corners.erase(std::remove_if(corners.begin(), corners.end(), is_behind), corners.end());
    }

    /// Nothing sets the pressure of a subsonic outflow but the corner at which the body ends.
    void add_shoulder(Forebody &forebody, const ForebodyFlow &flow, const int sign)
    {
      const WallCurve wall(forebody.body);
      const double arc_length = sign > 0 ? wall.length() : 0;
      const WallCurve::Station end = wall.at(arc_length);
      const double angle = sign * (end.angle + flow.angle_of_attack);
      if (angle >= std::min(pi / 2 - flow.supersonic_slope, outflow_angle - blunt_angle))
        return;

      // A shoulder that the outline has begun goes on.
      const double curvature = wall.curvature(wall.piece_at(arc_length), arc_length);
      const double radius = is_tight(wall, end.point, curvature)
                                ? 1 / curvature
                                : corner_radius_ratio * half_width(wall, end.point);
      const double last = sign * outflow_angle - flow.angle_of_attack;
      std::vector<Body::Piece> &pieces = forebody.body.pieces;
      pieces.insert(sign > 0 ? pieces.end() : pieces.begin(),
                    circular_piece(end.point - radius * normal_at(end.angle), radius,
                                   std::min(end.angle, last), std::max(end.angle, last)));
      forebody.corners.push_back({end.point, outflow_angle - angle, radius, true});
    }

    /// A boundary layer may be as thick as a shoulder's radius, and then feels the outflow over
    /// many degrees. Elsewhere one column is enough.
    Body::Piece outflow_buffer(const WallCurve &wall, const int sign)
    {
      constexpr double turn_on_shoulder = 30 * degrees;
      constexpr double longest_turn = 15 * degrees;
      constexpr double length_fraction = 0.3;
      const double arc_length = sign > 0 ? wall.length() : 0;
      const WallCurve::Station end = wall.at(arc_length);
      const double curvature = wall.curvature(wall.piece_at(arc_length), arc_length);
      const double length = length_fraction * std::abs(arc_length - wall.nose(0));
      if (curvature * length < smooth_turn)
      {
        const Point<2> far = end.point + sign * length * normal_at(end.angle + pi / 2);
        return sign > 0 ? straight_piece(end.point, far) : straight_piece(far, end.point);
      }
      const double last = end.angle + sign * (is_tight(wall, end.point, curvature)
                                                  ? turn_on_shoulder
                                                  : std::min(longest_turn, curvature * length));
      return circular_piece(end.point - normal_at(end.angle) / curvature, 1 / curvature,
                            std::min(end.angle, last), std::max(end.angle, last));
    }

    std::optional<Forebody::Obstacle> find_unfit_nose(const WallCurve &wall)
    {
      using Kind = Forebody::Obstacle::Kind;
      if (const WallCurve::Station tip = wall.at(0);
          wall.body().starts_at_nose() && std::abs(tip.angle) > blunt_angle)
        return {{tip.angle > 0 ? Kind::pointed_nose : Kind::hollow_nose, tip.point, 2 * tip.angle}};
      for (int junction = 1; junction < wall.n_pieces(); ++junction)
      {
        const WallCurve::Station after = wall.at(junction, wall.start(junction));
        const double turn = turn_at(wall, junction);
        if (after.angle > blunt_angle && after.angle - turn < -blunt_angle)
          return {{Kind::pointed_nose, after.point, turn}};
      }
      return {};
    }

    std::optional<Forebody::Obstacle> find_separating_corner(const WallCurve &wall,
                                                             const ForebodyFlow &flow)
    {
      const double nose = wall.nose(flow.angle_of_attack);
      for (int junction = 1; junction < wall.n_pieces(); ++junction)
        if (const double turn = turn_at(wall, junction);
            - turn >
            std::max(smooth_turn, flow.separating_turn(std::abs(wall.start(junction) - nose))))
          return {{Forebody::Obstacle::Kind::separating_corner,
                   wall.at(junction, wall.start(junction)).point, turn}};
      return {};
    }
  } // namespace

  std::optional<Body> make_capsule(const std::optional<double> half_angle, const double base_radius,
                                   const double shoulder_radius)
  {
    const double centre_height = base_radius - shoulder_radius;
    if (centre_height <= 0 || (!half_angle && base_radius >= 1))
      return {};
    const double angle =
        half_angle ? pi / 2 - *half_angle : std::asin(centre_height / (1 - shoulder_radius));
    Body body = {{circular_piece(Point<2>::Zero(), 1, 0, angle)}, true};
    Point<2> junction = normal_at(angle);
    if (half_angle)
    {
      const double rise = centre_height + (shoulder_radius - 1) * std::sin(angle);
      if (rise <= 0 || *half_angle == 0)
        return {};
      junction += rise * Point<2>(std::tan(angle), 1);
      body.pieces.push_back(straight_piece(normal_at(angle), junction));
    }
    body.pieces.push_back(circular_piece(junction - shoulder_radius * normal_at(angle),
                                         shoulder_radius, angle, pi / 2));
    return body;
  }

  Forebody make_forebody(const Body &body, const ForebodyFlow &flow)
  {
    Forebody forebody = {body, {}, find_unfit_nose(WallCurve(body))};
    if (forebody.obstacle)
      return forebody;
    round_corners(forebody, true);
    cut_at_shoulders(forebody, flow.angle_of_attack);
    forebody.obstacle = find_separating_corner(WallCurve(forebody.body), flow);
    if (forebody.obstacle)
      return forebody;
    round_corners(forebody, false);
    add_shoulder(forebody, flow, 1);
    if (!body.axisymmetric)
      add_shoulder(forebody, flow, -1);
    return forebody;
  }

  Body with_runouts(const WallCurve &forebody)
  {
    Body body = forebody.body();
    body.pieces.push_back(outflow_buffer(forebody, 1));
    if (!body.axisymmetric)
      body.pieces.insert(body.pieces.begin(), outflow_buffer(forebody, -1));
    return body;
  }
} // namespace mdgice::internal
