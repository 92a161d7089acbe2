#include <mdgice/base/errors.h>
#include <mdgice/physics/wall/wall_table.h>

#include <gmock/gmock.h>

namespace mdgice::internal
{
  namespace
  {
    /// The front half of the unit circle, as four faces in no order.
    Domain<2> round_nose()
    {
      Domain<2> domain;
      for (int vertex = 0; vertex < 5; ++vertex)
        domain.vertices.emplace_back(-std::sin(vertex * pi / 4), std::cos(vertex * pi / 4));
      domain.patches.push_back({"wall",
                                BoundaryKind::wall,
                                make_ellipsoid<2>({0, 0}, {1, 1}),
                                {{{2, 1}}, {{3, 4}}, {{0, 1}}, {{2, 3}}}});
      return domain;
    }
  } // namespace

  TEST(WallTemperature, FollowsTheArcLengthOnEitherSide)
  {
    const WallOutline outline(round_nose(), {1, 0});
    const WallTable table("s [mm], T [C]\n-400, 126.85\n0, 226.85\n400, 726.85", "f");
    const WallVariation plane = vary_along(outline, false, table.scaled(0.2, table.at_nose()));
    const double angle = 1;
    const WallValue upper = plane({{-std::cos(angle), std::sin(angle), 7}});
    EXPECT_NEAR(upper.value, 750. / 500, 1e-3);
    EXPECT_NEAR(upper.gradient[1], 0.5 * std::cos(angle), 1e-2);
    EXPECT_NEAR(plane({{-std::cos(angle), -std::sin(angle), 0}}).value, 450. / 500, 1e-3);

    const WallValue revolved = vary_along(outline, true, table.scaled(0.2, table.at_nose()))(
        {{-std::cos(angle), 0, -std::sin(angle)}});
    EXPECT_EQ(revolved.value, upper.value);
    EXPECT_EQ(revolved.gradient[2], -upper.gradient[1]);
  }

  TEST(WallTemperature, RoundsAKinkSmoothlyAndSlightly)
  {
    const WallTable table("0 300\n1 300\n1.1 1300\n2 1300\n", "f");
    EXPECT_NEAR(table.at(1)[0], 300, 13);
    EXPECT_THAT(table.at(0.99), testing::ElementsAre(300, 0));
    constexpr double step = 1e-7;
    for (const double place : Vector(Vector::LinSpaced(1000, 0.99, 1.11)))
      ASSERT_NEAR(table.at(place)[1],
                  (table.at(place + step)[0] - table.at(place - step)[0]) / (2 * step), 1);
  }

  TEST(WallTemperature, HasKinksOnlyWhereACubicWouldMissIt)
  {
    EXPECT_THAT(WallTable("0 300\n1 300\n1.01 900\n2 900\n", "f").kinks(0.5, 3),
                testing::UnorderedElementsAre(1, -1, 1.01, -1.01));
    std::string smooth;
    for (const double place : Vector(Vector::LinSpaced(51, 0, 2)))
      smooth += std::to_string(place) + ' ' + std::to_string(900 + 500 * std::cos(place)) + '\n';
    EXPECT_THAT(WallTable(smooth + "3 692\n", "f").kinks(0.5, 12), testing::IsEmpty());
  }

  TEST(WallTemperature, ATableFromTheNoseOnHoldsForBothSides)
  {
    const WallTable table("0 1000\n2 600\n", "f");
    EXPECT_THAT(table.at(-0.5), testing::ElementsAre(900, 200));
    EXPECT_THAT(table.at(3), testing::ElementsAre(600, 0));
    for (const char *text : {"0 1000\n0 900", "0 25\n1 20", "angle, T\n0, 1000\n45, 900"})
      EXPECT_THROW(WallTable(text, "f"), InputError) << text;
  }
} // namespace mdgice::internal
