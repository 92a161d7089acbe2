#include <mdgice/app/input/case_identity.h>
#include <mdgice/app/input/stage_entries.h>
#include <mdgice/base/text.h>
#include <mdgice/base/version.h>

#include <boost/crc.hpp>

#include <algorithm>
#include <limits>

namespace mdgice::internal
{
  namespace
  {
    constexpr std::string_view heading = "# Every value in force in a run of mdgice ";
    constexpr const char *geometry_subject = "the mesh or the profile";

    std::string checksum_label(const std::string &subject)
    {
      return "# The CRC-32 of " + subject + " is ";
    }

    std::string checksum_line(const std::string &subject, const std::filesystem::path &file)
    {
      const std::string bytes =
          read_bytes(file, "file", std::numeric_limits<std::uintmax_t>::max());
      boost::crc_32_type checksum;
      checksum.process_bytes(bytes.data(), bytes.size());
      return checksum_label(subject) + std::to_string(checksum.checksum()) + "\n";
    }

    /// That of the file which `entry` names.
    std::string checksum_of(const std::string &record, const Entry &entry)
    {
      const std::string label =
          checksum_label(entry.section == "Geometry" ? geometry_subject : entry.path());
      for (const std::string_view line : split(record, "\n"))
        if (line.substr(0, label.size()) == label)
          return std::string(line.substr(label.size()));
      return {};
    }

    bool may_change(const std::string &path, const std::string &before, const std::string &now)
    {
      // The entries of Flow are all ways to give the Mach and Reynolds number.
      const std::set<std::string> free_entries = {
          "Flow/Mach number",       "Flow/Velocity",        "Flow/Reynolds number",
          "Flow/Density",           "Flow/Pressure",        "Wall/Temperature",
          "Problem/Viscosity",      "Solver/Accuracy",      "Solver/Minimum degree",
          "Solver/Maximum degree",  "Solver/Wall accuracy", "Geometry/Layers",
          "Geometry/Moment centre", "Flow/Altitude",        "Flow/Total pressure"};
      if (path == "Solver/Stages")
        return stage_controls(before) == stage_controls(now);
      return free_entries.count(path) > 0;
    }

    /// The program's own entries, and then those that a gas or a wall of the user's has added.
    std::vector<Entry> entries_of(std::map<std::string, std::string> values)
    {
      std::vector<Entry> entries = case_entries();
      for (const Entry &entry : entries)
        values.erase(entry.path());
      for (const auto &[path, value] : values)
        entries.push_back({path.substr(0, path.find('/')),
                           path.substr(path.find('/') + 1),
                           Entry::Type::text,
                           "",
                           "",
                           {}});
      return entries;
    }

    std::string shown(const std::string &value)
    {
      return value.empty() ? "unset" : quote(value);
    }
  } // namespace

  std::string record_parameters(const Parameters &parameters, const std::vector<std::string> &notes,
                                const std::filesystem::path &geometry_file)
  {
    std::string text = std::string(heading) + version() + ". As a case file, it repeats the run.\n";
    for (const std::string &note : notes)
      text += "# " + note + "\n";
    if (!geometry_file.empty())
      text += checksum_line(geometry_subject, geometry_file);
    for (const auto &[path, file] : parameters.table_files())
      text += checksum_line(path, file);
    return text + "\n" + parameters.print(false);
  }

  std::map<std::string, std::string> recorded_values(const std::string &record)
  {
    std::map<std::string, std::string> values;
    for (const Assignment &assignment : read_case_text(record, "the stored parameters"))
      values[assignment.section + "/" + assignment.name] = assignment.value;
    if (const auto grid = values.find("Geometry/Grid");
        grid != values.end() && grid->second == "fitted")
      grid->second = "tailored";
    return values;
  }

  bool is_parameter_record(const std::string_view text)
  {
    return text.substr(0, heading.size()) == heading;
  }

  std::vector<Difference> compare_cases(const std::string &before, const std::string &now,
                                        const std::string &ignored_entry)
  {
    const std::map<std::string, std::string> old_values = recorded_values(before);
    const std::map<std::string, std::string> new_values = recorded_values(now);
    // The slices of a fitted shock are only those of its first grid.
    const auto shock = new_values.find("Solver/Shock");
    const bool is_fitted = shock != new_values.end() && shock->second == "fitted";
    std::vector<Difference> differences;
    for (const Entry &entry : entries_of(new_values))
    {
      const std::string path = entry.path();
      if (entry.section == "Output" || path == ignored_entry || old_values.count(path) == 0 ||
          new_values.count(path) == 0)
        continue;
      // This default is lower for a fitted shock, which a text without Solver/Shock did not know.
      if (path == "Solver/Minimum degree" && old_values.count("Solver/Shock") == 0)
        continue;
      const std::string &old_value = old_values.at(path);
      const std::string &new_value = new_values.at(path);
      if (entry.type == Entry::Type::file && !old_value.empty() && !new_value.empty())
      {
        if (checksum_of(before, entry) != checksum_of(now, entry))
          differences.push_back({path + " has other contents than " + quote(old_value) + " had"});
      }
      else if (old_value != new_value)
        differences.push_back(
            {path == "Solver/Stages"
                 ? path + " has changed"
                 : path + " was " + shown(old_value) + " and is now " + shown(new_value),
             may_change(path, old_value, new_value) || (is_fitted && path == "Geometry/Slices")});
    }
    std::stable_partition(differences.begin(), differences.end(),
                          [](const Difference &difference) { return !difference.can_continue; });
    return differences;
  }

  bool can_continue(const std::vector<Difference> &differences)
  {
    return std::all_of(differences.begin(), differences.end(),
                       [](const Difference &difference) { return difference.can_continue; });
  }

  std::string describe(const std::vector<Difference> &differences)
  {
    constexpr std::size_t most = 4;
    std::vector<std::string> phrases;
    for (std::size_t i = 0; i < std::min(differences.size(), most); ++i)
      phrases.push_back(differences[i].description);
    if (differences.size() > most)
      phrases.push_back("and " + std::to_string(differences.size() - most) + " more");
    return join(phrases, "; ");
  }
} // namespace mdgice::internal
