#pragma once

#include <filesystem>
#include <set>
#include <string>

/// Which files of a folder a run may replace. A `record` is a text from record_parameters().
namespace mdgice::internal
{
  constexpr const char *checkpoint_name = "checkpoint.h5";
  constexpr const char *parameters_name = "parameters.prm";

  /// Names of files within one folder.
  using FileNames = std::set<std::string>;

  /// The text of a parameters.prm; empty if there is none, or if no run wrote it. Throws
  /// InputError.
  std::string read_record(const std::filesystem::path &file);

  /// What the run or the trajectory of a record writes in its folder. None without a record.
  FileNames files_written_by(const std::string &record);

  /// Those in a folder that a sweep wrote. It leaves no record, so they are told by their contents.
  FileNames sweep_files(const std::filesystem::path &folder);

  /// Throws InputError if writing the files `own` and removing the `earlier` ones would destroy one
  /// that no run wrote, or one that the case of `record` reads.
  void protect_files(const std::filesystem::path &folder, const FileNames &own,
                     const FileNames &earlier, const std::string &record);

  /// The absolute folders of a case file and of the files that it names, each with its last slash.
  std::set<std::string> input_folders(const std::string &record,
                                      const std::filesystem::path &case_file);
} // namespace mdgice::internal
