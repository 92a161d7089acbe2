#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace mdgice::internal
{
  /// A value for an entry, as the user spelt both.
  struct Assignment
  {
    std::string section;
    std::string name;
    std::string value;

    /// For messages: where the assignment stands, and where its subsection opens.
    std::string place;
    std::string section_place;

    /// The folder to which a path in `value` is relative.
    std::filesystem::path folder;

    /// The number of `include` lines that led here; negative on the command line. An assignment
    /// may override only a deeper one.
    int depth = 0;

    /// Whether it stands in a parameters.prm, which drops the units that the user gave.
    bool is_recorded = false;

    /// Whether the value stood between two quotes, which it no longer has.
    bool is_quoted = false;
  };

  /// The assignments of a case file and the files that it includes, in order. Throws InputError.
  std::vector<Assignment> read_case_file(const std::filesystem::path &file);

  /// The same for the decoded `text` of `file`.
  std::vector<Assignment> read_case_text(std::string_view text, const std::filesystem::path &file);

  /// Reads "Subsection/Name=value", the argument of `option` on the command line.
  Assignment read_argument(const std::string &option, const std::string &argument);

  /// The file that `name` means in `folder`. Backslashes may separate its folders, as on Windows.
  std::filesystem::path locate_file(std::string_view name, const std::filesystem::path &folder);

  /// `value` as a case file must spell it: in quotes, if need be.
  std::string protect_value(const std::string &value);

  /// Without the quotes around it, if it has any.
  std::string_view unquote(std::string_view value);
} // namespace mdgice::internal
