#pragma once

#include <mdgice/problems/assessment.h>

namespace mdgice::internal
{
  /// One result, as the screen and the report show it.
  struct Figure
  {
    std::string label;
    std::string value;
    std::string unit;

    /// An error estimate or a convention.
    std::string note;
  };

  /// The main results, the most important first.
  template <int dim>
  std::vector<Figure> headline_figures(const Run<dim> &run, const Assessment<dim> &assessment);

  /// The flow that the results belong to, which is not the target if the run ended early.
  std::string flow_description(const Flow &flow, double freestream_temperature);

  /// Such as "(0.1, 0.25) m".
  std::string place_in_metres(const Vector &position, const Frame &frame);

  /// The unit of a load, which is per span in a plane flow.
  inline std::string load_unit(const std::string &unit, const int dim, const Flow &flow)
  {
    return dim == 2 && !flow.axisymmetric ? unit + "/m" : unit;
  }
} // namespace mdgice::internal
