#pragma once

#include <mdgice/base/number_text.h>
#include <mdgice/base/types.h>

#include <array>
#include <set>
#include <string>
#include <string_view>

namespace mdgice::internal
{
  /// In the order of BoundaryKind. Checkpoints store these words.
  constexpr std::array<const char *, 5> boundary_kind_names = {
      {"inflow", "outflow", "wall", "symmetry", "shock"}};

  /// Makes any bytes safe as the text or the quoted attribute of an XML or HTML element.
  std::string escape_markup(std::string_view text);

  /// The same, and without the `folders` in any path.
  std::string escape_markup(std::string text, const std::set<std::string> &folders);

  /// A header line, then a line for each row.
  std::string csv_table(const std::vector<std::string> &names, const Matrix &rows);

  std::string base64(std::string_view bytes);

  /// The memory of a contiguous container.
  template <typename Container>
  std::string_view bytes_of(const Container &container)
  {
    return {reinterpret_cast<const char *>(container.data()),
            static_cast<std::size_t>(container.size()) * sizeof(*container.data())};
  }
} // namespace mdgice::internal
