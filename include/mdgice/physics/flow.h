#pragma once

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

namespace mdgice
{
  class RealGas;

  /// The freestream's state in a RealGas, in SI units.
  struct RealFreestream
  {
    std::shared_ptr<const RealGas> model;
    double density = 0;
    double energy = 0;
    double temperature = 0;
    double sound_speed = 0;
    double viscosity = 0;
  };

  enum class ViscosityLaw
  {
    sutherland,
    power,
    constant
  };

  /// Air that reacts at a finite rate.
  struct Reactions
  {
    double rate_factor = 1;
    double lewis_number = 1.1;
  };

  /// A calorically perfect gas, unless it is `real`.
  struct Gas
  {
    double gamma = 1.4;
    double prandtl = 0.72;
    ViscosityLaw viscosity_law = ViscosityLaw::sutherland;

    /// Sutherland's constant over the freestream temperature.
    double sutherland_ratio = 110. / 293.15;

    /// The power law's exponent.
    double viscosity_exponent = 0.76;

    /// Any other gas. It replaces the laws above, and `gamma` is then the freestream's rho a^2 / p.
    std::optional<RealFreestream> real = {};

    /// With these, `real` is the same air in equilibrium. They need the conservative form.
    std::optional<Reactions> reactions = {};
  };

  /// A quantity that varies along a wall, with its gradient in space.
  struct WallValue
  {
    double value = 1;
    std::array<double, 3> gradient = {};
  };
  using WallVariation = std::function<WallValue(const std::array<double, 3> &position)>;

  /// What a wall does to the gas. By default it is isothermal.
  struct WallCondition
  {
    static WallCondition adiabatic() { return {"adiabatic", false, false}; }
    static WallCondition slip() { return {"slip", true, false}; }

    /// A wall that is as hot as it must be to lose the heat that it receives.
    static WallCondition balanced(std::string name, std::function<double(double)> heat_loss)
    {
      return {std::move(name), false, false, std::move(heat_loss)};
    }

    bool takes_heat() const { return has_given_temperature || heat_loss; }

    std::string name = "isothermal";
    bool slips = false;
    bool has_given_temperature = true;

    /// A rising function of the wall's temperature. In a Flow, that is over the freestream's, and
    /// the heat flux is over mu a^2 / L of the freestream, a unit that all Conditions share.
    std::function<double(double)> heat_loss = {};

    /// Makes a given temperature vary along the wall: it multiplies Conditions::wall_temperature.
    WallVariation temperature_variation = {};

    /// The fraction of the atoms that recombine when they strike the wall. If it is infinite, the
    /// wall imposes the freestream's composition.
    double catalysis = 1;

    /// The mass flux of the freestream's gas that leaves the wall, over the freestream's own.
    WallVariation blowing = {};
  };

  /// A uniform gas that enters, in the solver's units.
  struct Inflow
  {
    double density = 1;
    std::array<double, 3> velocity = {};

    /// The internal energy over the freestream's.
    double energy_ratio = 1;
  };

  /// What one patch of the boundary has in place of the flow's wall or freestream.
  struct PatchCondition
  {
    std::optional<WallCondition> wall = {};
    std::optional<Inflow> inflow = {};
  };

  /// A turbulent boundary layer. It needs the conservative form.
  struct Turbulence
  {
    /// Of the wall, roughly.
    double length = 1;

    /// The factor on the eddy viscosity above each point of the wall. Unset, it is 1.
    WallVariation intermittency = {};
  };

  /// The quantities along which a continuation moves.
  struct Conditions
  {
    double mach = 5;

    /// On the unit length. For Burgers' equation, the inverse of the viscosity.
    double reynolds = 100;

    /// Over the freestream temperature. Unless the wall has a given one, it is an initial guess.
    double wall_temperature = 1;
  };

  /// A flow in the solver's units, in which the freestream's density and speed and the nose
  /// radius are 1.
  struct Flow
  {
    Conditions conditions;
    Gas gas;
    WallCondition wall = {};

    /// The freestream's direction, of unit length.
    std::array<double, 3> direction = {{1, 0, 0}};

    /// Whether a two-dimensional mesh is the half plane y > 0 of a flow about the x axis.
    bool axisymmetric = false;

    /// For Euler's equations: the gas has no viscosity and conducts no heat.
    bool is_inviscid = false;

    /// By the patches' names.
    std::map<std::string, PatchCondition> patches = {};

    std::optional<Turbulence> turbulence = {};

    /// The gas's own radiation into the stagnation point, in the unit of WallCondition::heat_loss.
    double radiative_heating = 0;

    /// About the largest kinematic viscosity of the eddies.
    double eddy_unit() const;

    const WallCondition &wall_on(const std::string &patch) const;

    double freestream_energy() const;
    double freestream_pressure() const;
    double total_enthalpy() const;

    /// The temperature of the gas at rest behind a normal shock, over the freestream's.
    double total_temperature() const;

    /// The denominator of the Stanton number, rho v (h_total - h_wall), at the stagnation point.
    double stanton_reference() const;
  };
} // namespace mdgice
