#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace mdgice::internal
{
  /// A node of the tree that a CGNS file holds, in ADF or in HDF5. This is the library's low
  /// level, since its high level refuses files of any later major version than its own. It is for
  /// use in a sandbox: the file stays open, and errors are thrown as the library's strings.
  class CgnsNode
  {
  public:
    /// The root.
    explicit CgnsNode(const std::filesystem::path &path);

    std::string name() const;

    /// Those with a label, such as "Zone_t".
    std::vector<CgnsNode> children(const std::string &label) const;

    /// The first with this name, or else with this label.
    std::optional<CgnsNode> find(const std::string &name_or_label) const;

    /// The same, but throws InputError if there is none.
    CgnsNode child(const std::string &name_or_label) const;

    /// The node's own data, whatever its precision.
    std::string text() const;
    std::vector<double> numbers() const;

    /// Throws InputError unless there are at least `least`, each within the range of an int.
    std::vector<int> integers(std::size_t least = 0) const;

    /// The text of a child, or an empty one.
    std::string text_of(const std::string &name_or_label) const;

  private:
    /// The name, the label or the type of data.
    std::string ask(int (*question)(int, double, char *)) const;
    std::vector<CgnsNode> children() const;

    template <typename Stored, typename Value = double>
    std::vector<Value> data() const;

    int file = 0;
    double id = 0;
  };
} // namespace mdgice::internal
