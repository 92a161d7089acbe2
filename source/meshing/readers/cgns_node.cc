#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/readers/cgns_node.h>

#include <cgns_io.h>
#include <cgnslib.h>

#include <algorithm>
#include <array>
#include <limits>

namespace mdgice::internal
{
  namespace
  {
    void check(const int status)
    {
      if (status == CGIO_ERR_NONE)
        return;
      std::array<char, CGIO_MAX_ERROR_LENGTH + 1> message{};
      cgio_error_message(message.data());
      throw std::string(message.data());
    }
  } // namespace

  CgnsNode::CgnsNode(const std::filesystem::path &path)
  {
    // The sandbox allows no locks.
    setenv("HDF5_USE_FILE_LOCKING", "FALSE", 1);
    check(cgio_open_file(path.c_str(), CGIO_MODE_READ, CGIO_FILE_NONE, &file));
    check(cgio_get_root_id(file, &id));
  }

  std::string CgnsNode::ask(int (*question)(int, double, char *)) const
  {
    std::array<char, CGIO_MAX_NAME_LENGTH + 1> answer{};
    check(question(file, id, answer.data()));
    return answer.data();
  }

  std::string CgnsNode::name() const
  {
    return ask(cgio_get_name);
  }

  std::vector<CgnsNode> CgnsNode::children() const
  {
    int count = 0;
    check(cgio_number_children(file, id, &count));
    std::vector<double> ids(std::max(count, 0));
    if (count > 0)
      check(cgio_children_ids(file, id, 1, count, &count, ids.data()));
    std::vector<CgnsNode> nodes(ids.size(), *this);
    for (std::size_t index = 0; index < ids.size(); ++index)
      nodes[index].id = ids[index];
    return nodes;
  }

  std::vector<CgnsNode> CgnsNode::children(const std::string &label) const
  {
    std::vector<CgnsNode> nodes;
    for (const CgnsNode &node : children())
      if (node.ask(cgio_get_label) == label)
        nodes.push_back(node);
    return nodes;
  }

  std::optional<CgnsNode> CgnsNode::find(const std::string &name_or_label) const
  {
    for (const CgnsNode &node : children())
      if (node.name() == name_or_label || node.ask(cgio_get_label) == name_or_label)
        return node;
    return {};
  }

  CgnsNode CgnsNode::child(const std::string &name_or_label) const
  {
    if (const std::optional<CgnsNode> node = find(name_or_label))
      return *node;
    throw InputError("the node " + quote(name()) + " has no " + name_or_label +
                     ". Export the grid as CGNS again.");
  }

  template <typename Stored, typename Value>
  std::vector<Value> CgnsNode::data() const
  {
    int rank = 0;
    std::array<cgsize_t, CGIO_MAX_DIMENSIONS> sizes{};
    check(cgio_get_dimensions(file, id, &rank, sizes.data()));
    double count = rank > 0 ? 1 : 0;
    for (int d = 0; d < rank; ++d)
      count *= double(sizes.at(d));
    if (count < 0 || count > std::numeric_limits<int>::max())
      throw std::bad_alloc();
    std::vector<Stored> values(static_cast<std::size_t>(count));
    if (!values.empty())
#if CGNS_VERSION < 4000
      check(cgio_read_all_data(file, id, values.data()));
#else
      check(cgio_read_all_data_type(file, id, ask(cgio_get_data_type).c_str(), values.data()));
#endif
    return {values.begin(), values.end()};
  }

  std::string CgnsNode::text() const
  {
    if (ask(cgio_get_data_type) != "C1")
      return "";
    const std::vector<char> characters = data<char, char>();
    std::string result(characters.begin(), characters.end());
    std::replace(result.begin(), result.end(), '\0', ' ');
    return std::string(trim(result));
  }

  std::string CgnsNode::text_of(const std::string &name_or_label) const
  {
    const std::optional<CgnsNode> node = find(name_or_label);
    return node ? node->text() : "";
  }

  std::vector<double> CgnsNode::numbers() const
  {
    const std::string own = ask(cgio_get_data_type);
    if (own == "R4")
      return data<float>();
    if (own == "I4")
      return data<std::int32_t>();
    if (own == "I8")
      return data<std::int64_t>();
    return own == "R8" ? data<double>() : std::vector<double>();
  }

  std::vector<int> CgnsNode::integers(const std::size_t least) const
  {
    const std::vector<double> values = numbers();
    const auto fits = [](const double value)
    { return std::abs(value) < std::numeric_limits<int>::max(); };
    if (values.size() < least || !std::all_of(values.begin(), values.end(), fits))
      throw InputError("the node " + quote(name()) + " lacks numbers, or has some that are too " +
                       "large. Export the grid as CGNS again.");
    return {values.begin(), values.end()};
  }
} // namespace mdgice::internal
