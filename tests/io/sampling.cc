#include "fixtures.h"

#include <mdgice/fe/shape_table.h>
#include <mdgice/io/sampling.h>
#include <mdgice/io/vtu.h>

#include <random>
#include <set>

namespace mdgice::testing
{
  namespace
  {
    /// Fields that equal the position, so a sample shows where it was really taken.
    template <int dim>
    Solution<dim> positions(const Shell &shell)
    {
      return make_solution<dim>(make_shell<dim>(shell), 5, 4,
                                [](const Point<dim> &point) -> Vector { return point; });
    }

    /// The length that the samples cover, after checking each of them.
    template <int dim>
    double covered_length(const std::vector<Sample<dim>> &samples, const Point<dim> &start,
                          const Point<dim> &end)
    {
      const Point<dim> along = (end - start).normalized();
      double length = 0;
      EXPECT_EQ(samples.size() % 21, 0U);
      for (std::size_t i = 0; i < samples.size(); ++i)
      {
        const Sample<dim> &sample = samples[i];
        const Point<dim> offset = sample.position - start;
        EXPECT_LT((sample.fields - sample.position).norm(), 1e-12);
        EXPECT_LT((offset - offset.dot(along) * along).norm(), 1e-12);
        EXPECT_GT(std::min(sample.reference.minCoeff(), 1 - sample.reference.sum()), -1e-5);
        if (i % 21 == 0)
          continue;
        EXPECT_EQ(sample.cell, samples[i - 1].cell);
        length += along.dot(sample.position - samples[i - 1].position);
      }
      return length;
    }

    template <int dim>
    std::size_t n_layers_met(const std::vector<Sample<dim>> &samples, const Shell &shell)
    {
      std::set<int> layers;
      for (const Sample<dim> &sample : samples)
        layers.insert(sample.cell / (shell.n_angles * (dim == 2 ? 2 : 6)));
      return layers.size();
    }

    template <int dim>
    void expect_random_points_found()
    {
      const Solution<dim> solution = positions<dim>(thin_shell());
      std::mt19937 random(1);
      std::uniform_real_distribution<double> uniform(0.01, 0.99 / dim);
      for (int trial = 0; trial < (dim == 2 ? 40 : 10); ++trial)
      {
        const int cell = int(random() % solution.mesh->n_cells());
        const Point<dim> reference = Point<dim>::NullaryExpr([&] { return uniform(random); });
        const Point<dim> point = internal::tabulate(4, reference.transpose())
                                     .values.lazyProduct(solution.cell_nodes(cell))
                                     .transpose();
        const auto sample = sample_point(solution, point);
        ASSERT_TRUE(sample) << "cell " << cell;
        EXPECT_EQ(sample->cell, cell);
        EXPECT_LT((sample->reference - reference).norm(), 1e-7);
      }
    }
  } // namespace

  TEST(SamplePoint, FindsPointsInThinCurvedCells)
  {
    expect_random_points_found<2>();
    expect_random_points_found<3>();
  }

  TEST(SamplePoint, TellsTheBoundaryFromTheOutside)
  {
    const Solution<2> solution = positions<2>(thin_shell());
    EXPECT_TRUE(sample_point(solution, Point<2>(-1, 0)));
    EXPECT_TRUE(sample_point(solution, Point<2>(0, 2)));
    EXPECT_FALSE(sample_point(solution, Point<2>(-1 + 1e-11, 0)));
    EXPECT_FALSE(sample_point(solution, Point<2>(1e-11, 2)));
    EXPECT_FALSE(sample_point(solution, Point<2>(NAN, 2)));
  }

  TEST(SampleLine, MeetsEveryThinLayerAndLeavesNoGap)
  {
    const Shell shell = thin_shell();
    const Solution<2> solution = positions<2>(shell);
    std::mt19937 random(2);
    std::uniform_real_distribution<double> uniform(-1, 1);
    for (int trial = 0; trial < 30; ++trial)
    {
      const Point<2> start(-2.5, uniform(random));
      const Point<2> end(-0.1, 0.9 * uniform(random));
      const auto samples = sample_line(solution, start, end);
      ASSERT_FALSE(samples.empty());
      EXPECT_EQ(n_layers_met(samples, shell), shell.radii.size() - 1);
      EXPECT_NEAR(samples.back().position.norm(), 1, 1e-6);
      EXPECT_NEAR(covered_length(samples, start, end), (samples.back().position - start).norm(),
                  1e-11);
    }
  }

  TEST(SampleLine, TakesOneSideOfTheFacesAlongIt)
  {
    const Shell shell = thin_shell();
    const Solution<2> solution = positions<2>(shell);
    // On an inner row of faces, a hair beside one, on a slanted one and on the boundary.
    for (const Point<2> &start : {Point<2>(-4, 0), Point<2>(-4, 1e-13), Point<2>(-4, 1e-9),
                                  Point<2>(-4, 4), Point<2>(0, 4), Point<2>(-1e9, 0)})
    {
      const Point<2> end = Point<2>::Zero();
      const auto samples = sample_line(solution, start, end);
      EXPECT_EQ(n_layers_met(samples, shell), shell.radii.size() - 1);
      EXPECT_NEAR(covered_length<2>(samples, 4 * start.normalized(), end), 2, 1e-10);
    }
  }

  TEST(SampleLine, SkipsTheBodyAndSurvivesGrazing)
  {
    const Solution<2> solution = positions<2>(thin_shell());
    const double x = -std::sqrt(0.5);
    const Point<2> start(x, -2);
    EXPECT_NEAR(covered_length<2>(sample_line<2>(solution, start, {x, 2}), start, {x, 2}),
                4 + 2 * x, 1e-11);
    for (const double radius : {1.4, 1.4 + 1e-6, 1.4 + 3.05e-6})
    {
      const Point<2> low(-radius, -1);
      const Point<2> high(-radius, 1);
      EXPECT_NEAR(covered_length(sample_line(solution, low, high), low, high), 2, 1e-10);
    }
    EXPECT_TRUE(sample_line<2>(solution, {1, 0}, {2, 1}).empty());
    EXPECT_THROW(sample_line<2>(solution, start, start), std::invalid_argument);
  }

  TEST(SampleLine, CrossesThinTetrahedra)
  {
    const Shell shell = thin_shell();
    const Solution<3> solution = positions<3>(shell);
    // In general position, within inner faces, within the boundary, and along an edge of it.
    for (const Point<3> &start : {Point<3>(-2.5, 0.37, 0.21), Point<3>(-2.5, 0, 0.4),
                                  Point<3>(-2.5, 0.37, 0), Point<3>(-2.5, 0, 0)})
    {
      const Point<3> end(0, 0, 2 * start[2]);
      const auto samples = sample_line(solution, start, end);
      ASSERT_FALSE(samples.empty());
      EXPECT_EQ(n_layers_met(samples, shell), shell.radii.size() - 1);
      EXPECT_NEAR(covered_length(samples, start, end), (samples.back().position - start).norm(),
                  1e-10);
    }
  }

  class Files : public FolderTest
  {
  protected:
    /// VTK must interpolate random fields, at points of our choosing, to our values.
    template <int dim>
    void expect_vtk_agrees(const int degree)
    {
      Shell shell;
      shell.radii = {1, 2};
      shell.n_angles = 3;
      Solution<dim> solution = positions<dim>(shell);
      set_degree(solution, degree);
      solution.fields.setRandom();
      Quantities<dim> quantities = named_fields<dim>({"<a'&\"", "b"});
      quantities.units.length = 0.03;
      quantities.units.origin.setConstant(1);
      write_vtu(folder / "fields.vtu", solution, quantities);

      std::vector<Sample<dim>> samples = sample_line<dim>(
          solution, Point<3>(-0.6, -1.7, 0.1).head<dim>(), Point<3>(-1.3, 1.4, 0.8).head<dim>(), 5);
      ASSERT_GT(samples.size(), 10U);
      Quantities<dim> with_reference = quantities;
      with_reference.list.push_back({"reference", "", dim});
      with_reference.evaluate = [](const Vector &fields) { return fields; };
      for (Sample<dim> &sample : samples)
        sample.fields = (Vector(2 + dim) << sample.fields.head(2), sample.reference).finished();
      write_csv(folder / "samples.csv", samples, with_reference);

      const std::string command =
          "'" MDGICE_PYTHON "' '" MDGICE_TEST_FOLDER "/compare_vtu.py' '" + folder.string() + "'";
      EXPECT_EQ(std::system(command.c_str()), 0) << "degree " << degree;
    }
  };

  TEST_F(Files, VtkInterpolatesOurTriangles)
  {
    for (const int degree : {1, 5, 10})
      expect_vtk_agrees<2>(degree);
  }

  TEST_F(Files, VtkInterpolatesOurTetrahedra)
  {
    for (const int degree : {4, 5, 7})
      expect_vtk_agrees<3>(degree);
  }

  TEST_F(Files, BurgersLinesHaveTheirFixedColumns)
  {
    const std::vector<Sample<2>> samples = {{100000, {0, 0}, {0.1, 0.975}, Point<2>(1. / 3, 7)}};
    write_csv(folder / "line.csv", samples, burgers_quantities());
    EXPECT_EQ(contents(folder / "line.csv"), "cell,x,t,y\n100000,0.1,0.975,0.3333333333333333\n");
  }
} // namespace mdgice::testing
