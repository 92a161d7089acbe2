#include <mdgice/physics/gas/gas_dynamics.h>
#include <mdgice/physics/navier_stokes.h>

#include <gtest/gtest.h>

namespace mdgice
{
  namespace
  {
    using Gas3 = NavierStokes<3>;
    const Gas3::Direction<double> normal = {{0.48, 0.6, 0.64}};

    Gas3::Fields<double> some_fields()
    {
      Gas3::Fields<double> fields;
      for (std::size_t field = 0; field < fields.size(); ++field)
        fields[field] = 0.3 * std::sin(1. + double(field * field));
      return fields;
    }

    /// The mean of both sides' fluxes of mass, momentum and energy through the boundary.
    Vector mean_flux(const Gas3 &physics, const BoundaryKind kind)
    {
      Vector sum = Vector::Zero(Gas3::n_states);
      for (const auto &fields : {some_fields(), physics.outside(kind, some_fields(), {}, normal)})
        for (int row = 0; row < sum.size(); ++row)
          sum[row] += Point<3>(physics.flux(fields)[row].data()).dot(Point<3>(normal.data())) / 2;
      return sum;
    }

    TEST(NormalShock, MatchesThePublishedTables)
    {
      // NACA Report 1135, at Mach 5.
      const internal::NormalShock shock{Flow()};
      EXPECT_NEAR(shock.density, 5, 1e-12);
      EXPECT_NEAR(shock.pressure, 29, 1e-12);
      EXPECT_NEAR(shock.pitot_pressure, 32.65, 5e-3);
    }

    TEST(NavierStokes, ASymmetryPlanePassesNoMassHeatOrShear)
    {
      const Vector flux = mean_flux(Gas3(Flow()), BoundaryKind::symmetry);
      const Point<3> force = flux.segment<3>(1);
      EXPECT_NEAR(flux[0], 0, 1e-15);
      EXPECT_NEAR(flux[4], 0, 1e-15);
      EXPECT_NEAR(force.norm(), std::abs(force.dot(Point<3>(normal.data()))), 1e-15);
    }

    TEST(NavierStokes, AnIsothermalWallKeepsThePressure)
    {
      Flow flow;
      flow.conditions.wall_temperature = 2.5;
      const Gas3 physics(flow);
      const auto wall =
          physics.primitive(physics.outside(BoundaryKind::wall, some_fields(), {}, normal).data());
      EXPECT_NEAR(physics.temperature(wall), 2.5, 1e-13);
      EXPECT_NEAR(physics.pressure(wall), physics.pressure(physics.primitive(some_fields().data())),
                  1e-14);
      EXPECT_EQ(Point<3>(wall.velocity.data()).norm(), 0);
    }

    TEST(NavierStokes, GivesNewtonsStressAndSutherlandsViscosity)
    {
      const Flow flow;
      const Gas3 physics(flow);
      const double energy = 2 * flow.freestream_energy();
      const double ratio = flow.gas.sutherland_ratio;
      const double mu = std::pow(2, 1.5) * (1 + ratio) / (2 + ratio) / flow.conditions.reynolds;
      const Tensor<3> slopes = (Tensor<3>() << 1, 2, 3, -4, 5, 6, 7, 9, -8).finished();

      Gas3::Gradient<double> gradient = {};
      for (int entry = 0; entry < 9; ++entry)
        gradient[1 + entry / 3][entry % 3] = slopes(entry / 3, entry % 3);
      gradient[4][2] = 1 / energy;
      Gas3::Fields<double> fields = {{0, 0, 0, 0, std::log(energy)}};
      const auto sigma = physics.constitutive_law(Gas3::state_of(fields), gradient);
      std::copy(sigma.begin(), sigma.end(), fields.begin() + Gas3::n_states);

      const Tensor<3> stress =
          mu * (slopes + slopes.transpose() - 2. / 3 * slopes.trace() * Tensor<3>::Identity());
      for (int entry = 0; entry < 9; ++entry)
        EXPECT_NEAR(physics.stress(fields.data(), entry / 3, entry % 3),
                    stress(entry / 3, entry % 3), 1e-14);
      EXPECT_NEAR(physics.conduction(fields.data(), 2), 1.4 * mu / 0.72, 1e-14);
    }
  } // namespace
} // namespace mdgice
