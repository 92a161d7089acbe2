cmake_minimum_required(VERSION 3.25)
project(mdgice VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Hypersonic surface heating by the moving discontinuous Galerkin method")

option(MDGICE_NATIVE "Optimise for the processor of this machine" ON)
option(MDGICE_BUILD_TESTS "Build the tests and the tutorial" ${PROJECT_IS_TOP_LEVEL})
option(MDGICE_BUILD_PYTHON "Build the Python module" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug or Release" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

if(CMAKE_BUILD_TYPE STREQUAL Debug)
  set(deal_ii_variant DEBUG)
else()
  set(deal_ii_variant RELEASE)
  add_compile_definitions(NDEBUG)
endif()
include(contrib/cmake/dependencies.cmake)
mdgice_find_dependencies(${deal_ii_variant})
if(mdgice_missing)
  message(FATAL_ERROR "${mdgice_missing}")
endif()
include(contrib/cmake/precompile.cmake)

add_compile_options(-Wall -Wextra)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC 12 raises these in its own vector intrinsics and in branches that Eigen never takes.
  add_compile_options(-Wno-init-self -Wno-maybe-uninitialized -Wno-array-bounds)
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS source/*.cc)
list(FILTER sources EXCLUDE REGEX "/source/(python/[^/]*|app/(main|interruption|process_hooks).cc)$")
add_library(mdgice_library STATIC ${sources})
add_library(mdgice::mdgice ALIAS mdgice_library)
set_target_properties(mdgice_library PROPERTIES OUTPUT_NAME mdgice EXPORT_NAME mdgice
  POSITION_INDEPENDENT_CODE ON)
target_include_directories(mdgice_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(mdgice_library PUBLIC cxx_std_17)
# In a project that names no build type, the solver would run many times slower without -O2. If exp
# and sqrt set errno, Sacado calls them anew for each derivative.
target_compile_options(mdgice_library PRIVATE
  -fno-math-errno -fno-semantic-interposition $<$<CONFIG:Release>:-ftree-vectorize> $<$<CONFIG:>:-O2>)
target_precompile_headers(mdgice_library PRIVATE ${mdgice_common_headers})
target_link_libraries(mdgice_library PUBLIC mdgice::dependencies)
if(MDGICE_NATIVE)
  # Public, because a program and the library share Eigen's inline kernels.
  target_compile_options(mdgice_library PUBLIC -march=native)
endif()
set_source_files_properties(source/base/version.cc
  PROPERTIES COMPILE_DEFINITIONS MDGICE_VERSION="${PROJECT_VERSION}")

include(contrib/cmake/embed.cmake)
mdgice_embed(air_table source/physics/gas/tables air.txt)
mdgice_embed(air_mechanism source/physics/gas/tables reacting-air.json)
mdgice_embed(co2_table source/physics/gas/tables co2.txt)
mdgice_embed(report_page source/io/report page.html)
mdgice_embed(report_style source/io/report style.css)
mdgice_embed(run_sections source/io/report run.html)
mdgice_embed(run_script source/io/report common.js plot.js curved.js viewer.js wall.js run.js)
mdgice_embed(sweep_script source/io/report common.js plot.js sweep.js)
mdgice_embed(trajectory_sections source/io/report trajectory.html)
mdgice_embed(trajectory_script source/io/report common.js plot.js trajectory.js)

add_executable(mdgice source/app/main.cc source/app/interruption.cc source/app/process_hooks.cc)
target_link_libraries(mdgice PRIVATE mdgice::mdgice)

if(MDGICE_BUILD_PYTHON)
  include(contrib/cmake/python.cmake)
endif()

if(PROJECT_IS_TOP_LEVEL)
  add_executable(fuzz EXCLUDE_FROM_ALL contrib/fuzz/fuzz.cc)
  target_link_libraries(fuzz PRIVATE mdgice::mdgice)

  # A benchmark. It is built with the tests, so that it keeps compiling.
  add_executable(factorisation contrib/factorisation.cc)
  target_link_libraries(factorisation PRIVATE mdgice::mdgice)
  set_target_properties(factorisation PROPERTIES
    EXCLUDE_FROM_ALL $<NOT:$<BOOL:${MDGICE_BUILD_TESTS}>>)

  include(contrib/cmake/install.cmake)
  include(contrib/cmake/documentation.cmake)
endif()

if(MDGICE_LINT)
  add_subdirectory(contrib/tidy)
endif()

if(MDGICE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
