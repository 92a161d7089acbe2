# Gathers every library that mdgice uses in the target mdgice::dependencies.
find_package(deal.II 9.4 REQUIRED HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(Boost REQUIRED COMPONENTS program_options)
find_library(MDGICE_MUMPS_LIBRARY dmumps REQUIRED)
find_library(MDGICE_BLAS_LIBRARY openblas REQUIRED)

if(CMAKE_BUILD_TYPE STREQUAL Debug)
  set(variant DEBUG)
else()
  set(variant RELEASE)
endif()

add_library(mdgice::dependencies INTERFACE IMPORTED GLOBAL)
target_include_directories(mdgice::dependencies INTERFACE ${DEAL_II_INCLUDE_DIRS})
# Eigen's alignment is pinned, so that code built for different processors can share matrices.
target_compile_definitions(mdgice::dependencies INTERFACE
  ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${variant}}
  EIGEN_MAX_ALIGN_BYTES=64 EIGEN_MAX_STATIC_ALIGN_BYTES=0)
target_link_libraries(mdgice::dependencies INTERFACE
  Eigen3::Eigen nlohmann_json::nlohmann_json Boost::program_options
  ${MDGICE_BLAS_LIBRARY} ${MDGICE_MUMPS_LIBRARY} ${DEAL_II_LIBRARIES_${variant}})
target_link_options(mdgice::dependencies INTERFACE LINKER:--as-needed)
