#pragma once

#include <map>
#include <string>
#include <vector>

namespace mdgice::internal
{
  /// Named numbers and texts: the form in which the solver hands its state to a checkpoint.
  /// A name may hold spaces and dots, but no slash.
  struct Record
  {
    std::map<std::string, std::vector<double>> numbers;
    std::map<std::string, std::string> texts;
  };
} // namespace mdgice::internal
