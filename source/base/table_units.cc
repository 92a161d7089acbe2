#include <mdgice/base/table_units.h>

#include <mdgice/base/text.h>

#include <boost/algorithm/string.hpp>

#include <regex>

namespace mdgice::internal
{
  namespace
  {
    constexpr std::size_t npos = std::string_view::npos;

    /// Whatever is longer is no heading.
    constexpr std::size_t longest_text = 300;

    /// With all kinds of brackets as round ones.
    std::string with_round_brackets(const std::string_view text)
    {
      std::string plain(text.substr(0, longest_text));
      for (const char *opening : {"[", "{", "\u3010"})
        boost::replace_all(plain, opening, "(");
      for (const char *closing : {"]", "}", "\u3011"})
        boost::replace_all(plain, closing, ")");
      return plain;
    }

    /// Underscores stand for slashes, as in "kg_m3", unless "per" does.
    std::string unit_spelling(const std::string_view text)
    {
      return boost::replace_all_copy(std::string(trim(text)), "_",
                                     text.find("per") == npos ? "/" : " ");
    }
  } // namespace

  std::pair<std::string, std::string> split_heading(const std::string_view field)
  {
    static const std::regex bracketed(R"((.*?) *\(((?:[^()]|\([^()]*\))*)\)([^()]*))");
    static const std::regex introduced(R"((.+?)(?: in | */ *)(\S.*))");
    static const std::regex attached(R"(([xyzr])(mm|cm|in|ft))", std::regex::icase);
    const std::string text = with_round_brackets(trim(field));
    std::smatch parts;
    if (std::regex_match(text, parts, bracketed) && name_key(parts.str(2)).size() > 0)
      return {parts.str(1) + parts.str(3), unit_spelling(parts.str(2))};

    for (std::size_t at = 1; (at = text.find_first_of(" _,/", at)) != npos; ++at)
      if (std::string unit = unit_spelling(text.substr(at + 1));
          boost::starts_with(unit, "in ") ? find_unit(unit.erase(0, 3)) : find_unit(unit))
        // The one capital in "Vel H" or "x/R" is no hour and no degree Rankine.
        if (unit.size() > 1 || unit.find_first_of("msKCF") == 0)
          return {text.substr(0, at), unit};
    if (std::regex_match(text, parts, introduced))
      return {parts.str(1), (text.find(" in ") == npos ? "/" : "") + parts.str(2)};
    if (std::regex_match(text, parts, attached))
      return {parts.str(1), parts.str(2)};
    if (boost::iends_with(text, "_px"))
      return {text.substr(0, text.size() - 3), "px"};
    return {text, ""};
  }

  std::vector<TitleUnit> units_in_title(const std::string_view line)
  {
    static const std::regex listed(R"(.*\bunits?\b *(?:[:=]|are in|are|in) *(.*))",
                                   std::regex::icase);
    const std::string text = with_round_brackets(line);
    std::smatch parts;
    const bool is_list = std::regex_match(text, parts, listed);
    const std::string clauses = is_list ? parts.str(1) : text;

    std::vector<TitleUnit> units;
    for (const std::string_view piece : split(clauses, ",;:\t\"#"))
    {
      const std::string clause(trim(piece));
      const std::size_t n_before = units.size();
      const auto try_from = [&](const std::size_t start, const std::size_t lead)
      {
        std::string unit = clause.substr(start + lead);
        unit = trim(unit.substr(0, unit.find('(') < unit.find(')') ? npos : unit.find(')')));
        // A lone letter may be an initial.
        if (const auto known = find_unit(unit);
            units.size() == n_before && known && (known->measure != Measure::none || is_list) &&
            (is_list || unit.size() > 1 || (lead > 0 && unit == "m")))
          units.push_back({unit, words_in_name(clause.substr(0, start))});
      };
      const std::string padded = " " + lower_case(clause);
      for (const std::string_view lead : {" in ", "(", "="})
        for (std::size_t at = 0; (at = padded.find(lead, at)) != npos; ++at)
          try_from(at - (lead[0] == ' ' ? 0 : 1), lead.size() - (lead[0] == ' ' ? 1 : 0));
      try_from(0, 0);
      if (is_list && units.size() == n_before && !is_among(name_key(clause), " si metric none"))
        units.push_back({clause, {}});
    }
    return units;
  }
} // namespace mdgice::internal
