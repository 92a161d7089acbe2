#include "fixtures.h"

#include <mdgice/base/text.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>

#include <Eigen/LU>

#include <numeric>

namespace mdgice::testing
{
  namespace
  {
    Point<2> ray(const double degrees)
    {
      return {-std::cos(degrees * pi / 180), std::sin(degrees * pi / 180)};
    }

    /// The position of a point of the grid, which counts angles, layers and z.
    template <int dim>
    Point<dim> place(const Shell &shell, const Point<dim> &index)
    {
      const int layer = std::min(int(index[1]), int(shell.radii.size()) - 2);
      const double radius =
          shell.radii[layer] + (index[1] - layer) * (shell.radii[layer + 1] - shell.radii[layer]);
      Point<dim> position = index;
      position.template head<2>() =
          radius * ray(shell.first_angle +
                       (shell.last_angle - shell.first_angle) * index[0] / shell.n_angles);
      return position;
    }

    /// Two for each axis of the grid.
    template <int dim>
    std::vector<BoundaryPatch<dim>> patches(const Shell &shell)
    {
      const auto side = [](const double angle)
      {
        Point<dim> normal = Point<dim>::Zero();
        normal.template head<2>() = ray(angle + 90);
        return make_plane<dim>(Point<dim>::Zero(), normal);
      };
      const auto circle = [](const double radius)
      {
        Point<dim> axes = Point<dim>::Constant(INFINITY);
        axes.template head<2>().setConstant(radius);
        return make_ellipsoid<dim>(Point<dim>::Zero(), axes);
      };
      std::vector<BoundaryPatch<dim>> result = {
          {"first side", shell.first_side, side(shell.first_angle), {}},
          {"last side", BoundaryKind::outflow, side(shell.last_angle), {}},
          {"<b>&\"", shell.inner, circle(shell.radii.front()), {}},
          {"far field", shell.outer, circle(shell.radii.back()), {}}};
      const Point<dim> up = Point<dim>::Unit(dim - 1);
      for (int z = 0; dim == 3 && z < 2; ++z)
        result.push_back({"end", BoundaryKind::symmetry, make_plane<dim>(z * up, up), {}});
      return result;
    }

    /// `corners` has a row of grid indices for each vertex.
    template <int dim>
    void add_cell(const Shell &shell, Eigen::Matrix<double, dim + 1, dim> corners,
                  Domain<dim> &domain)
    {
      const Point<3> last(shell.n_angles, double(shell.radii.size() - 1), 1);
      if (Tensor<dim>(corners.bottomRows(dim).rowwise() - corners.row(0)).determinant() < 0)
        corners.row(0).swap(corners.row(1));
      const Point<3> strides(1, last[0] + 1, (last[0] + 1) * (last[1] + 1));
      auto &cell = domain.cells.emplace_back();
      for (int v = 0; v <= dim; ++v)
      {
        cell[v] = int(corners.row(v).dot(strides.head<dim>()));
        domain.vertices[cell[v]] = place<dim>(shell, corners.row(v));
      }
      Matrix &nodes = domain.curved_cells.emplace_back(
          internal::tabulate(1, internal::lattice_points(dim, 4)).values.lazyProduct(corners));
      for (int node = 0; node < nodes.rows(); ++node)
        nodes.row(node) = place<dim>(shell, nodes.row(node));

      for (int patch = 0; patch < 2 * dim; ++patch)
      {
        Indices face;
        for (int v = 0; v <= dim; ++v)
          if (corners(v, patch / 2) == (patch % 2) * last[patch / 2])
            face.push_back(cell[v]);
        if (face.size() == dim)
          std::copy_n(face.begin(), dim, domain.patches[patch].faces.emplace_back().begin());
      }
    }
  } // namespace

  template <int dim>
  Domain<dim> make_shell(const Shell &shell)
  {
    Domain<dim> domain;
    domain.patches = patches<dim>(shell);
    domain.curved_degree = 4;
    domain.vertices.resize((shell.n_angles + 1) * shell.radii.size() * (dim - 1));
    for (int box = 0; box < shell.n_angles * int(shell.radii.size() - 1); ++box)
    {
      // Each order of the axes is a path through the box, and spans one simplex.
      std::array<int, dim> axes{};
      std::iota(axes.begin(), axes.end(), 0);
      const auto [layer, angle] = std::div(box, shell.n_angles);
      do
      {
        Eigen::Matrix<double, dim + 1, dim> corners;
        corners.row(0) = Point<3>(angle, layer, 0).head<dim>();
        for (int v = 0; v < dim; ++v)
          corners.row(v + 1) = corners.row(v) + Point<dim>::Unit(axes[v]).transpose();
        add_cell<dim>(shell, corners, domain);
      } while (std::next_permutation(axes.begin(), axes.end()));
    }
    return domain;
  }

  template Domain<2> make_shell(const Shell &);
  template Domain<3> make_shell(const Shell &);

  FolderTest::FolderTest()
  {
    std::string pattern = ::testing::TempDir() + "mdgice-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr)
      throw std::runtime_error("cannot make " + pattern);
    folder = pattern;
  }

  FolderTest::~FolderTest()
  {
    std::filesystem::remove_all(folder);
  }

  std::string contents(const std::filesystem::path &file)
  {
    return internal::read_bytes(file, "output", 1U << 30);
  }
} // namespace mdgice::testing
