#include <mdgice/base/errors.h>
#include <mdgice/base/number_text.h>
#include <mdgice/base/text.h>
#include <mdgice/base/types.h>
#include <mdgice/meshing/readers/mesh_text.h>

#include <algorithm>
#include <cstring>
#include <map>
#include <set>

namespace mdgice::internal
{
  namespace
  {
    /// In format 2 each element names its group, but Gmsh files groups under entities. Other
    /// programs put all elements in one entity, so each group is given entities of its own.
    struct EntityNumbers
    {
      int operator()(const double group, const double entity)
      {
        return numbers.emplace(std::pair(group, entity), numbers.size() + 1).first->second;
      }

      std::map<std::pair<double, double>, int> numbers;
    };

    /// Renumbers the entities of a binary file of format 2, as far as its elements can be followed.
    void separate_binary_entities(std::string &bytes)
    {
      // The number of nodes of each of Gmsh's element types that can be read.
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

    /// The same for one line of a text file, which may lack the tags of the group and the entity.
    void separate_entity(const MeshText &text, std::vector<double> &numbers,
                         EntityNumbers &entities)
    {
      if (numbers.size() < 4 || numbers[2] < 0 || numbers[2] + 3 >= double(numbers.size()))
        text.refuse("the element has no nodes. Fix the line.");
      for (; numbers[2] < 2; ++numbers[2])
        numbers.insert(numbers.begin() + 3 + std::lround(numbers[2]), 0.);
      numbers[4] = entities(numbers[3], numbers[4]);
    }

    /// Nothing at the end of the section.
    std::optional<std::string_view> next_row(MeshText &text, const std::string &section)
    {
      const std::optional<std::string_view> line = text.next_line();
      if (line && line->front() == '$' && name_key(*line) == name_key("$End" + section))
        return {};
      if (text.is_at_end())
        text.refuse("the file ends inside the section " + quote("$" + section) +
                    ". It is truncated: copy or save it again.");
      return line;
    }

    /// Copies the rows with their numbers in plain spelling, and returns the first number.
    double copy_section(MeshText &text, const std::string &section, const bool is_format_2,
                        std::string &output)
    {
      const bool has_boxes = section.find("Entities") != std::string::npos;
      EntityNumbers entities;
      std::vector<double> numbers;
      double heading = 0;
      double n_entries = -1;
      output += "$" + section + "\n";
      while (const std::optional<std::string_view> line = next_row(text, section))
      {
        if (line->front() == '$')
          text.refuse("$End" + section + " is missing. Save the mesh again.");
        if (++n_entries > 0 && section == "PhysicalNames")
        {
          output.append(*line).push_back('\n');
          continue;
        }
        numbers.clear();
        // Gmsh writes the bounding box of an empty entity with numbers that overflow.
        for (const std::string_view word : words_of(*line))
          numbers.push_back(
              has_boxes && word.find("e+308") != std::string_view::npos ? 0 : text.number(word));
        if (n_entries == 0)
          heading = numbers[0];
        else if (is_format_2 && section == "Elements")
          separate_entity(text, numbers, entities);
        else if (is_format_2 && section == "Nodes" && numbers.size() != 4)
          text.refuse("a node needs its number, x, y and z. Fix the line.");
        for (const double number : numbers)
          output.append(exact_text(number)).push_back(' ');
        output.back() = '\n';
      }
      if (section != "MeshFormat" && (is_format_2 || section == "PhysicalNames") &&
          heading != n_entries)
        text.refuse("the section $" + section + " announces " + number_text(heading) +
                    " entries but holds " + number_text(std::max(0., n_entries)) +
                    ". Save the mesh again.");
      output += "$End" + section + "\n";
      return heading;
    }

    /// Keeps only the sections that describe the mesh.
    std::string normalised_text(MeshText text, const std::size_t size)
    {
      const std::vector<std::string_view> wanted = words_of(
          "MeshFormat PhysicalNames Entities PartitionedEntities Nodes ParametricNodes Elements");
      std::string output;
      output.reserve(size);
      std::set<std::string> seen;
      double version = 0;
      while (const std::optional<std::string_view> line = text.next_line())
      {
        if (line->front() != '$' && seen.empty())
          text.refuse("this is not a Gmsh mesh, which starts with $MeshFormat. Save it in MSH "
                      "format 2.2 or 4.1; a Gmsh script must end in .geo.");
        if (line->front() != '$' || line->size() == 1)
          continue;
        const auto is_named = [&](const auto name)
        { return name_key(name) == name_key(line->substr(1)); };
        const auto known = std::find_if(wanted.begin(), wanted.end(), is_named);
        const std::string section(known == wanted.end() ? line->substr(1) : *known);
        if (known == wanted.end())
        {
          while (next_row(text, section))
          {
          }
          continue;
        }
        if (seen.empty() && section != "MeshFormat")
          text.refuse("$MeshFormat must come first. Save the mesh again.");
        if (!seen.insert(section == "ParametricNodes" ? "Nodes" : section).second &&
            !is_among(section, "PhysicalNames MeshFormat"))
          text.refuse("a second section $" + section + ". Keep one mesh a file.");
        const double heading = copy_section(text, section, version < 3, output);
        version = section == "MeshFormat" ? heading : version;
        if (version < 2 || version > 4.1 || std::floor(version) == 3)
          text.refuse("MSH format " + number_text(version) +
                      " cannot be read. Save the mesh in format 2.2 or 4.1.");
      }
      for (const std::string required : {"MeshFormat", "Nodes", "Elements"})
        if (seen.count(required) == 0)
          text.refuse("the file ends with no section $" + required +
                      ". It is empty or truncated: save the mesh again.");
      return output;
    }
  } // namespace

  std::string normalised_msh(std::string bytes, const std::string &file)
  {
    // The header is "$MeshFormat", the version, and 1 if the file is binary.
    const std::string header = bytes.substr(0, 40);
    const std::vector<std::string_view> words = words_of(header);
    const std::size_t size = bytes.size();
    if (words.size() < 3 || words[0] != "$MeshFormat" || words[2] != "1")
      return normalised_text({std::move(bytes), file}, size);
    for (const std::string section : {"Nodes", "Elements"})
      if (bytes.find("$End" + section) == std::string::npos &&
          bytes.find("$EndParametric" + section) == std::string::npos)
        throw InputError(file + ", byte " + std::to_string(size) + ": the file ends before $End" +
                         section + ". It is truncated: copy or save it again.");
    if (words[1][0] == '2')
      separate_binary_entities(bytes);
    return bytes;
  }
} // namespace mdgice::internal
