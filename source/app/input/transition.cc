#include <mdgice/app/input/transition.h>

namespace mdgice::internal
{
  namespace
  {
    constexpr const char *model_path = "Turbulence/Model";
    constexpr const char *onset_path = "Turbulence/Onset";
    constexpr const char *reynolds_path = "Turbulence/Onset Reynolds number";
    constexpr const char *extent_path = "Turbulence/Extent";
  } // namespace

  bool read_turbulence_model(Parameters &parameters, Flow &flow)
  {
    if (parameters.has(onset_path) || parameters.has(reynolds_path))
      parameters.set_default(model_path, "spalart-allmaras");
    if (parameters.text(model_path) == "spalart-allmaras")
    {
      if (flow.wall.slips)
        parameters.refuse(model_path, "needs a boundary layer, and a wall that slips has none.");
      flow.turbulence.emplace();
    }
    return parameters.has(model_path) || parameters.has("Solver/Stages") ||
           parameters.text("Solver/Shock") == "resolved";
  }

  std::optional<Transition> Transition::read(Parameters &parameters, const Flow &flow,
                                             const double length)
  {
    if (!flow.turbulence)
      return {};
    if (parameters.has(onset_path) && parameters.has(reynolds_path))
      parameters.refuse(reynolds_path, "and Turbulence/Onset both say where transition starts. "
                                       "Give one of them.");
    if (!parameters.has(onset_path) && !parameters.has(reynolds_path))
    {
      if (parameters.has(extent_path))
        parameters.refuse(extent_path, "needs a start. Give Turbulence/Onset, or Turbulence/Onset "
                                       "Reynolds number.");
      return {};
    }
    Transition result;
    result.onsets.fill(parameters.optional_number(onset_path).value_or(0) / length);
    result.onset_reynolds_number = parameters.optional_number(reynolds_path);
    if (const std::optional<double> extent = parameters.optional_number(extent_path))
      result.extent = *extent / length;
    return result;
  }

  template <int dim>
  void Transition::find_onsets(const Surface<dim> &surface, const std::vector<LayerStation> &layer,
                               const Units<dim> &units)
  {
    std::array<std::map<double, double>, 2> sides;
    for (const LayerStation &station : layer)
    {
      std::array<double, 3> position = {};
      Point<dim>::Map(position.data()) =
          (surface.points[station.point].position - units.origin) / units.length;
      const double place = arc_length(position).value;
      sides[place > 0 ? 1 : 0][std::abs(place)] = station.re_theta;
    }
    const double wanted = onset_reynolds_number.value();
    onsets.fill(INFINITY);
    for (int side = 0; side < 2; ++side)
    {
      // The last place that set a record, and that record.
      Point<2> highest = Point<2>::Zero();
      for (const auto &[place, value] : sides[sides[side].empty() ? 1 - side : side])
        if (value >= wanted)
        {
          onsets[side] =
              highest[0] + (wanted - highest[1]) / (value - highest[1]) * (place - highest[0]);
          break;
        }
        else if (value > highest[1])
          highest = {place, value};
    }
  }

  WallVariation Transition::intermittency(const double reynolds) const
  {
    return [*this, reynolds](const std::array<double, 3> &position) -> WallValue
    {
      const double place = arc_length(position).value;
      const double onset = onsets[place > 0 ? 1 : 0];
      const double run = std::abs(place) - onset;
      if (run <= 0)
        return {0};
      const double length = extent.value_or(5 * std::pow(reynolds * onset, 0.8) / reynolds);
      return {1 - std::exp(-0.412 * std::pow(run / length, 2))};
    };
  }

  template void Transition::find_onsets(const Surface<2> &, const std::vector<LayerStation> &,
                                        const Units<2> &);
  template void Transition::find_onsets(const Surface<3> &, const std::vector<LayerStation> &,
                                        const Units<3> &);
} // namespace mdgice::internal
