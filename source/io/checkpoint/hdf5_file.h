#pragma once

#include <mdgice/base/types.h>

#include <filesystem>
#include <memory>
#include <optional>

namespace mdgice::internal
{
  /// A failure inside HDF5, or an entry that is not what was asked for.
  class Hdf5Error : public std::runtime_error
  {
  public:
    using std::runtime_error::runtime_error;
  };

  /// Builds an HDF5 file in memory, since HDF5 does not recover from a full disk. All of its
  /// structure and data carry checksums. Groups are made as the paths need them.
  class Hdf5Writer
  {
  public:
    Hdf5Writer();

    void write_text(const std::string &path, const std::string &text);
    void write_numbers(const std::string &path, const std::vector<double> &numbers);
    void write_matrix(const std::string &path, const Matrix &matrix);
    void write_integers(const std::string &path, const Eigen::MatrixXi &matrix);

    /// Attributes belong to the root group.
    void write_attribute(const std::string &name, int value);

    /// Closes the file and returns its bytes.
    std::string finish();

  private:
    struct File;
    std::shared_ptr<File> file;
  };

  class Hdf5Reader
  {
  public:
    explicit Hdf5Reader(const std::filesystem::path &path);

    std::string read_text(const std::string &path) const;
    std::vector<double> read_numbers(const std::string &path) const;
    Matrix read_matrix(const std::string &path) const;
    std::optional<int> read_attribute(const std::string &name) const;

    /// The names in a group, sorted; none if there is no such group.
    std::vector<std::string> list(const std::string &group) const;

  private:
    struct File;
    std::shared_ptr<File> file;
  };
} // namespace mdgice::internal
