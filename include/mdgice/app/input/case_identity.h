#pragma once

#include <mdgice/app/input/parameters.h>

namespace mdgice::internal
{
  /// The text of parameters.prm: `notes` as comments, the checksums of the mesh or profile
  /// `geometry_file` if there is one and of the tables that were read, and all values.
  std::string record_parameters(const Parameters &parameters, const std::vector<std::string> &notes,
                                const std::filesystem::path &geometry_file);

  /// Whether record_parameters() wrote this text.
  bool is_parameter_record(std::string_view text);

  /// The values in such a text, by the paths of their entries.
  std::map<std::string, std::string> recorded_values(const std::string &record);

  /// One way in which two cases differ.
  struct Difference
  {
    /// Such as: Flow/Mach number was 5, and is now 6.
    std::string description;

    /// Whether a solution of one case can be continued to the other.
    bool can_continue = false;
  };

  /// How two texts from record_parameters() differ in what they compute. Neither the Output
  /// subsection counts, nor where files lie, nor entries that one of the texts lacks.
  std::vector<Difference> compare_cases(const std::string &before, const std::string &now,
                                        const std::string &ignored_entry = "");

  bool can_continue(const std::vector<Difference> &differences);

  /// The first few differences, for a message.
  std::string describe(const std::vector<Difference> &differences);
} // namespace mdgice::internal
