#pragma once

#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string_view>

namespace mdgice
{
  /// A file that could not be written. The message names it and the cause; the exit status is 1.
  class OutputError : public std::runtime_error
  {
  public:
    using std::runtime_error::runtime_error;
  };

  namespace internal
  {
    /// Replaces `file` in one step, once the new contents are on the disk. Otherwise it throws
    /// OutputError, and the old file is still whole.
    void write_atomically(const std::filesystem::path &file, std::string_view contents);

    /// Makes the replacements so far in a folder survive a power cut, on file systems that can.
    void sync_folder(const std::filesystem::path &folder);

    /// Keeps other runs out of an output folder for as long as it, and the process, lives.
    class FolderLock
    {
    public:
      /// Creates the folder if need be. Throws InputError if it is unwritable or in use.
      explicit FolderLock(const std::filesystem::path &folder);

    private:
      std::shared_ptr<void> descriptor;
    };
  } // namespace internal
} // namespace mdgice
