#include <mdgice/app/input/case_file.h>
#include <mdgice/app/input/case_identity.h>
#include <mdgice/app/input/entries.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    namespace fs = std::filesystem;
    constexpr std::size_t npos = std::string_view::npos;

    /// The first two hold for all files of a case together.
    constexpr std::size_t size_limit = 10'000'000;
    constexpr int file_limit = 1000;
    constexpr std::size_t depth_limit = 32;

    /// The first word of a line as its name_key(), and the rest.
    std::pair<std::string, std::string_view> split_keyword(const std::string_view line)
    {
      const std::size_t end = std::min(line.find_first_of(" \t"), line.size());
      return {name_key(line.substr(0, end)), trim(line.substr(end))};
    }

    /// A # starts a comment, except in a value that is wholly in double quotes.
    std::string_view without_comment(const std::string_view line)
    {
      const std::size_t hash = line.find('#');
      const std::size_t opening = line.find('"');
      if (hash == npos || opening > hash)
        return trim(line.substr(0, hash));
      for (std::size_t closing = line.find('"', opening + 1); closing != npos;
           closing = line.find('"', closing + 1))
      {
        const std::size_t next = line.find_first_not_of(" \t", closing + 1);
        if (next == npos || line[next] == '#')
          return trim(line.substr(0, closing + 1));
      }
      return trim(line.substr(0, hash));
    }

    /// Fills in the section, the name and the value from "Name = value" or "Section/Name = value".
    void split_assignment(const std::string_view text, Assignment &assignment)
    {
      const std::size_t equals = text.find('=');
      std::string_view name = trim(text.substr(0, equals));
      if (const std::size_t slash = name.find('/'); slash != npos && assignment.section.empty())
      {
        assignment.section = trim(name.substr(0, slash));
        assignment.section_place = assignment.place;
        name = trim(name.substr(slash + 1));
      }
      assignment.name = name;
      const std::string_view value = trim(text.substr(equals + 1));
      assignment.value = unquote(value);
      assignment.is_quoted = assignment.value != value && value[0] == '"';
    }

    class Reader
    {
    public:
      void read(const std::string_view text, const fs::path &file)
      {
        open_files.push_back(file);
        const bool starts_in_section = !section.empty();
        const std::vector<std::string_view> lines = split(text, "\n");
        for (std::size_t i = 0; i < lines.size(); ++i)
        {
          if (without_comment(lines[i]).empty())
            continue;
          const std::string place = file.string() + ", line " + std::to_string(i + 1);
          interpret(trim(continued_line(lines, i, place)), place, starts_in_section);
        }
        if (!section.empty() && !starts_in_section)
          throw InputError(section_place + ": the subsection " + quote(section) +
                           " has no \"end\". Add one, or check that the file is whole.");
        open_files.pop_back();
      }

      std::vector<Assignment> assignments;

    private:
      /// Joins line `i` with those that continue it, and moves `i` to the last of them.
      static std::string continued_line(const std::vector<std::string_view> &lines, std::size_t &i,
                                        const std::string &place)
      {
        std::string joined;
        std::string_view piece = without_comment(lines[i]);
        while (!piece.empty() && piece.back() == '\\')
        {
          joined += piece.substr(0, piece.size() - 1);
          do
            ++i;
          while (i < lines.size() && trim(lines[i]).substr(0, 1) == "#");
          piece = i < lines.size() ? without_comment(lines[i]) : "";
          if (name_key(piece) == "end" || (split_keyword(piece).first == "set" && piece.size() > 3))
            throw InputError(place + ": a backslash continues this value into line " +
                             std::to_string(i + 1) + ", " + quote(piece) +
                             ". Remove the last backslash.");
        }
        return joined.append(piece);
      }

      void interpret(const std::string_view line, const std::string &place,
                     const bool starts_in_section)
      {
        const auto [keyword, rest] = split_keyword(line);
        if (line.empty())
          return;
        if (keyword == "set")
          set(rest, place);
        else if (keyword == "subsection")
          enter(rest, place);
        else if (keyword == "include")
          include(unquote(rest), place);
        else if (keyword == "end" && (section.empty() || starts_in_section))
          throw InputError(place + ": this \"end\" closes no subsection of its file. Remove it.");
        else if (keyword == "end" && (rest.empty() || name_key(rest) == name_key(section)))
          section.clear();
        else
          refuse(line, keyword, place);
      }

      [[noreturn]] static void refuse(const std::string_view line, const std::string &keyword,
                                      const std::string &place)
      {
        std::string hint = suggestion(keyword, {"set", "subsection", "end", "include"});
        if (line[0] == '$' || line.substr(0, 5) == "NDIME" || line.substr(0, 6) == "Point(")
          hint = " If this is a mesh, name it in a case file, as Geometry/Mesh file.";
        else if (line[0] == '%' || line[0] == '!' || line[0] == ';' || line.substr(0, 2) == "//")
          hint = " A comment starts with #.";
        else if (hint.empty() && line.find('=') != npos)
          hint = " Put \"set\" before the name.";
        throw InputError(place + ": " + quote(line) +
                         " is none of \"set NAME = VALUE\", \"subsection NAME\", \"end\" and "
                         "\"include FILE\"." +
                         hint);
      }

      void set(const std::string_view text, const std::string &place)
      {
        if (text.find('=') == npos)
          throw InputError(place + ": " + quote(text) +
                           R"( has no "=". Write "set NAME = VALUE".)");
        Assignment &assignment = assignments.emplace_back();
        assignment.place = place;
        assignment.section = section;
        assignment.section_place = section_place;
        assignment.folder = open_files.back().parent_path();
        assignment.depth = static_cast<int>(open_files.size()) - 1;
        split_assignment(text, assignment);
      }

      void enter(const std::string_view name, const std::string &place)
      {
        if (name.empty() || name.size() > 100)
          throw InputError(place + ": the subsection needs a name, such as Flow.");
        if (!section.empty())
          throw InputError(place + ": the subsection " + quote(name) + " starts inside " +
                           quote(section) + " (" + section_place + "). Close that with \"end\".");
        section = name;
        section_place = place;
      }

      void include(const std::string_view name, const std::string &place)
      {
        if (name.empty())
          throw InputError(place + ": \"include\" needs the name of a file.");
        const fs::path file = locate_file(name, open_files.back().parent_path());
        for (const fs::path &open : open_files)
          if (std::error_code error; fs::equivalent(open, file, error))
            throw InputError(place + ": including " + quote(file.string()) +
                             " makes a cycle: that file is still being read. Remove this line.");
        if (open_files.size() > depth_limit)
          throw InputError(place + ": includes are nested deeper than the limit of " +
                           std::to_string(depth_limit) + ". Merge some of the files.");

        std::string text;
        try
        {
          text = read_text_file(file, "included file", size_limit);
        }
        catch (const InputError &error)
        {
          throw InputError(place + ": " + error.what());
        }
        included_size += text.size();
        if (++n_included > file_limit || included_size > size_limit)
          throw InputError(place + ": the includes exceed the limit of " +
                           std::to_string(file_limit) + " files or " +
                           std::to_string(size_limit / 1'000'000) +
                           " MB in all. Include each file once.");
        read(text, file);
      }

      std::vector<fs::path> open_files;
      std::string section;
      std::string section_place;
      std::size_t included_size = 0;
      int n_included = 0;
    };
  } // namespace

  std::vector<Assignment> read_case_file(const fs::path &file)
  {
    std::vector<Assignment> assignments =
        read_case_text(read_text_file(file, "case file", size_limit), file);
    if (assignments.empty())
      throw InputError(file.string() +
                       ": the case file sets nothing. \"mdgice --help\" shows a whole case.");
    return assignments;
  }

  std::vector<Assignment> read_case_text(const std::string_view text, const fs::path &file)
  {
    Reader reader;
    reader.read(text, file);
    for (Assignment &assignment : reader.assignments)
      assignment.is_recorded = is_parameter_record(text);
    return std::move(reader.assignments);
  }

  Assignment read_argument(const std::string &option, const std::string &argument)
  {
    Assignment assignment;
    assignment.place = option + " " + quote(argument);
    assignment.depth = -1;
    if (argument.find('=') == npos)
      throw InputError(assignment.place + ": there is no \"=\". Write " + option +
                       " \"Flow/Mach number=8\", quotes included.");
    std::string text = argument;
    std::replace_if(
        text.begin(), text.end(), [](const char c) { return c == '\n' || c == '\r'; }, ' ');
    split_assignment(text, assignment);
    return assignment;
  }

  fs::path locate_file(const std::string_view name, const fs::path &folder)
  {
    fs::path file = folder / name;
    std::string portable(name);
    std::replace(portable.begin(), portable.end(), '\\', '/');
    if (std::error_code error; !fs::exists(file, error) && fs::exists(folder / portable, error))
      return folder / portable;
    return file;
  }

  std::string protect_value(const std::string &value)
  {
    const bool is_plain = value.find_first_of("#\\\"'") == npos && trim(value) == value;
    return is_plain ? value : '"' + value + '"';
  }

  std::string_view unquote(const std::string_view value)
  {
    using Pair = std::pair<std::string_view, std::string_view>;
    for (const auto &[opening, closing] :
         {Pair("\"", "\""), Pair("'", "'"), Pair("\u201C", "\u201D")})
      if (const std::size_t n = opening.size(); value.size() >= 2 * n &&
                                                value.substr(0, n) == opening &&
                                                value.substr(value.size() - n) == closing)
        return value.substr(n, value.size() - 2 * n);
    return value;
  }
} // namespace mdgice::internal
