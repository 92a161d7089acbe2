#include "mesh/support.h"

#include <mdgice/problems/blunt_body/body/file_body.h>

#include <iomanip>
#include <random>

namespace mdgice::internal
{
  namespace
  {
    using ::testing::AllOf;
    using ::testing::ElementsAre;
    using ::testing::HasSubstr;

    /// An arc of a radius that turns by an `amount` in degrees, or a line of that length.
    struct Link
    {
      double radius;
      double amount;
      int n_steps;
    };

    /// Half a body from its nose at the origin. Each link is tangent to the one before.
    Polyline half_body(const std::vector<Link> &links)
    {
      Polyline points = {{0, 0}};
      double heading = pi / 2;
      for (const auto &[radius, amount, n_steps] : links)
        for (int step = 0; step < n_steps; ++step)
        {
          const double turn = radius == 0 ? 0 : amount * pi / 180 / n_steps;
          const double chord = radius == 0 ? amount / n_steps : 2 * radius * std::sin(turn / 2);
          points.emplace_back(points.back() + chord * Point<2>(std::cos(heading - turn / 2),
                                                               std::sin(heading - turn / 2)));
          heading -= turn;
        }
      return points;
    }

    std::string rows_of(const Polyline &points, const int decimals = 6, const char separator = ',')
    {
      std::ostringstream text;
      text << std::fixed << std::setprecision(decimals);
      for (const Point<2> &point : points)
        text << point[0] << separator << point[1] << '\n';
      return text.str();
    }

    Polyline mapped(Polyline points, const Tensor<2> &map)
    {
      for (Point<2> &point : points)
        point = map * point;
      return points;
    }

    Polyline scattered(Polyline points, const double deviation, const unsigned seed)
    {
      std::mt19937 random(seed);
      std::normal_distribution<double> noise(0, deviation);
      for (Point<2> &point : points)
        for (double &coordinate : point)
          coordinate += noise(random);
      return points;
    }

    PointTable table_of(const std::string &text)
    {
      return read_point_table(Scratch().write("body.csv", text));
    }

    FileBody body_of(const std::string &text, const bool axisymmetric = true,
                     const std::optional<double> radius = {})
    {
      return body_of_table(table_of(text), {axisymmetric, radius}, Point<3>::UnitX());
    }

    /// The radius of each piece in nose radii: 0 for a line, and -1 for a spline.
    std::vector<double> radii_of(const FileBody &body)
    {
      std::vector<double> radii;
      for (const Body::Piece &piece : body.body.pieces)
        radii.push_back(piece.shape->type() == "ellipsoid" ? piece.shape->coefficients()[2]
                        : piece.shape->type() == "plane"   ? 0
                                                           : -1);
      return radii;
    }

    auto are_near(const std::vector<double> &values, const double error)
    {
      return ::testing::Pointwise(::testing::DoubleNear(error), values);
    }

    const Polyline sphere = half_body({{25, 90, 12}});
    const Tensor<2> swap = (Tensor<2>() << 0, 1, 1, 0).finished();

    void expect_sphere(const std::string &heading, const std::string &rows, const std::string &unit,
                       const bool is_revolved = true)
    {
      SCOPED_TRACE(heading);
      const PointTable table = table_of(heading + "\n" + rows);
      EXPECT_EQ(table.unit, unit);
      EXPECT_EQ(table.is_revolved, is_revolved);
      EXPECT_LT((table.points[4] - sphere[4]).norm(), 1e-4);
    }

    TEST(Table, UnitsAreReadAsTheyAreTyped)
    {
      for (const std::string heading :
           {"x [mm],r [mm]", "Axial (mm),Radius (mm)", "x [millimetres], R [Millimeters]",
            "x_mm,r_mm", "x/mm,r/mm", "x in mm,r in mm", "x,r\nmm,mm", "x,r\n[mm],[mm]", "z,r (mm)",
            "x,r,mm", "xmm,rmm", "x\uFF08mm\uFF09,r\uFF08mm\uFF09", "Units: mm\nx,r",
            "\"Distance from nose, mm\",\"Local radius, mm\"",
            "Probe 3 (steel), all dimensions in mm\n\n,\nx,r", "# x (mm), r (mm)\r"})
        expect_sphere(heading, rows_of(sphere), "mm");
      for (const std::string heading :
           {"x [in] r [in]", "x (inches)\tr (inches)", "Axial position (in.) Radius (in.)",
            "VARIABLES = \"x, in\" \"r, in\"\nZONE T=\"wall\"", "x r\nin in"})
        expect_sphere(heading, rows_of(sphere, 6, ' '), "in");
      for (const std::string heading : {"x,y (ft)", "A [feet],B [feet]", "ft,ft", "x,z\n(ft),(ft)"})
        expect_sphere(heading, rows_of(sphere), "ft", false);
      for (const std::string heading :
           {"x,y", "Nose of R = 25 mm\nx,y", "x_upper,y_upper", "A test in air"})
        expect_sphere(heading, rows_of(sphere), "", false);
    }

    TEST(Table, ColumnsGoByTheirNames)
    {
      for (const std::string heading : {"r [mm],z [mm]", "Radius,Axial\nmm,mm", "r,y (mm)"})
        expect_sphere(heading, rows_of(mapped(sphere, swap)), "mm");
      expect_sphere("x [cm],r [mm]", rows_of(mapped(sphere, Point<2>(0.1, 1).asDiagonal())), "mm");
      expect_sphere("x [mm],Diameter [mm]", rows_of(mapped(sphere, Point<2>(1, 2).asDiagonal())),
                    "mm");
      expect_sphere("x [\u00B5m],r [microns]", rows_of(mapped(sphere, 1e6 * Tensor<2>::Identity())),
                    "m");
      EXPECT_EQ(table_of("x,y,z\n0,5,0\n1,5,2\n").points[1], Point<2>(1, 2));
    }

    TEST(Table, AUnitThatIsNotUnderstoodIsRefused)
    {
      for (const std::string heading :
           {"x [furlong],r [furlong]", "x (px),y (px)", "x_px,y_px", "x,r\nell,ell",
            "x [0.1 mm],r [0.1 mm]", "x,r\nmm,ell", "x,r\nlong ell,mm", "Units: ells\nx,r",
            "x in ells,r in ells"})
        EXPECT_THAT(refusal([&] { table_of(heading + "\n" + rows_of(sphere)); }),
                    AllOf(HasSubstr("body.csv, line"), HasSubstr("is not a known unit")))
            << heading;
    }

    TEST(Table, ATitleGivesOnlyTheUnitOfTheBody)
    {
      for (const std::string title : {"Nose profile, mm", "Units: mm\nSpeeds in m/s",
                                      "1 unit = 1 mm", "Units: mm\nAltitude in km",
                                      "Units: mm\nAltitude in ft", "Units: mm\nRun in 8-ft tunnel"})
        expect_sphere(title + "\nx,r", rows_of(sphere), "mm");
      for (const std::string title :
           {"Tested in 20-Inch Mach 6 tunnel", "Speeds in ft/s", "Smith, M"})
        expect_sphere(title + "\nx,r", rows_of(sphere), "");
      EXPECT_THAT(refusal([] { table_of("Units: mm\nDrawn in inches\nx,r\n" + rows_of(sphere)); }),
                  HasSubstr("in both"));
      expect_sphere("Units: mm\nAltitude in ft\nx (cm),r (cm)", rows_of(sphere), "cm");
      for (const std::string title : {"Units: 0.001 m", "1 unit = 10 mm"})
        EXPECT_THAT(refusal([&] { table_of(title + "\nx,r\n" + rows_of(sphere)); }),
                    HasSubstr("is not a known unit"))
            << title;
    }

    TEST(Table, DIsADiameter)
    {
      for (const std::string heading : {"x (mm),D (mm)", "x_mm,d_mm", "x,OD\nmm,mm"})
        expect_sphere(heading, rows_of(mapped(sphere, Point<2>(1, 2).asDiagonal())), "mm");
      expect_sphere("x coordinates, 2-D", rows_of(sphere), "", false);
    }

    TEST(Table, ColumnsOfNamesAndRemarksArePassedOver)
    {
      for (const std::string text :
           {"x,r,note\n0,0,nose tip\n1,2,\n3,4,\n", "r,z,note\n0,0,\n2,1,\n4,3,\n",
            "x\tr\tnote\n0\t0\tnose\n1\t2\t\n3\t4\t\n",
            "name,x,r\nPoint 1,0,0\nPoint 2,1,2\nPoint 3,3,4\n"})
        EXPECT_EQ(table_of(text).points, (Polyline{{0, 0}, {1, 2}, {3, 4}})) << text;
      EXPECT_THAT(refusal([] { table_of("n,x,r\n1,0,0\n2,1,\n3,3,4\n"); }), HasSubstr("line 3"));
    }

    TEST(Table, AHalfSectionMayBeClosedAlongTheAxis)
    {
      Polyline loop = sphere;
      loop.insert(loop.end(), {{60, 25}, {60, 0}, {30, 0}});
      for (std::size_t start = 0; start < 2 * loop.size(); ++start)
      {
        std::rotate(loop.begin(), loop.begin() + 1, loop.end());
        if (start == loop.size())
          std::reverse(loop.begin(), loop.end());
        const FileBody body = body_of(rows_of(loop) + rows_of({loop[0]}));
        EXPECT_NEAR(body.nose_radius(), 25, 1e-5) << start;
        EXPECT_THAT(radii_of(body), are_near({1, 0}, 1e-5)) << start;
      }
    }

    TEST(Table, RatiosTakeTheirSizeFromTheNoseRadius)
    {
      const std::string text = "x/D,r/D\n" + rows_of(half_body({{0.5, 90, 12}}));
      EXPECT_THAT(refusal([&] { body_of(text); }), HasSubstr("Set Geometry/Nose radius"));
      const FileBody body = body_of(text, true, 0.03);
      EXPECT_DOUBLE_EQ(body.nose_radius(), 0.03);
      EXPECT_THAT(radii_of(body), are_near({1}, 1e-5));
      EXPECT_THAT(refusal([] { table_of("x/L,r/R\n0,0\n1,1\n"); }), HasSubstr("same length"));
    }

    TEST(Table, AHalfOutlineMayHaveItsNoseAtTheFarEnd)
    {
      const FileBody body =
          body_of("r,z\n" + rows_of(mapped(sphere, swap * Point<2>(-1, 1).asDiagonal())));
      EXPECT_NEAR(body.nose_radius(), 25, 1e-5);
      EXPECT_LT((body.frame.in_file(body.origin) - Point<3>(-25, 0, 0)).norm(), 1e-5);
      EXPECT_THAT(body.warnings, ElementsAre(HasSubstr("turned round")));
    }

    TEST(Table, AFewRowsGiveACapsuleItsArcsAndLines)
    {
      for (const int decimals : {4, 6})
        for (const auto &[nose, shoulder] : {std::pair(3, 3), {3, 4}, {6, 3}, {12, 8}})
        {
          SCOPED_TRACE(std::to_string(nose) + ", " + std::to_string(shoulder) + ", " +
                       std::to_string(decimals));
          const double error = 30 * std::pow(10., -decimals);
          const FileBody cone = body_of(
              rows_of(half_body({{1, 20, nose}, {0, 1.67, 1}, {0.1, 70, shoulder}}), decimals));
          EXPECT_NEAR(cone.nose_radius(), 1, error);
          EXPECT_THAT(radii_of(cone), are_near({1, 0, 0.1}, error));
          EXPECT_THAT(cone.warnings, ElementsAre());
          const Polyline segment = half_body({{1, 20, nose}, {0.03, 70, shoulder}, {0, 0.1, 1}});
          EXPECT_THAT(radii_of(body_of(rows_of(segment, decimals))), are_near({1, 0.03, 0}, error));
          const FileBody flat = body_of(
              rows_of(half_body({{0, 0.8, 1}, {0.2, 90, shoulder}, {0, 2, 1}}), decimals), true, 1);
          EXPECT_THAT(radii_of(flat), are_near({0, 0.2, 0}, error));
        }
    }

    TEST(Table, DigitisedPointsAreSmoothedToTheirNoise)
    {
      for (const unsigned seed : {1U, 2U, 3U})
      {
        const Polyline upper = half_body({{1, 80, 10}});
        Polyline whole = mapped({upper.rbegin(), upper.rend() - 1}, Point<2>(1, -1).asDiagonal());
        whole.insert(whole.end(), upper.begin(), upper.end());
        const FileBody cylinder = body_of(rows_of(scattered(whole, 0.005, seed)), false);
        EXPECT_NEAR(cylinder.nose_radius(), 1, 0.01);
        EXPECT_THAT(cylinder.warnings, ElementsAre(HasSubstr("standard deviation of 0.00")));
        EXPECT_NEAR(body_of(rows_of(scattered(whole, 0.005, seed))).nose_radius(), 1, 0.02);

        const FileBody cone =
            body_of(rows_of(scattered(half_body({{1, 75, 20}, {0, 4, 20}}), 0.003, seed)));
        EXPECT_NEAR(cone.nose_radius(), 1, 0.02);
        EXPECT_THAT(radii_of(cone), are_near({1, 0}, 1e-6));

        // Half an ellipse with the semi-axes 2 and 1 has a nose radius of 1/2.
        const Polyline ellipse = mapped(half_body({{1, 90, 40}}), Point<2>(2, 1).asDiagonal());
        EXPECT_NEAR(body_of(rows_of(scattered(ellipse, 0.002, seed))).nose_radius(), 0.5, 0.01);
      }
      // Points closer together than their noise are in no order.
      EXPECT_NEAR(body_of(rows_of(scattered(half_body({{1, 90, 2000}}), 0.003, 4))).nose_radius(),
                  1, 0.005);
    }

    /// Equally spaced points of a polygon.
    Polyline resampled(const Polyline &polygon, const double spacing)
    {
      Polyline points;
      double distance = 0;
      for (int side = 0; side + 1 < static_cast<int>(polygon.size()); ++side)
      {
        const double length = step_length(polygon, side);
        for (; distance < length; distance += spacing)
          points.emplace_back(polygon[side] +
                              distance / length * (polygon[side + 1] - polygon[side]));
        distance -= length;
      }
      return points;
    }

    TEST(Table, PointsOfAPolygonGiveTheDesignThatItStoodFor)
    {
      for (const int n_sides : {45, 200})
      {
        const Polyline polygon = half_body({{1, 75, n_sides}, {0, 1, 1}});
        const FileBody cone = body_of(rows_of(resampled(polygon, 0.0197), 12));
        EXPECT_NEAR(cone.nose_radius(), 1, 1e-3);
        EXPECT_THAT(radii_of(cone), are_near({1, 0}, 1e-6));
      }
      Polyline parabola;
      for (int step = 0; step <= 60; ++step)
        parabola.emplace_back(std::pow(step / 60., 2) / 2, step / 60.);
      EXPECT_THAT(radii_of(body_of(rows_of(parabola, 12))), ElementsAre(-1));
      EXPECT_THAT(body_of(rows_of(parabola, 12)).warnings, ElementsAre());

      // A bump of 0.3% on the nose is part of the body.
      for (Point<2> &point : parabola)
        point[0] += 0.003 * (1 - std::exp(-std::pow(point[1] / 0.1, 2)));
      EXPECT_NEAR(body_of(rows_of(parabola, 12)).nose_radius(), 1 / 1.6, 0.005);
    }

    TEST(Table, ExactCornersAreNotTakenForNoise)
    {
      Polyline stepped = half_body({{1, 90, 6}});
      for (const Point<2> &step :
           Polyline{{1, 0}, {1, 0.2}, {1, 0}, {1, 0.2}, {1, 0}, {1, 0.2}, {1, 0}})
        stepped.emplace_back(stepped.back() + step);
      EXPECT_THAT(body_of(rows_of(stepped)).warnings, ElementsAre());
    }
  } // namespace
} // namespace mdgice::internal
