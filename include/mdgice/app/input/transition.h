#pragma once

#include <mdgice/aero/boundary_layer.h>
#include <mdgice/app/input/parameters.h>

namespace mdgice::internal
{
  /// Makes the flow turbulent if the case asks for that. Returns whether it has chosen either way.
  bool read_turbulence_model(Parameters &parameters, Flow &flow);

  /// Where a boundary layer turns turbulent, in the solver's units.
  struct Transition
  {
    /// Nothing if the flow is laminar, or turbulent from the nose. `length` is the unit, in m.
    static std::optional<Transition> read(Parameters &parameters, const Flow &flow, double length);

    /// Sets the onsets where this laminar layer first reaches the `onset_reynolds_number`.
    template <int dim>
    void find_onsets(const Surface<dim> &surface, const std::vector<LayerStation> &layer,
                     const Units<dim> &units);

    /// Dhawan and Narasimha's (J. Fluid Mechanics 3, 1958), for a freestream of this Reynolds
    /// number.
    WallVariation intermittency(double reynolds) const;

    /// From the nose, with a sign.
    WallVariation arc_length;

    /// How far from the nose it starts, on the negative and on the positive side.
    std::array<double, 2> onsets = {};
    std::optional<double> onset_reynolds_number;
    std::optional<double> extent;
  };
} // namespace mdgice::internal
