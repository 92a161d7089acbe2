# Precompiles the libraries' headers that nearly every file reads, which halves the time of a small
# file. None of ours is among them, so that an edit never rebuilds everything.

set(mdgice_common_headers
  <Eigen/Cholesky> <Eigen/Core> <Eigen/Geometry> <Eigen/LU> <fmt/core.h>
  <algorithm> <array> <filesystem> <fstream> <functional> <map> <memory> <numeric> <optional>
  <random> <set> <sstream> <variant>)

if(CMAKE_CXX_COMPILER_LAUNCHER MATCHES "ccache$")
  # Without these, ccache passes over every file that uses a precompiled header.
  list(PREPEND CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros)
endif()
