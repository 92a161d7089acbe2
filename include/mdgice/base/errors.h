#pragma once

#include <stdexcept>

namespace mdgice
{
  /// Bad input. The message gives the cause, the place and the remedy; the exit status is 2.
  class InputError : public std::runtime_error
  {
  public:
    using std::runtime_error::runtime_error;
  };

  /// A solve that cannot go on. The message says where and why; the exit status is 3.
  class SolverError : public std::runtime_error
  {
  public:
    using std::runtime_error::runtime_error;
  };
} // namespace mdgice
