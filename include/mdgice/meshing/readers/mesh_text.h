#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mdgice::internal
{
  /// Reads the text of a mesh line by line. It is quick for the millions of plain numbers in a
  /// large one, and its InputErrors name the file and the line.
  class MeshText
  {
  public:
    /// A `comment` character, if there is one, hides the rest of its line.
    MeshText(std::string bytes, std::string file, char comment = '\n');

    /// The next line that is not blank, trimmed.
    std::optional<std::string_view> next_line();

    /// Whether no line end follows the line that was read last.
    bool is_at_end() const { return position > text.size(); }

    double number(std::string_view word) const;
    std::string place() const { return file + ", line " + std::to_string(line_number); }
    [[noreturn]] void refuse(const std::string &complaint) const;

    std::size_t line_number = 0;

  private:
    std::string text;
    std::string file;
    char comment;
    std::size_t position = 0;
  };

  /// Checks the sections of a .msh file, and returns it in the spelling that Gmsh reads. The result
  /// starts with $MeshFormat, so Gmsh does not take it for a script.
  std::string normalised_msh(std::string bytes, const std::string &file);
} // namespace mdgice::internal
