#pragma once

#include <array>
#include <string>
#include <string_view>

namespace mdgice::internal
{
  /// In the order of BoundaryKind. Checkpoints store these words.
  constexpr std::array<const char *, 5> boundary_kind_names = {
      {"inflow", "outflow", "wall", "symmetry", "shock"}};

  /// Makes any bytes safe as the text or the quoted attribute of an XML or HTML element.
  std::string escape_markup(std::string_view text);

  std::string base64(std::string_view bytes);

  /// The memory of a contiguous container.
  template <typename Container>
  std::string_view bytes_of(const Container &container)
  {
    return {reinterpret_cast<const char *>(container.data()),
            static_cast<std::size_t>(container.size()) * sizeof(*container.data())};
  }
} // namespace mdgice::internal
