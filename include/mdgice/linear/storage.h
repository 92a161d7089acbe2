#pragma once

#include <mdgice/base/types.h>

#include <string>

namespace mdgice::internal
{
  /// Numbers that are not initialised, in huge pages where the system has them. Ordinary pages
  /// would cost a fault for every 512 numbers.
  Vector make_buffer(std::ptrdiff_t size);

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
