// What a fitted shock's grid stands on: forebodies, columns and rings.
#include "galerkin/layers.h"

#include <mdgice/base/errors.h>
#include <mdgice/problems/blunt_body/body/forebody.h>
#include <mdgice/problems/blunt_body/grid/ring_grid.h>

#include <gtest/gtest.h>

namespace mdgice::internal::test
{
  namespace
  {
    constexpr double degrees = pi / 180;

    Forebody forebody_of(const Body &body)
    {
      return make_forebody(body,
                           {0, 35 * degrees, [](double /*distance*/) { return 10 * degrees; }});
    }

    Body outline(const std::vector<Point<2>> &corners)
    {
      Body body = {{}, true};
      for (std::size_t index = 1; index < corners.size(); ++index)
        body.pieces.push_back(straight_piece(corners[index - 1], corners[index]));
      return body;
    }
  } // namespace

  TEST(GridLines, EndAtKinksAndAreShortBesideThem)
  {
    const GridLines grid_lines =
        make_grid_lines(*hemisphere().wall, 0, 1, 0.3, {0.6, 0.61, -0.6, 9});
    for (const double kink : {0.6, 0.61})
    {
      const int edge = grid_lines.edge_at(kink);
      EXPECT_EQ(grid_lines.arc_lengths[edge], kink);
      EXPECT_LT(grid_lines.arc_lengths[edge + 1] - grid_lines.arc_lengths[edge - 1], 0.002);
    }
    EXPECT_TRUE(std::is_sorted(grid_lines.arc_lengths.begin(), grid_lines.arc_lengths.end()));
  }

  TEST(RingGrid, LocatesItsOwnPlaces)
  {
    for (const bool is_closed : {false, true})
    {
      const RingGrid rings({6, 7, 7}, is_closed ? 2 * pi : pi, is_closed);
      for (int triangle = 0; triangle < static_cast<int>(rings.triangles().size()); ++triangle)
      {
        Point<3> weights = noise(3, triangle).array() + 1.1;
        weights /= weights.sum();
        const auto [found, barycentric] = rings.locate(rings.place(triangle, weights));
        EXPECT_EQ(found, triangle);
        EXPECT_LT((barycentric - weights).norm(), 1e-9);
      }
    }
  }

  TEST(Forebody, RoundsASquareCornerAndEndsOnIt)
  {
    const Forebody forebody = forebody_of(outline({{0, 0}, {0, 2}, {3, 2}}));
    ASSERT_EQ(forebody.corners.size(), 1U);
    EXPECT_NEAR(forebody.corners[0].radius, 2 * corner_radius_ratio, 1e-12);
    EXPECT_TRUE(forebody.is_cut);
    const WallCurve wall(forebody.body);
    EXPECT_NEAR(wall.at(wall.length()).angle, 75 * degrees, 1e-3);
  }

  TEST(Forebody, StaysInOnePieceWhereASlightKinkFollowsAnArc)
  {
    for (const double kink : {-0.5 * degrees, 0.5 * degrees})
    {
      Body body = {{circular_piece(Point<2>::Zero(), 1, 0, 80 * degrees)}, true};
      const auto go_straight = [&](const double angle)
      {
        const Point<2> start = body.pieces.back().points.back();
        body.pieces.push_back(straight_piece(start, start + 8 * normal_at(angle + pi / 2)));
      };
      go_straight(80 * degrees + kink);
      const Point<2> centre = body.pieces.back().points.back() + 3 * normal_at(80 * degrees);
      body.pieces.push_back(circular_piece(centre, -3, 80 * degrees, 60 * degrees));
      go_straight(60 * degrees + kink);

      const std::vector<Body::Piece> pieces = forebody_of(body).body.pieces;
      ASSERT_GT(pieces.size(), body.pieces.size());
      for (std::size_t joint = 1; joint < pieces.size(); ++joint)
        EXPECT_LT((pieces[joint].points.front() - pieces[joint - 1].points.back()).norm(), 1e-4);
    }
  }

  TEST(Forebody, RefusesAPieceOfNoLength)
  {
    Body body = outline({{0, 0}, {0, 1}});
    body.pieces[0].points.assign(2, Point<2>::Zero());
    EXPECT_THROW(forebody_of(body), InputError);
  }

  TEST(Forebody, WithASpikeForANoseGetsNoGrid)
  {
    EXPECT_THROW(make_grid_lines(WallCurve(outline({{0, 0}, {3, 1}})), 0, 1, 1), TangledWall);
  }

  TEST(Forebody, NamesWhatItCannotSolve)
  {
    using Kind = Forebody::Obstacle::Kind;
    EXPECT_EQ(forebody_of(outline({{0, 0}, {3, 1}})).obstacle.value().kind, Kind::pointed_nose);
    EXPECT_EQ(forebody_of(outline({{0.5, 0}, {0, 1}, {2, 2}})).obstacle.value().kind,
              Kind::hollow_nose);
    Body flared = outline({{0, 1}, {3, 1}, {4, 2}});
    flared.pieces.insert(flared.pieces.begin(), circular_piece(Point<2>::Zero(), 1, 0, pi / 2));
    const Forebody::Obstacle obstacle = forebody_of(flared).obstacle.value();
    EXPECT_EQ(obstacle.kind, Kind::separating_corner);
    EXPECT_LT((obstacle.position - Point<2>(3, 1)).norm(), 1e-9);
  }
} // namespace mdgice::internal::test
