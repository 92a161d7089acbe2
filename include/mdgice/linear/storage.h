#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

namespace mdgice::internal
{
  /// Memory straight from the system, in large pages where it has them. It starts as zeros.
  class Pages
  {
  public:
    Pages() = default;
    explicit Pages(std::ptrdiff_t size);

    double *data() const { return numbers.get(); }
    std::ptrdiff_t size() const { return numbers ? numbers.get_deleter().size : 0; }

    /// These take whole pages from the end, and put them in place of those from `offset` on. Only
    /// their addresses change.
    Pages cut_off(std::ptrdiff_t size);
    void replace(std::ptrdiff_t offset, Pages piece);

  private:
    struct Release
    {
      void operator()(double *numbers) const;
      std::ptrdiff_t size;
    };

    std::unique_ptr<double, Release> numbers;
  };

  /// Lends out work space to many threads. Fresh memory would cost a page fault for every 512
  /// numbers.
  class PagePool
  {
  public:
    Pages borrow(std::ptrdiff_t size);
    void give_back(Pages pages);

  private:
    Pages join_segments(std::ptrdiff_t size);

    /// Small loans are kept whole. A large one rarely fits again, so it is cut into segments.
    std::vector<Pages> spares;
    std::vector<Pages> segments;
    std::mutex mutex;
  };

  /// A file of numbers without a name, so that it goes with the process however that ends. All its
  /// members throw std::system_error, and many threads may call them.
  class ScratchFile
  {
  public:
    /// Takes all the space at once.
    ScratchFile(std::string folder, std::ptrdiff_t size);
    ~ScratchFile();
    ScratchFile(const ScratchFile &) = delete;
    ScratchFile &operator=(const ScratchFile &) = delete;

    void write(std::ptrdiff_t offset, double *numbers, std::ptrdiff_t count) const;
    void read(std::ptrdiff_t offset, double *numbers, std::ptrdiff_t count) const;

  private:
    template <typename Transfer>
    void transfer(const Transfer &call, std::ptrdiff_t offset, double *numbers,
                  std::ptrdiff_t count) const;
    [[noreturn]] void fail(int error) const;

    std::string folder;
    int descriptor = -1;
  };
} // namespace mdgice::internal
