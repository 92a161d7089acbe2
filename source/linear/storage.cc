#include <mdgice/linear/storage.h>

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <system_error>
#include <tuple>

namespace mdgice::internal
{
  namespace
  {
    constexpr std::ptrdiff_t number_size = sizeof(double);

    /// The sizes that a pool keeps whole.
    constexpr std::ptrdiff_t smallest_spare = 10'000;
    constexpr std::ptrdiff_t largest_spare = 3'000'000;

    /// Four large pages.
    constexpr std::ptrdiff_t segment_size = 1 << 20;
  } // namespace

  Pages::Pages(const std::ptrdiff_t size)
  {
    if (size == 0)
      return;
    void *start = mmap(nullptr, size * number_size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) // NOLINT(performance-no-int-to-ptr): the system's constant.
      throw std::bad_alloc();
    madvise(start, size * number_size, MADV_HUGEPAGE);
    numbers = {static_cast<double *>(start), Release{size}};
  }

  void Pages::Release::operator()(double *numbers) const
  {
    munmap(numbers, size * number_size);
  }

  Pages Pages::cut_off(const std::ptrdiff_t size)
  {
    if (size == this->size())
      return std::move(*this);
    numbers.get_deleter().size -= size;
    Pages piece;
    piece.numbers = {data() + this->size(), Release{size}};
    return piece;
  }

  void Pages::replace(const std::ptrdiff_t offset, Pages piece)
  {
    const std::size_t bytes = piece.size() * number_size;
    if (mremap(piece.data(), bytes, bytes, MREMAP_MAYMOVE | MREMAP_FIXED, data() + offset) !=
        data() + offset)
      throw std::bad_alloc();
    std::ignore = piece.numbers.release();
  }

  Pages PagePool::join_segments(const std::ptrdiff_t size)
  {
    Pages pages((size + segment_size - 1) / segment_size * segment_size);
    for (std::ptrdiff_t offset = 0; offset < size && !segments.empty(); offset += segment_size)
    {
      pages.replace(offset, std::move(segments.back()));
      segments.pop_back();
    }
    return pages;
  }

  Pages PagePool::borrow(const std::ptrdiff_t size)
  {
    const std::lock_guard<std::mutex> lock(mutex);
    const std::ptrdiff_t ample = std::max(size + size / 4, smallest_spare);
    if (ample > largest_spare)
      return join_segments(std::max(size, largest_spare + 1));
    // The latest that fits is the likeliest to be in the cache.
    for (auto spare = spares.rbegin(); spare != spares.rend(); ++spare)
      if (spare->size() >= size && spare->size() <= 2 * size + smallest_spare)
      {
        Pages pages = std::move(*spare);
        spares.erase(std::next(spare).base());
        return pages;
      }
    return Pages(ample);
  }

  void PagePool::give_back(Pages pages)
  {
    const std::lock_guard<std::mutex> lock(mutex);
    if (pages.size() > largest_spare)
      while (pages.size() > 0)
        segments.push_back(pages.cut_off(segment_size));
    else if (pages.size() > 0)
      spares.push_back(std::move(pages));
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
