// The mechanism of air against Cantera, by contrib/gas_tables/relaxing_shock.py.
#include <mdgice/base/roots.h>
#include <mdgice/base/types.h>
#include <mdgice/physics/fluid/mechanism.h>

#include <gtest/gtest.h>

#include <random>
#include <utility>

namespace mdgice::internal
{
  namespace
  {
    using Species = Eigen::Matrix<double, 5, 1>;

    /// The steady flow behind a normal shock, as a function of the fractions of NO, N and O.
    class RelaxingShock
    {
    public:
      RelaxingShock(const double density, const double temperature, const double speed)
          : mass(density * speed)
          , momentum(mass * speed + density * gas_constant({0, 0, 0}) * temperature)
          , total_enthalpy(enthalpy({0, 0, 0}, temperature) + speed * speed / 2)
          , freestream_speed(speed)
      {
      }

      double temperature(const Point<3> &fractions) const
      {
        return temperature(fractions, speed(fractions));
      }

      Point<3> production(const Point<3> &fractions) const
      {
        Mechanism::PerSpecies<double> concentrations = {};
        Species::Map(concentrations.data()) = mass / speed(fractions) * moles(fractions);
        return Point<3>(&air.production(temperature(fractions), concentrations, 0.)[Mechanism::NO]);
      }

      Point<3> slopes(const Point<3> &fractions) const
      {
        return production(fractions).cwiseProduct(Point<3>(&air.molar_masses[Mechanism::NO])) /
               mass;
      }

    private:
      Species moles(const Point<3> &y) const
      {
        return Species(air.moles<double>({{y[0], y[1], y[2]}}).data());
      }

      double gas_constant(const Point<3> &fractions) const
      {
        return Mechanism::gas_constant * moles(fractions).sum();
      }

      double enthalpy(const Point<3> &fractions, const double temperature) const
      {
        return Mechanism::gas_constant * temperature *
               moles(fractions).dot(Species(air.properties(temperature).enthalpy.data()));
      }

      double temperature(const Point<3> &fractions, const double speed) const
      {
        return (momentum - mass * speed) * speed / (mass * gas_constant(fractions));
      }

      double speed(const Point<3> &fractions) const
      {
        return rising_root(
            [&](const double speed) {
              return enthalpy(fractions, temperature(fractions, speed)) + speed * speed / 2 -
                     total_enthalpy;
            },
            0.02 * freestream_speed, 0.3 * freestream_speed);
      }

      const Mechanism &air = Mechanism::of_air();
      double mass;
      double momentum;
      double total_enthalpy;
      double freestream_speed;
    };

    TEST(Mechanism, RelaxesBehindAShockAsCanteraDoes)
    {
      // The distance, the temperature, three mass fractions and three source terms.
      const std::vector<std::array<double, 8>> rows = {
          {{0.0001, 12262.1, 0.000929292, 0.00298979, 0.0395398, 996.775, 4369.75, 43500.1}},
          {{0.001, 9662.87, 0.0138316, 0.0489502, 0.203632, 446.946, 6557.77, 5397.43}},
          {{0.01, 6657.9, 0.0108101, 0.167368, 0.226982, -39.9327, 344.016, 42.4309}},
          {{0.1, 5784.28, 0.00397162, 0.203131, 0.230819, -0.430194, 7.1411, 0.447411}}};
      constexpr int n_steps = 1000;
      const RelaxingShock shock(3e-4, 250, 6000);
      Point<3> fractions = Point<3>::Zero();
      double distance = 0;
      for (const std::array<double, 8> &row : rows)
      {
        const double step = (row[0] - std::exchange(distance, row[0])) / n_steps;
        for (int count = 0; count < n_steps; ++count)
          fractions += step * shock.slopes(fractions + step / 2 * shock.slopes(fractions));
        Vector ours(7);
        ours << shock.temperature(fractions), fractions, shock.production(fractions);
        EXPECT_LT((ours.array() / Vector::Map(&row[1], 7).array() - 1).abs().maxCoeff(), 1e-3)
            << ours.transpose();
      }
    }

    TEST(Mechanism, KeepsEachElementAndRestsInItsEquilibrium)
    {
      const Mechanism &air = Mechanism::of_air();
      const Species nitrogen(2, 0, 1, 1, 0);
      const Species oxygen(0, 2, 1, 0, 1);
      std::mt19937 generator(7);
      std::uniform_real_distribution<double> uniform;
      for (int trial = 0; trial < 100; ++trial)
      {
        const double pressure = std::pow(10, 2 + 4 * uniform(generator));
        const double temperature = 2500 + 6000 * uniform(generator);
        auto amounts = air.moles(air.equilibrium(pressure, temperature));
        auto concentrations = Species::Map(amounts.data());
        concentrations *= pressure / (Mechanism::gas_constant * temperature * concentrations.sum());
        const Species at_rest(air.production(temperature, amounts, 0.).data());
        const Species heated(air.production(1.2 * temperature, amounts, 0.).data());
        EXPECT_LT(at_rest.norm(), 1e-4 * heated.norm()) << pressure << ", " << temperature;
        EXPECT_LT(std::hypot(heated.dot(nitrogen), heated.dot(oxygen)), 1e-12 * heated.norm());
      }
    }
  } // namespace
} // namespace mdgice::internal
