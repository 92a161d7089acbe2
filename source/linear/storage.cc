#include <mdgice/linear/storage.h>

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <memory>
#include <system_error>

namespace mdgice::internal
{
  namespace
  {
    constexpr std::ptrdiff_t number_size = sizeof(double);
  } // namespace

  Vector make_buffer(const std::ptrdiff_t size)
  {
    constexpr std::size_t huge_page = std::size_t(2) << 20;
    Vector buffer(size);
    void *start = buffer.data();
    if (std::size_t bytes = size * number_size; std::align(huge_page, huge_page, start, bytes))
      madvise(start, bytes, MADV_HUGEPAGE);
    return buffer;
  }

  ScratchFile::ScratchFile(std::string folder, const std::ptrdiff_t size)
      : folder(std::move(folder))
  {
    std::string name = this->folder + "/mdgice-XXXXXX";
    descriptor = mkstemp(name.data());
    if (descriptor < 0)
      fail(errno);
    unlink(name.c_str());
    if (const int error = posix_fallocate(descriptor, 0, (size + 1) * number_size); error != 0)
    {
      close(descriptor);
      fail(error);
    }
  }

  ScratchFile::~ScratchFile()
  {
    close(descriptor);
  }

  template <typename Transfer>
  void ScratchFile::transfer(const Transfer &call, const std::ptrdiff_t offset, double *numbers,
                             const std::ptrdiff_t count) const
  {
    for (std::ptrdiff_t done = 0; done < count * number_size;)
      if (const ssize_t more = call(descriptor, reinterpret_cast<char *>(numbers) + done,
                                    count * number_size - done, offset * number_size + done);
          more > 0)
        done += more;
      else if (more == 0 || errno != EINTR)
        fail(more == 0 ? EIO : errno);
  }

  void ScratchFile::write(const std::ptrdiff_t offset, double *numbers,
                          const std::ptrdiff_t count) const
  {
    transfer(pwrite, offset, numbers, count);
  }

  void ScratchFile::read(const std::ptrdiff_t offset, double *numbers,
                         const std::ptrdiff_t count) const
  {
    transfer(pread, offset, numbers, count);
  }

  void ScratchFile::fail(const int error) const
  {
    throw std::system_error(error, std::generic_category(),
                            "the scratch folder \"" + folder +
                                "\" cannot hold the factor; make room, or choose another");
  }
} // namespace mdgice::internal
