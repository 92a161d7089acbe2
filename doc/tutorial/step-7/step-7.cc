// Step 7: a case file solved in one call, and its solution integrated with plain deal.II.
// README.md has the mathematics.

#include <mdgice/app/solve.h>
#include <mdgice/mesh/mapping.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_values.h>

#include <cstdio>

namespace
{
  using mdgice::BoundaryKind;

  /// The order of Result::quantities for a gas in two dimensions.
  enum Quantity
  {
    density,
    velocity_x,
    velocity_y
  };

  /// The gas at the points of `values`, in SI units.
  std::vector<mdgice::Vector> gas_at_points(const dealii::FEValuesBase<2> &values,
                                            const mdgice::DealIISolution<2> &copy,
                                            const mdgice::Result<2> &result)
  {
    std::vector<dealii::Vector<double>> fields(
        values.n_quadrature_points, dealii::Vector<double>(values.get_fe().n_components()));
    values.get_function_values(copy.values(), fields);
    std::vector<mdgice::Vector> gas;
    gas.reserve(fields.size());
    for (const dealii::Vector<double> &point : fields)
      gas.push_back(result.quantities.evaluate(mdgice::Vector::Map(point.begin(), point.size())));
    return gas;
  }

  /// A point's weight in an integral round the axis. The mesh is in nose radii.
  double ring(const dealii::FEValuesBase<2> &values, const unsigned int q)
  {
    return 2 * mdgice::pi * values.quadrature_point(q)[1] * values.JxW(q);
  }

  /// The mass of gas between the shock and the wall, in kg.
  double mass(const mdgice::DealIISolution<2> &copy, const mdgice::Result<2> &result)
  {
    dealii::FEValues<2> values(
        copy.mapping(), copy.dof_handler().get_fe(), dealii::QGaussSimplex<2>(4),
        dealii::update_values | dealii::update_quadrature_points | dealii::update_JxW_values);
    double sum = 0;
    for (const auto &cell : copy.dof_handler().active_cell_iterators())
    {
      values.reinit(cell);
      const std::vector<mdgice::Vector> gas = gas_at_points(values, copy, result);
      for (const unsigned int q : values.quadrature_point_indices())
        sum += gas[q][density] * ring(values, q);
    }
    return sum * std::pow(result.quantities.units.length, 3);
  }

  /// The mass that leaves through one kind of boundary, in kg/s.
  double mass_flow(const mdgice::DealIISolution<2> &copy, const mdgice::Result<2> &result,
                   const BoundaryKind kind)
  {
    const auto &patches = result.solution.mesh->domain().patches;
    dealii::FEFaceValues<2> values(copy.mapping(), copy.dof_handler().get_fe(),
                                   dealii::QGauss<1>(8),
                                   dealii::update_values | dealii::update_quadrature_points |
                                       dealii::update_normal_vectors | dealii::update_JxW_values);
    double sum = 0;
    for (const auto &cell : copy.dof_handler().active_cell_iterators())
      for (const unsigned int face : cell->face_indices())
        if (cell->at_boundary(face) && patches[cell->face(face)->boundary_id()].kind == kind)
        {
          values.reinit(cell, face);
          const std::vector<mdgice::Vector> gas = gas_at_points(values, copy, result);
          for (const unsigned int q : values.quadrature_point_indices())
          {
            const dealii::Tensor<1, 2> velocity({gas[q][velocity_x], gas[q][velocity_y]});
            sum += gas[q][density] * velocity * values.normal_vector(q) * ring(values, q);
          }
        }
    return sum * std::pow(result.quantities.units.length, 2);
  }
} // namespace

int main()
{
  const mdgice::Case capsule("capsule.prm");
  const mdgice::Result<2> result = mdgice::solve(capsule);
  if (result.status != mdgice::Status::converged)
  {
    std::printf("%s\n", result.reason.c_str());
    return 1;
  }
  std::printf("stagnation heat flux  %.4g W/m2\n", result.wall->stagnation->heat_flux);

  const mdgice::DealIISolution<2> copy(result.solution);
  const double inflow = -mass_flow(copy, result, BoundaryKind::shock);
  const double outflow = mass_flow(copy, result, BoundaryKind::outflow);
  std::printf("through the shock     %.5g kg/s\n", inflow);
  std::printf("through the outflow   %.5g kg/s\n", outflow);
  std::printf("mean residence time   %.3g s\n", mass(copy, result) / outflow);
  return std::abs(outflow / inflow - 1) < 1e-3 ? 0 : 1;
}
