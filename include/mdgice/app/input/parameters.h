#pragma once

#include <mdgice/app/input/case_file.h>
#include <mdgice/app/input/entries.h>
#include <mdgice/base/text.h>

#include <any>
#include <map>
#include <memory>
#include <optional>
#include <set>

namespace mdgice::internal
{
  /// What has been read from files, by a name for each result. Cases that differ only in their
  /// freestream can share it.
  using SharedFiles = std::map<std::string, std::any>;

  /// The values of all entries, each parsed and checked once, with where it came from and whether
  /// it was of any use.
  class Parameters : public CaseEntries
  {
  public:
    /// Messages about an entry that was not given name `source`. Throws InputError.
    Parameters(const std::vector<Assignment> &assignments, std::string source,
               Models models = standard_models());

    const Models &models() const { return offered_models; }

    /// The entry that an assignment means. Throws InputError, with the nearest, if there is none.
    const Entry &find(const Assignment &assignment) const;

    double number(const std::string &path) override;
    std::string text(const std::string &path) override;
    std::string file_text(const std::string &path, const std::string &kind) override;
    bool has(const std::string &path) const override { return !stored(path).empty(); }
    bool is_default(const std::string &path) const override;
    bool is_given(const std::string &path) const override { return !typed(path).empty(); }
    bool has_unit(const std::string &path) const override;
    std::string place(const std::string &path) const override;

    /// The value as the case has it, with any unit. Empty if the case does not give the entry.
    std::string typed(const std::string &path) const;

    /// Whether the user put the value between double quotes.
    bool is_quoted(const std::string &path) const;

    std::optional<double> optional_number(const std::string &path);

    /// The number of an entry that may be given per length, and whether it is one per metre.
    std::pair<std::optional<double>, bool> number_or_rate(const std::string &path);

    int integer(const std::string &path) { return static_cast<int>(number(path)); }

    /// What `parse` makes of the text and the name of the file that an entry names. Messages call
    /// that file a `kind`. Throws InputError.
    template <typename Parser>
    auto read_file(const std::string &path, const std::string &kind, const Parser &parse)
    {
      return parse(file_text(path, kind), text(path));
    }

    /// Stores another spelling of an entry's value.
    void store(const std::string &path, const std::string &value);

    /// Gives an entry a default that depends on other entries.
    void set_default(const std::string &path, const std::string &value);

    /// Whether the first entry was set later than the second: on the command line, or in a file
    /// that includes the second's.
    bool overrides(const std::string &path, const std::string &other) const;

    /// Refuses an entry that the `deciding` ones leave without effect, unless one overrides it.
    void refuse_unless_overridden(const std::string &path,
                                  const std::vector<std::string> &deciding) const;

    /// Of the entries that were changed from their defaults but never used, it refuses those on
    /// the body, the gas and the wall, and returns a warning for each of the others.
    std::vector<std::string> check_unused() const;

    /// The result of `read`, which is called once for all cases that share their files.
    template <typename Reader>
    auto read_once(const std::string &name, const Reader &read) const
    {
      using Result = std::shared_ptr<const decltype(read())>;
      std::any own;
      std::any &result = shared_files != nullptr ? (*shared_files)[name] : own;
      if (!result.has_value())
        result = Result(std::make_shared<decltype(read())>(read()));
      return std::any_cast<Result>(result);
    }

    SharedFiles *shared_files = nullptr;

    /// The files that read_file() reads, by the paths of their entries.
    std::map<std::string, std::string> table_files() const;

    /// A case file with all values.
    std::string print(bool with_descriptions) const;

  private:
    struct Value
    {
      /// In its one spelling; empty if there is none.
      std::string text;
      std::optional<double> number;
    };

    void assign(const Assignment &assignment);
    std::size_t index_of(const std::string &path) const { return index.at(name_key(path)); }
    const Entry &entry(const std::string &path) const { return entries[index_of(path)]; }
    const std::string &stored(const std::string &path) const { return values[index_of(path)].text; }

    std::string source;
    Models offered_models;
    std::vector<Entry> entries;
    std::vector<Value> values;

    /// The index of each entry by the name_key() of its path.
    std::map<std::string, std::size_t> index;
    std::map<std::string, Assignment> given;
    std::map<std::string, std::string> typed_values;
    std::set<std::string> used;
  };

  /// The numbers in a list with commas or spaces between them. Throws InputError.
  std::vector<double> parse_numbers(std::string_view list, const std::string &place);
} // namespace mdgice::internal
