#include <mdgice/base/errors.h>
#include <mdgice/base/number_text.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/readers/raw_mesh.h>

#include <algorithm>
#include <cstring>
#include <map>
#include <set>

namespace mdgice::internal
{
  namespace
  {
    [[noreturn]] void refuse_truncated(const std::string &place, const std::string &section)
    {
      throw InputError(place + ": the file ends inside the section " + quote("$" + section) +
                       ". It is truncated: copy or save it again.");
    }

    /// "$MeshFormat", the version, and 1 if the file is binary.
    std::vector<std::string_view> header_words(const std::string_view bytes)
    {
      constexpr std::size_t header_size = 40;
      return words_of(bytes.substr(0, header_size));
    }

    bool is_binary(const std::string_view bytes)
    {
      const std::vector<std::string_view> words = header_words(bytes);
      return words.size() > 2 && words[0] == "$MeshFormat" && words[2] == "1";
    }

    void check_binary(const std::string &bytes, const std::string &file)
    {
      for (const std::string section : {"Nodes", "Elements"})
        if (bytes.find("$End" + section) == std::string::npos &&
            bytes.find("$EndParametric" + section) == std::string::npos)
          throw InputError(file + ", byte " + std::to_string(bytes.size()) +
                           ": the file ends before $End" + section +
                           ". It is truncated: copy or save it again.");
    }

    /// In format 2 each element names its group, but Gmsh files groups under entities. Other
    /// programs put all elements in one entity, so each group is given entities of its own.
    class EntityNumbers
    {
    public:
      int operator()(const double group, const double entity)
      {
        return numbers.emplace(std::pair(group, entity), numbers.size() + 1).first->second;
      }

    private:
      std::map<std::pair<double, double>, int> numbers;
    };

    /// Renumbers the entities of a binary file of format 2, as far as its elements can be followed.
    void separate_binary_entities(std::string &bytes)
    {
      // The number of nodes of each type of simplex up to order 4, of quadrilateral likewise, and
      // of
      // the other cells up to order 2.
      const std::map<int, int> sizes = {
          {1, 2},  {2, 3},   {3, 4},   {4, 4},   {8, 3},   {9, 6},   {10, 9},  {11, 10}, {15, 1},
          {16, 8}, {21, 10}, {23, 15}, {26, 4},  {27, 5},  {29, 20}, {30, 35}, {36, 16}, {37, 25},
          {5, 8},  {6, 6},   {7, 5},   {12, 27}, {13, 18}, {14, 14}, {17, 20}, {18, 15}, {19, 13}};
      const std::size_t start =
          bytes.find('\n', bytes.find('\n', bytes.find("\n$Elements") + 1) + 1) + 1;
      const std::size_t end = bytes.rfind("$EndElements");
      if (end < start + sizeof(int))
        return;
      Indices words((end - start) / sizeof(int));
      std::memcpy(words.data(), &bytes[start], words.size() * sizeof(int));
      EntityNumbers entities;
      for (std::size_t at = 0; at + 3 < words.size();)
      {
        const auto size = sizes.find(words[at]);
        const int n_elements = words[at + 1];
        const int n_tags = words[at + 2];
        if (size == sizes.end() || n_tags < 2)
          return;
        at += 3;
        for (int i = 0; i < n_elements && at + 2 < words.size(); ++i)
        {
          words[at + 2] = entities(words[at + 1], words[at + 2]);
          at += std::size_t(n_tags) + 1 + size->second;
        }
      }
      std::memcpy(&bytes[start], words.data(), words.size() * sizeof(int));
    }

    /// Copies the sections that describe the mesh, line by line.
    class Normaliser
    {
    public:
      explicit Normaliser(std::string file)
          : file(std::move(file))
      {
      }

      std::string operator()(const std::string &text)
      {
        output.reserve(text.size());
        for (std::size_t start = 0, end = 0; end < text.size(); start = end + 1)
        {
          ++line_number;
          end = std::min(text.find('\n', start), text.size());
          const std::string_view line = trim(std::string_view(text).substr(start, end - start));
          if (line.empty())
            continue;
          if (section.empty())
            open_section(line);
          else if (line[0] == '$' && name_key(line) == name_key("$End" + section))
            close_section();
          else if (end == text.size())
            break;
          else if (is_copied)
            copy(line);
        }
        if (!section.empty())
          refuse_truncated(place(), section);
        for (const std::string required : {"MeshFormat", "Nodes", "Elements"})
          if (seen.count(required) == 0)
            throw InputError(place() + ": the file ends with no section $" + required +
                             ". It is empty or truncated: save the mesh again.");
        return std::move(output);
      }

    private:
      std::string place() const { return file + ", line " + std::to_string(line_number); }

      void open_section(const std::string_view line)
      {
        if (line[0] != '$' && seen.empty())
          throw InputError(place() + ": this is not a Gmsh mesh, which starts with $MeshFormat. " +
                           "Save it in MSH format 2.2 or 4.1; a Gmsh script must end in .geo.");
        if (line[0] != '$' || line.size() == 1)
          return;
        section = line.substr(1);
        is_copied = false;
        n_rows = 0;
        for (const char *known : {"MeshFormat", "PhysicalNames", "Entities", "PartitionedEntities",
                                  "Nodes", "ParametricNodes", "Elements"})
          if (name_key(section) == name_key(known))
          {
            section = known;
            is_copied = true;
          }
        if (!is_copied)
          return;
        if (seen.empty() && section != "MeshFormat")
          throw InputError(place() + ": $MeshFormat must come first. Save the mesh again.");
        if (!seen.insert(section == "ParametricNodes" ? "Nodes" : section).second &&
            section != "PhysicalNames" && section != "MeshFormat")
          throw InputError(place() + ": a second section $" + section + ". Keep one mesh a file.");
        output += "$" + section + "\n";
      }

      void close_section()
      {
        if (is_copied && section != "MeshFormat" && (version < 3 || section == "PhysicalNames") &&
            announced != n_rows - 1)
          throw InputError(place() + ": the section $" + section + " announces " +
                           number_text(announced) + " entries but holds " +
                           number_text(std::max(0., n_rows - 1)) + ". Save the mesh again.");
        if (is_copied)
          output += "$End" + section + "\n";
        section.clear();
      }

      void copy(const std::string_view line)
      {
        if (line[0] == '$')
          throw InputError(place() + ": $End" + section + " is missing. Save the mesh again.");
        if (++n_rows > 1 && section == "PhysicalNames")
        {
          output.append(line).push_back('\n');
          return;
        }
        std::vector<double> numbers;
        const std::vector<std::string_view> words = words_of(line);
        numbers.reserve(words.size());
        for (const std::string_view word : words)
        {
          const std::optional<double> number = try_parse_word(word);
          // Gmsh writes the bounding box of an empty entity with numbers that overflow.
          if (!number && section.find("Entities") != std::string::npos &&
              word.find("e+308") != std::string_view::npos)
            numbers.push_back(0);
          else
            numbers.push_back(number ? *number : parse_number(word, place()));
        }
        if (n_rows == 1)
          read_heading(numbers);
        else if (version < 3 && section == "Elements")
          separate_entity(numbers);
        else if (version < 3 && section == "Nodes" && numbers.size() != 4)
          throw InputError(place() + ": a node needs its number, x, y and z. Fix the line.");

        for (const double number : numbers)
        {
          output += exact_text(number);
          output += ' ';
        }
        output.back() = '\n';
      }

      void read_heading(const std::vector<double> &numbers)
      {
        announced = numbers[0];
        if (section != "MeshFormat")
          return;
        version = numbers[0];
        if (version < 2 || version > 4.1 || std::floor(version) == 3)
          throw InputError(place() + ": MSH format " + number_text(version) +
                           " cannot be read. Save the mesh in format 2.2 or 4.1.");
      }

      void separate_entity(std::vector<double> &numbers)
      {
        if (numbers.size() < 4 || numbers[2] < 0 || numbers[2] + 3 >= double(numbers.size()))
          throw InputError(place() + ": the element has no nodes. Fix the line.");
        for (; numbers[2] < 2; ++numbers[2])
          numbers.insert(numbers.begin() + 3 + std::lround(numbers[2]), 0.);
        numbers[4] = entities(numbers[3], numbers[4]);
      }

      std::string file;
      std::string output;
      std::size_t line_number = 0;
      double version = 0;
      std::set<std::string> seen;
      EntityNumbers entities;

      /// The section being read, if any.
      std::string section;
      bool is_copied = false;
      double announced = 0;
      double n_rows = 0;
    };
  } // namespace

  std::string normalised_msh(std::string bytes, const std::string &file)
  {
    if (!is_binary(bytes))
      return Normaliser(file)(decode_mesh_text(std::move(bytes), file));
    check_binary(bytes, file);
    if (header_words(bytes)[1][0] == '2')
      separate_binary_entities(bytes);
    return bytes;
  }
} // namespace mdgice::internal
