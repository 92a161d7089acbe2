#include "mesh/support.h"

#include <mdgice/geometry/curve_fit.h>
#include <mdgice/geometry/shape_fit.h>
#include <mdgice/problems/blunt_body/body/file_body.h>

#include <iomanip>
#include <random>

namespace mdgice::internal
{
  namespace
  {
    using ::testing::AllOf;
    using ::testing::HasSubstr;
    using Curve = std::function<Point<2>(double)>;

    Point<2> circle(const double angle)
    {
      return {-std::cos(angle), std::sin(angle)};
    }

    Point<2> parabola(const double y)
    {
      return {y * y / 2, y};
    }

    Point<2> egg(const double angle)
    {
      return (1 + 0.15 * std::cos(2 * angle) + 0.05 * std::sin(3 * angle)) * circle(angle);
    }

    /// By arc length: the unit circle and its tangents at 15 degrees.
    constexpr double joint = 75 * pi / 180;
    Point<2> sphere_cone(const double length)
    {
      const double angle = std::clamp(length, -joint, joint);
      return circle(angle) + (length - angle) * Point<2>(std::sin(angle), std::cos(angle));
    }

    /// Points at n steps, shifted at random by up to `jitter` steps and rounded to `decimals`.
    Polyline sample(const Curve &curve, const double from, const double to, const int n,
                    const int decimals = 15, const double jitter = 0)
    {
      std::mt19937 random(n);
      std::uniform_real_distribution<double> shift(-jitter, jitter);
      const double scale = std::pow(10., decimals);
      Polyline points;
      for (int i = 0; i <= n; ++i)
      {
        const double step = i == 0 || i == n ? i : i + shift(random);
        points.emplace_back((scale * curve(from + (to - from) * step / n)).array().round() / scale);
      }
      return points;
    }

    /// Every `stride`-th point is a vertex.
    struct Boundary : Outline
    {
      int stride;

      int n_faces() const { return static_cast<int>(points.size() - 1) / stride; }
      Point<2> vertex(const int v) const { return points[std::size_t(v) * stride]; }
    };

    Boundary outline_of(const Polyline &points, const int stride = 1)
    {
      Rounding rounding;
      for (const Point<2> &point : points)
        rounding.observe(point);
      return {{points, rounding.step(points)}, stride};
    }

    /// The faces from vertex `first` to vertex `last`, which share a shape.
    struct Arc
    {
      int first;
      int last;
      ShapePointer<2> shape;
    };

    std::vector<Arc> recover_arcs(const Boundary &boundary)
    {
      std::vector<Arc> arcs;
      int face = 0;
      for (const ShapePointer<2> &shape : shapes_of_faces(boundary, boundary.stride))
      {
        if (arcs.empty() || shape != arcs.back().shape)
          arcs.push_back({face, face, shape});
        arcs.back().last = ++face;
      }
      if (arcs.size() > 1 && arcs[0].shape == arcs.back().shape)
      {
        arcs.back().last += arcs[0].last;
        arcs.erase(arcs.begin());
      }
      return arcs;
    }

    /// Such as "plane ellipsoid plane".
    template <typename Arcs>
    std::string types(const Arcs &arcs)
    {
      std::string text;
      for (const auto &arc : arcs)
        text += (text.empty() ? "" : " ") + arc.shape->type();
      return text;
    }

    /// The largest error in the curvature of a shape, along a part of the true curve.
    double curvature_error(const Shape<2> &shape, const Curve &curve, const double from,
                           const double to)
    {
      double error = 0;
      for (int i = 0; i <= 200; ++i)
      {
        Polyline exact;
        Polyline found;
        for (const double offset : {-1e-3, 0., 1e-3})
        {
          exact.push_back(curve(from + 2e-3 + (to - from - 4e-3) * i / 200 + offset));
          found.push_back(shape.project(exact.back()).point);
        }
        error = std::max(error, std::abs(curvature(found, 1) - curvature(exact, 1)));
      }
      return error;
    }

    TEST(Outline, ACoarseCircleComesBackAsACircle)
    {
      for (const int n : {3, 4, 5, 8, 40, 400})
        for (const int decimals : {4, 6, 15})
        {
          const auto arcs = recover_arcs(
              outline_of(sample(circle, -pi / 2, pi / 2, n, decimals, n > 4 ? 0.1 : 0)));
          ASSERT_EQ(types(arcs), "ellipsoid") << n << " faces, " << decimals << " decimals";
          EXPECT_LT(curvature_error(*arcs[0].shape, circle, -1.5, 1.5),
                    1e-8 + std::pow(10., -decimals));
        }
      EXPECT_EQ(types(recover_arcs(outline_of(sample(circle, 0, 2 * pi, 8)))), "ellipsoid");
    }

    TEST(Outline, AnEllipseIsRecognised)
    {
      const Curve ellipse = [](const double t)
      { return Point<2>(7 - 3 * std::cos(t), 6 * std::sin(t) - 2); };
      const auto arcs = recover_arcs(outline_of(sample(ellipse, -pi / 2, pi / 2, 9, 6, 0.3)));
      ASSERT_EQ(types(arcs), "ellipsoid");
      EXPECT_THAT(arcs[0].shape->coefficients(),
                  ::testing::Pointwise(::testing::DoubleNear(1e-4), {7., -2., 3., 6.}));
    }

    TEST(Outline, ASphereConeDoesNotRing)
    {
      for (const int n : {31, 48, 77, 160, 1000})
        for (const int decimals : {4, 6, 15})
        {
          SCOPED_TRACE(std::to_string(n) + " faces, " + std::to_string(decimals) + " decimals");
          const Boundary outline = outline_of(sample(sphere_cone, -5, 5, n, decimals, 0.2));
          const std::vector<Arc> arcs = recover_arcs(outline);
          // Only a face that holds a joint may be a spline.
          std::vector<Arc> exact;
          for (const Arc &arc : arcs)
            if (arc.shape->type() != "spline" || arc.last > arc.first + 1)
              exact.push_back(arc);
          ASSERT_EQ(types(exact), "plane ellipsoid plane");
          EXPECT_LT(curvature_error(*exact[1].shape, circle, -1.2, 1.2),
                    1e-7 + std::pow(10., -decimals));
          for (std::size_t i = 1; i < arcs.size(); ++i)
          {
            const Point<2> &vertex = outline.vertex(arcs[i].first);
            EXPECT_LT(std::abs(cross(arcs[i - 1].shape->project(vertex).normal,
                                     arcs[i].shape->project(vertex).normal)),
                      decimals == 4 ? 0.02 : 0.003);
          }
        }
    }

    TEST(Outline, ASplineHasTheCurvatureOfItsCurve)
    {
      for (const auto &[n, decimals, stride, bound] :
           {std::tuple(16, 15, 1, 0.03), std::tuple(40, 15, 1, 1e-3), std::tuple(40, 15, 4, 1e-3),
            std::tuple(40, 6, 1, 2e-3), std::tuple(400, 4, 1, 0.02), std::tuple(5000, 5, 1, 5e-3)})
      {
        SCOPED_TRACE(std::to_string(n) + " steps, " + std::to_string(decimals) + " decimals");
        const auto open =
            recover_arcs(outline_of(sample(parabola, -2, 2.3, n, decimals, 0.2), stride));
        ASSERT_EQ(types(open), "spline");
        EXPECT_LT(curvature_error(*open[0].shape, parabola, -2, 2.3), bound);

        const auto closed =
            recover_arcs(outline_of(sample(egg, 0, 2 * pi, 2 * n, decimals, 0.2), stride));
        ASSERT_EQ(types(closed), "spline");
        EXPECT_LT(curvature_error(*closed[0].shape, egg, -0.5, 2 * pi), 2 * bound);
      }
    }

    TEST(Outline, NoiseThatTheDigitsHideIsSmoothed)
    {
      Polyline points = sample(parabola, -2, 2, 300, 4);
      for (Point<2> &point : points)
        point = point * (1 + 1e-3 / 7) + 1e-3 / 3 * perpendicular(point);
      const auto arcs = recover_arcs(outline_of(points));
      ASSERT_EQ(types(arcs), "spline");
      EXPECT_LT(curvature_error(*arcs[0].shape, parabola, -2, 2), 0.03);
    }

    TEST(Outline, ASplineMeetsASymmetryLineSquarelyUnlessItIsPointed)
    {
      for (const double start : {0., 0.5})
      {
        Boundary outline = outline_of(sample(parabola, start, 3, 12));
        outline.mirrors[0] = Point<2>(0, -1);
        const auto arcs = recover_arcs(outline);
        ASSERT_EQ(types(arcs), "spline");
        const Point<2> normal = arcs[0].shape->project(outline.points[0]).normal;
        EXPECT_NEAR(normal[1] / normal[0], -start, start == 0 ? 1e-14 : 5e-3);
        EXPECT_LT(curvature_error(*arcs[0].shape, parabola, start, 3), 0.04);
      }
    }

    TEST(Outline, TrueCornersStay)
    {
      // A kink of 10 degrees between two curves, and one of 3 degrees between two lines.
      const Curve kinked = [](const double y)
      { return Point<2>(y * y / 2 + 0.4 * std::max(0., y - 1), y); };
      const auto curves = recover_arcs(outline_of(sample(kinked, -1, 3, 80)));
      ASSERT_EQ(types(curves), "spline spline");
      EXPECT_EQ(curves[0].last, 40);
      const Curve bent = [](const double x) { return Point<2>(x, 0.05 * std::abs(x)); };
      EXPECT_EQ(types(recover_arcs(outline_of(sample(bent, -1, 2, 9)))), "plane plane");

      const Polyline square = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
      EXPECT_EQ(types(recover_arcs(outline_of(square))), "plane plane plane plane");
      const Polyline chamfered = {{0, 0}, {0, 1}, {0, 2}, {1, 3}, {2, 3}, {3, 3}};
      EXPECT_EQ(types(recover_arcs(outline_of(chamfered))), "plane plane plane");
    }

    TEST(Outline, RefinedFacetsAreRoundedButAnOctagonIsNot)
    {
      for (const int n : {8, 24})
      {
        const Polyline corners = sample(circle, 0, 2 * pi, n);
        Polyline points = {corners[0]};
        for (int i = 0; i < n; ++i)
          points.insert(points.end(), {(corners[i] + corners[i + 1]) / 2, corners[i + 1]});
        const auto arcs = recover_arcs(outline_of(points));
        EXPECT_EQ(arcs.size(), n == 8 ? 8U : 1U);
        EXPECT_EQ(arcs[0].shape->type(), n == 8 ? "plane" : "ellipsoid");
      }
    }

    TEST(Outline, AnyPointsAreCoveredByArcs)
    {
      std::mt19937 random(5);
      std::uniform_real_distribution<double> uniform(-1, 1);
      for (int trial = 0; trial < 300; ++trial)
      {
        Polyline points = {{0, 0}};
        double heading = 0;
        for (int i = 0; i < 2 + trial % 40; ++i)
        {
          heading += trial % 7 * 0.2 * std::pow(uniform(random), 3);
          points.push_back(points.back() + std::exp(trial % 4 * uniform(random)) * circle(heading));
        }
        if (trial % 3 == 0)
          points.push_back(points[0]);
        const Boundary outline = outline_of(points);
        const std::vector<Arc> arcs = recover_arcs(outline);
        int v = arcs[0].first;
        for (const Arc &arc : arcs)
        {
          ASSERT_EQ(v, arc.first);
          for (; v < arc.last; ++v)
            ASSERT_LT(distance(*arc.shape, outline.vertex(v % outline.n_faces())),
                      4e-3 * extent(points))
                << trial << " " << v << " " << arc.shape->type() << arc.first << "-" << arc.last
                << " of " << outline.n_faces();
        }
        EXPECT_EQ(v - arcs[0].first, outline.n_faces());
      }
    }

    TEST(Shape, IsRestoredToTheLastBit)
    {
      for (const ShapePointer<2> &shape :
           {make_plane<2>({1, 2}, {3, 4}), make_ellipsoid<2>({0.1, 0}, {1, 2}),
            recover_arcs(outline_of(sample(egg, 0, 2 * pi, 30)))[0].shape})
      {
        std::vector<double> numbers = shape->coefficients();
        const Point<2> point(-0.9, 0.3);
        EXPECT_EQ(restore_shape<2>(shape->type(), numbers)->project(point).point,
                  shape->project(point).point);
        numbers[3] = std::nan("");
        EXPECT_THROW(restore_shape<2>(shape->type(), numbers), InputError);
        numbers.resize(3);
        EXPECT_THROW(restore_shape<2>(shape->type(), numbers), InputError);
      }
    }

    std::string table_text(const Polyline &points, const std::string &separator = " ")
    {
      std::ostringstream text;
      for (const Point<2> &point : points)
        text << std::setprecision(12) << point[0] << separator << point[1] << '\n';
      return text.str();
    }

    FileBody profile_of(const std::string &text, const bool axisymmetric = false,
                        const std::optional<double> radius = {})
    {
      const PointTable table = read_point_table(Scratch().write("body.csv", text));
      try
      {
        return body_of_outline(table, {axisymmetric, radius});
      }
      catch (const InputError &error)
      {
        throw InputError(std::string("body.csv: ") + error.what());
      }
    }

    TEST(Profile, HalfAndWholeOutlinesInEitherOrderGiveTheSameBody)
    {
      const Curve body = [](const double s) -> Point<2>
      { return 0.04 * sphere_cone(s) + Point<2>(3, 0); };
      for (const auto &[from, to] : {std::pair(0, 4), {4, 0}, {0, -4}, {-4, 4}, {4, -4}})
        for (const bool axisymmetric : {false, true})
        {
          const FileBody profile = profile_of(table_text(sample(body, from, to, 45)), axisymmetric);
          EXPECT_NEAR(profile.nose_radius(), 0.04, 1e-9);
          EXPECT_LT((profile.origin - Point<2>(3, 0)).norm(), 1e-9);
          const std::vector<Body::Piece> &pieces = profile.body.pieces;
          ASSERT_EQ(types(pieces), axisymmetric ? "ellipsoid plane" : "plane ellipsoid plane");
          EXPECT_LT((pieces[0].points[0] - sphere_cone(axisymmetric ? 0 : -4)).norm(), 1e-7);
          EXPECT_LT((pieces.back().points[0] - circle(joint)).norm(), 1e-6);
          EXPECT_EQ(pieces.back().points[0], pieces.end()[-2].points.back());
          EXPECT_LT((pieces.back().points.back() - sphere_cone(4)).norm(), 1e-7);
        }
    }

    TEST(Profile, FlanksMayBeGivenByTheirEnds)
    {
      Polyline biconic = sample(circle, 0, joint, 6);
      biconic.push_back(sphere_cone(2));
      biconic.push_back(sphere_cone(2) + Point<2>(1, 0.1));
      EXPECT_EQ(types(profile_of(table_text(biconic), true).body.pieces), "ellipsoid plane plane");

      Polyline nose = sample(parabola, 0, 2, 20);
      nose.emplace_back(8, 5);
      const FileBody profile = profile_of(table_text(nose), true);
      EXPECT_EQ(types(profile.body.pieces), "spline plane");
      EXPECT_NEAR(profile.nose_radius(), 1, 0.02);
    }

    TEST(Profile, AClosedOutlineEndsWhereItIsWidest)
    {
      for (const auto &[from, to] :
           {std::pair(0., pi), {-pi, pi}, {0., 2 * pi}, {pi / 2, -1.5 * pi}})
      {
        const FileBody profile = profile_of(table_text(sample(circle, from, to, 24)));
        ASSERT_EQ(types(profile.body.pieces), "ellipsoid");
        EXPECT_LT((profile.body.pieces[0].points[0] - Point<2>(0, -1)).norm(), 1e-9);
        EXPECT_LT((profile.body.pieces[0].points.back() - Point<2>(0, 1)).norm(), 1e-9);
        EXPECT_THAT(profile.warnings, ::testing::ElementsAre(HasSubstr("closes in")));
      }
    }

    TEST(Profile, TablesAreReadAsPeopleSaveThem)
    {
      // Points of the circle of radius 2.5 about (2.5, 0).
      for (const std::string text :
           {"0 0\n0.1 0.7\n0.5 1.5\n1 2\n1.8 2.4\n2.5 2.5",
            "\xEF\xBB\xBFNose 2, 15 deg\r\n\r\nx,y\r\n0,0\r\n0.1,0.7\r\n,\r\n0.5, "
            "1.5\r\n1,2,\r\n1.8,2.4\r\n2.5,2.5\r\n",
            "x;y\n0;0\n0,1;0,7\n0,5;1,5\n1;2\n1,8;2,4\n2,5;2,5\n",
            "# caf\xE9\n6\n0\t0\n1d-1\t7.0E-01 ! "
            "fine\n0.5\t1.5\n0.5\t1.5\n1\t2\n1.8\t2.4\n2.5\t2.5\n",
            "\"no\",\"R\",\"X\"\n1,0,0\n2,\"0.7\",\"0.1\"\n3,1.5,0.5\n4,2,1\n5,2.4,1.8\n6,2.5,2."
            "5\n",
            "x [mm] y [mm]\n0 0 7\n.1 .7 7\n.5 1.5 7\n1 2 7\n1.8 2.4 7\n2.5 2.5 7\n"})
      {
        const FileBody profile = profile_of(text, true);
        EXPECT_NEAR(profile.nose_radius(), 2.5, 1e-12) << text;
        EXPECT_LT((profile.body.pieces.back().points.back() - Point<2>(0, 1)).norm(), 1e-12)
            << text;
      }
    }

    TEST(Profile, FaultsAreNamed)
    {
      for (const auto &[text, cause] : std::vector<std::pair<std::string, std::string>>{
               {"x y\n", "no rows of numbers"},
               {"0 1\n1 2\n", "fewer than 3"},
               {"0 0\n1 nan\n2 2\n", "line 2: \"nan\" is not a finite"},
               {"0 O.1\n1 1\n2 2\n", "line 1: \"O.1\""},
               {"0 0\n1 1\n2 2 2\n", "line 3: the number of columns"},
               {"x,y\n,0\n1,1\n2,2\n", "line 2: a number is missing"},
               {"x,y\nnone,0\n1,1\n2,2\n", "line 2: \"none\" is not a number"},
               {"0,0\n#N/A,1\n2,2\n", "line 2: \"#N/A\" is not a number"},
               {"0;0\n376,930;500\n900;700\n", "line 2: \"376,930\" is ambiguous"},
               {"0,0,0,0\n0,1,0,7\n0,5,1,5\n", "ambiguous which"},
               {"0 0\n0.5 1.5\n0.1 0.35\n1 2\n", "doubles back"},
               {"0 1\n0.1 1.7\n0.5 2.5\n1 3\n", "must start on y = 0"},
               {"0 -1\n0.7 -0.7\n1 0\n0.7 0.7\n0 1\n", "faces a flow along +x"},
               {"0 0\n0 1\n1 1\n", "Set Geometry/Nose radius"}})
        EXPECT_THAT(refusal([&, &table = text] { profile_of(table); }),
                    AllOf(HasSubstr("body.csv"), HasSubstr(cause)));
      EXPECT_THAT(refusal([] { profile_of(table_text(sample(parabola, -1, 2, 20)), true); }),
                  HasSubstr("not symmetric"));

      const FileBody flat = profile_of("0 0\n0 1\n1 1\n", true, 0.5);
      EXPECT_EQ(types(flat.body.pieces), "plane plane");
      EXPECT_EQ(flat.body.pieces[0].points.front(), Point<2>(-1, 0));
    }
  } // namespace
} // namespace mdgice::internal
