#pragma once

/// Every threshold by which a result is judged. doc/results.md explains them.
namespace mdgice::internal::thresholds
{
  // Checks: going beyond one of these makes a result untrustworthy.

  /// The net flow through the boundary, over what enters.
  constexpr double mass_imbalance = 5e-3;
  constexpr double energy_imbalance = 5e-3;

  /// Behind a fitted shock, over the drag.
  constexpr double momentum_imbalance = 5e-3;

  /// The stagnation pressure may miss the pitot value by the first fraction, plus the second over
  /// the Reynolds number behind the shock: viscosity then acts all across the shock layer.
  constexpr double pitot_deviation = 0.01;
  constexpr double viscous_pitot_deviation = 2;

  /// The temperature ahead of the shock, over the freestream's.
  constexpr double lowest_temperature = 0.7;

  /// The relative change in pressure within `inflow_depth` nose radii of the inflow boundary.
  constexpr double inflow_disturbance = 0.25;
  constexpr double inflow_depth = 0.01;

  /// A captured shock is not pressed into thin cells, and shows on the boundary itself.
  constexpr double captured_inflow_depth = 0;

  /// The speed of gas that enters through the outflow boundary, over the freestream's.
  constexpr double backflow = 0.02;

  /// The fraction of the mass that leaves the domain at subsonic speed.
  constexpr double subsonic_outflow = 0.1;

  /// The solved wall may miss the user's points by this many times their noise, or by this fraction
  /// of the body's half width.
  constexpr double geometry_noises = 3;
  constexpr double geometry_fraction = 1e-3;

  /// A wall below this fraction of the total temperature is cold: it takes heat even where the gas
  /// has expanded round a shoulder. What leaves it may be the second fraction of the peak, which is
  /// the error that the default accuracy allows a heating of zero.
  constexpr double cold_wall = 0.3;
  constexpr double reversed_heat = 0.002;

  /// If the wall's temperature varies, only what is within this factor of the lowest is cold.
  constexpr double coldest_stretch = 1.01;

  /// The relative difference between the heat that a radiative wall receives and gives off.
  constexpr double radiation_imbalance = 1e-3;

  /// A laminar layer may turn turbulent from the larger of these: a capsule's Re_theta (Edquist
  /// and others, AIAA 2002-4505), and the least Re_theta over the edge's Mach number of slender
  /// bodies in flight (as for the National Aero-Space Plane).
  constexpr double transition_re_theta = 200;
  constexpr double transition_re_theta_per_mach = 150;

  /// The fraction of the total enthalpy that reacting air may lack for want of ions.
  constexpr double ionised_enthalpy = 0.05;

  /// Below this, a stage's shock is too thick to show that the domain caused a failure.
  constexpr double thin_shock_reynolds_number = 150;

  /// These three are multiples of the requested accuracy, or of `finest_accuracy` if that is
  /// larger.
  constexpr double degree_change = 5;
  constexpr double asymmetry = 5;
  constexpr double heat_load = 5;
  constexpr double finest_accuracy = 0.01;

  /// Beyond this mean free path over the nose radius, a case is refused and a trajectory's row is
  /// skipped: the slip at the wall and the shock's thickness matter too much.
  constexpr double rarefied_knudsen_number = 0.05;

  // Warnings.

  /// The freestream's mean free path over the nose radius.
  constexpr double knudsen_number = 0.01;
} // namespace mdgice::internal::thresholds
