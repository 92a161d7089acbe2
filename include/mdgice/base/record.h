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
    /// These throw InputError if the entry is missing or of another size.
    const std::vector<double> &list(const std::string &name) const;
    const std::vector<double> &list(const std::string &name, std::size_t size) const;
    double number(const std::string &name) const { return list(name, 1)[0]; }
    int integer(const std::string &name) const { return static_cast<int>(number(name)); }

    std::map<std::string, std::vector<double>> numbers;
    std::map<std::string, std::string> texts;
  };
} // namespace mdgice::internal
