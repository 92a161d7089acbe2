#pragma once

#include <mdgice/mesh/solution.h>

#include <gmock/gmock.h>

#include <filesystem>

namespace mdgice::testing
{
  /// The region between circles about the origin; in three dimensions, extruded over 0 < z < 1.
  /// Angles are in degrees, clockwise from the negative x axis.
  struct Shell
  {
    std::vector<double> radii = {1, 1.2, 1.4, 2, 3};
    double first_angle = -90;
    double last_angle = 90;
    int n_angles = 12;

    BoundaryKind inner = BoundaryKind::wall;
    BoundaryKind outer = BoundaryKind::inflow;
    BoundaryKind first_side = BoundaryKind::outflow;
  };

  /// Its cells are curved, of degree 4.
  template <int dim>
  Domain<dim> make_shell(const Shell &shell);

  /// A shock layer whose cells bend by thousands of times their thickness.
  inline Shell thin_shell()
  {
    Shell shell;
    shell.radii = {1, 1 + 1e-6, 1.2, 1.4, 1.4 + 2e-6, 1.4 + 3e-6, 1.4 + 3.1e-6, 3};
    return shell;
  }

  /// A test with an empty folder of its own.
  class FolderTest : public ::testing::Test
  {
  protected:
    FolderTest();
    ~FolderTest() override;

    std::filesystem::path folder;
  };

  std::string contents(const std::filesystem::path &file);
} // namespace mdgice::testing
