#include <mdgice/base/errors.h>
#include <mdgice/io/files.h>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

namespace mdgice::internal
{
  namespace
  {
    /// An open file. If opening failed, `number` is negative and errno has the cause.
    struct Descriptor
    {
      Descriptor(const std::filesystem::path &path, const int flags)
          : number(::open(path.c_str(), flags | O_CLOEXEC, 0666))
      {
      }

      Descriptor(const Descriptor &) = delete;
      Descriptor &operator=(const Descriptor &) = delete;

      ~Descriptor()
      {
        if (number >= 0)
          ::close(number);
      }

      const int number;
    };

    /// Returns the errno of the step that failed, or zero.
    int write_to_disk(const std::filesystem::path &path, std::string_view contents)
    {
      const Descriptor file(path, O_WRONLY | O_CREAT | O_TRUNC);
      if (file.number < 0)
        return errno;
      while (!contents.empty())
        if (const ssize_t count = ::write(file.number, contents.data(), contents.size());
            count >= 0)
          contents.remove_prefix(static_cast<std::size_t>(count));
        else if (errno != EINTR)
          return errno;
      // EINVAL: the file system has nothing to synchronise.
      return ::fsync(file.number) == 0 || errno == EINVAL ? 0 : errno;
    }

    [[noreturn]] void refuse_folder(const std::filesystem::path &folder, const int error)
    {
      throw InputError("Cannot write to the output folder " + folder.string() + ": " +
                       std::generic_category().message(error) + ". Choose another with --output.");
    }
  } // namespace

  void write_atomically(const std::filesystem::path &file, const std::string_view contents)
  {
    const std::filesystem::path partial = file.string() + ".partial";
    int error = write_to_disk(partial, contents);
    if (error == 0 && ::rename(partial.c_str(), file.c_str()) != 0)
      error = errno;
    if (error != 0)
    {
      ::unlink(partial.c_str());
      const bool full = error == ENOSPC || error == EDQUOT || error == EFBIG;
      throw OutputError("Cannot write " + file.string() + ": " +
                        std::generic_category().message(error) +
                        ". An earlier file of that name is still whole. " +
                        (full ? "Free some disk space." : "Check the folder and its permissions."));
    }
  }

  void sync_folder(const std::filesystem::path &folder)
  {
    if (const Descriptor opened(folder.empty() ? "." : folder, O_RDONLY); opened.number >= 0)
      ::fsync(opened.number);
  }

  FolderLock::FolderLock(const std::filesystem::path &folder)
  {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error)
      refuse_folder(folder, error.value());
    if (::access(folder.c_str(), W_OK) != 0)
      refuse_folder(folder, errno);

    // The file is never removed: another run might be about to lock it.
    const auto lock = std::make_shared<Descriptor>(folder / ".lock", O_RDWR | O_CREAT);
    if (lock->number < 0)
      refuse_folder(folder, errno);
    // Any other error means a file system without locks, which is no reason to refuse a run.
    if (::flock(lock->number, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
      throw InputError("The output folder " + folder.string() +
                       " is in use by another run. Wait for it, or choose another with --output.");
    descriptor = lock;
  }
} // namespace mdgice::internal
