# Gathers every library that mdgice uses in the target mdgice::dependencies. The installed package
# does the same through this file.

function(mdgice_check_deal_ii variant)
  set(remedy "Install Debian's libdeal.ii-dev, or point DEAL_II_DIR at a suitable installation.")
  if(NOT deal.II_FOUND)
    message(FATAL_ERROR "deal.II was not found. ${remedy}")
  endif()
  set(found "the one in ${deal.II_DIR}")
  if(DEAL_II_VERSION VERSION_LESS 9.4)
    message(FATAL_ERROR
      "mdgice needs deal.II 9.4 or later, but ${found} is ${DEAL_II_VERSION}. ${remedy}")
  endif()

  set(missing "")
  foreach(feature WITH_GMSH GMSH_WITH_API WITH_HDF5 WITH_METIS WITH_MPI WITH_SUNDIALS WITH_TBB
      WITH_TRILINOS TRILINOS_WITH_SACADO)
    if(NOT DEAL_II_${feature})
      list(APPEND missing DEAL_II_${feature})
    endif()
  endforeach()
  if(NOT variant IN_LIST DEAL_II_BUILD_TYPES)
    list(APPEND missing "its ${variant} library")
  endif()
  if(missing)
    list(JOIN missing ", " missing)
    message(FATAL_ERROR "mdgice needs a deal.II with ${missing}, which ${found} lacks. ${remedy}")
  endif()
endfunction()

# `variant` chooses deal.II's DEBUG or RELEASE library.
function(mdgice_find_dependencies variant)
  if(TARGET mdgice::dependencies)
    return()
  endif()
  find_package(deal.II QUIET HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
  mdgice_check_deal_ii(${variant})
  find_package(Eigen3 3.4 REQUIRED NO_MODULE)
  find_package(nlohmann_json 3.9 REQUIRED)
  find_package(Boost REQUIRED CONFIG COMPONENTS program_options)
  find_library(MDGICE_MUMPS_LIBRARY dmumps REQUIRED)
  find_library(MDGICE_BLAS_LIBRARY openblas REQUIRED)
  find_library(MDGICE_CGNS_LIBRARY cgns REQUIRED)
  if(DEAL_II_VERSION VERSION_GREATER_EQUAL 9.5)
    # From this version on, one target brings the folders, the definitions and the libraries.
    set(DEAL_II_LIBRARIES_${variant} ${DEAL_II_TARGET_${variant}})
  endif()

  add_library(mdgice::dependencies INTERFACE IMPORTED GLOBAL)
  target_include_directories(mdgice::dependencies INTERFACE ${DEAL_II_INCLUDE_DIRS})
  # Eigen's alignment is pinned, so that code built for different processors can share matrices.
  target_compile_definitions(mdgice::dependencies INTERFACE
    ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${variant}}
    EIGEN_MAX_ALIGN_BYTES=64 EIGEN_MAX_STATIC_ALIGN_BYTES=0)
  target_link_libraries(mdgice::dependencies INTERFACE
    Eigen3::Eigen nlohmann_json::nlohmann_json Boost::program_options
    ${MDGICE_BLAS_LIBRARY} ${MDGICE_MUMPS_LIBRARY} ${MDGICE_CGNS_LIBRARY}
    ${DEAL_II_LIBRARIES_${variant}})
  # Gmsh holds Eigen with another alignment, and corrupts its heap if it is bound to our copy.
  set(symbols ${CMAKE_BINARY_DIR}/mdgice-symbols.map)
  set(rules "local: *5Eigen*;")
  # GNU ld takes a minute per program over deal.II's 200 shared libraries.
  include(CheckLinkerFlag)
  check_linker_flag(CXX -fuse-ld=mold MDGICE_HAS_MOLD)
  if(MDGICE_HAS_MOLD)
    target_link_options(mdgice::dependencies INTERFACE -fuse-ld=mold)
    string(APPEND rules " global: *;") # mold 1.10 needs this; the other linkers refuse it
  endif()
  file(CONFIGURE OUTPUT ${symbols} CONTENT "{ ${rules} };\n")
  target_link_options(mdgice::dependencies INTERFACE
    LINKER:--as-needed LINKER:--version-script=${symbols})
endfunction()
