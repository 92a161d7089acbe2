#pragma once

#include <type_traits>
#include <utility>

namespace mdgice::internal
{
  /// Which of the two signatures in physics/physics.h a flux and a source have.
  template <typename PhysicsType, typename = void>
  inline constexpr bool flux_takes_position = false;

  template <typename PhysicsType>
  inline constexpr bool flux_takes_position<
      PhysicsType, std::void_t<decltype(std::declval<const PhysicsType &>().flux(
                       typename PhysicsType::template Fields<double>(),
                       typename PhysicsType::template Direction<double>()))>> = true;

  template <typename PhysicsType, typename = void>
  inline constexpr bool source_takes_gradient = false;

  template <typename PhysicsType>
  inline constexpr bool source_takes_gradient<
      PhysicsType, std::void_t<decltype(std::declval<const PhysicsType &>().add_source(
                       typename PhysicsType::template Fields<double>(),
                       typename PhysicsType::template Gradient<double>(),
                       typename PhysicsType::template Direction<double>(),
                       std::declval<typename PhysicsType::template State<double> &>()))>> = true;
} // namespace mdgice::internal
