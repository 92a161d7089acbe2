# Gathers every library that mdgice uses in the target mdgice::dependencies. The installed package
# does the same through this file.

# Ends the calling function with its reason in `mdgice_missing`.
macro(mdgice_give_up)
  string(CONCAT mdgice_missing ${ARGN})
  set(mdgice_missing "${mdgice_missing}" PARENT_SCOPE)
  return()
endmacro()

function(mdgice_check_deal_ii variant)
  set(remedy "Install Debian's libdeal.ii-dev, or point DEAL_II_DIR at a suitable installation.")
  if(NOT deal.II_FOUND)
    mdgice_give_up("deal.II was not found. ${remedy}")
  endif()
  set(found "the one in ${deal.II_DIR}")
  if(DEAL_II_VERSION VERSION_LESS 9.4)
    mdgice_give_up(
      "mdgice needs deal.II 9.4 or later, but ${found} is ${DEAL_II_VERSION}. ${remedy}")
  endif()

  set(missing "")
  foreach(feature WITH_GMSH GMSH_WITH_API WITH_HDF5 WITH_METIS WITH_MPI WITH_MUPARSER WITH_SUNDIALS
      WITH_TBB WITH_TRILINOS TRILINOS_WITH_SACADO)
    if(NOT DEAL_II_${feature})
      list(APPEND missing DEAL_II_${feature})
    endif()
  endforeach()
  if(NOT variant IN_LIST DEAL_II_BUILD_TYPES)
    list(APPEND missing "its ${variant} library")
  endif()
  if(missing)
    list(JOIN missing ", " missing)
    mdgice_give_up("mdgice needs a deal.II with ${missing}, which ${found} lacks. ${remedy}")
  endif()
endfunction()

# Finds the folder of a `header` as MDGICE_<name>_INCLUDE_DIR. If a `least` version is given, the
# header must define it in the `macro`.
function(mdgice_find_header name header macro least)
  find_path(MDGICE_${name}_INCLUDE_DIR ${header} HINTS ${DEAL_II_INCLUDE_DIRS})
  if(NOT MDGICE_${name}_INCLUDE_DIR)
    mdgice_give_up("${header} of ${name} was not found. Set MDGICE_${name}_INCLUDE_DIR.")
  endif()
  if(least)
    file(STRINGS ${MDGICE_${name}_INCLUDE_DIR}/${header} line REGEX "#define +${macro} +\"")
    string(REGEX MATCH "[0-9]+\\.[0-9.]+" version "${line}")
    if(version VERSION_LESS least)
      mdgice_give_up("mdgice needs ${name} ${least} or later, but the one in "
        "${MDGICE_${name}_INCLUDE_DIR} is ${version}.")
    endif()
  endif()
endfunction()

# `variant` chooses deal.II's DEBUG or RELEASE library. If anything is missing, `mdgice_missing`
# says what, and there is no target.
function(mdgice_find_dependencies variant)
  set(mdgice_missing "")
  set(mdgice_missing "" PARENT_SCOPE)
  if(TARGET mdgice::dependencies)
    return()
  endif()
  find_package(deal.II QUIET HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
  mdgice_check_deal_ii(${variant})
  if(mdgice_missing)
    mdgice_give_up("${mdgice_missing}")
  endif()

  find_package(Eigen3 3.4 QUIET NO_MODULE)
  find_package(nlohmann_json 3.9 QUIET)
  find_package(Boost QUIET CONFIG COMPONENTS program_options serialization)
  find_package(fmt 9 QUIET)
  find_package(ICU QUIET COMPONENTS uc i18n)
  foreach(package Eigen3 nlohmann_json Boost fmt ICU)
    if(NOT ${package}_FOUND)
      mdgice_give_up("${package} was not found. doc/install.md lists what mdgice needs.")
    endif()
  endforeach()

  mdgice_find_header(MUMPS dmumps_c.h MUMPS_VERSION 5.5)
  mdgice_find_header(HDF5 H5pubconf.h H5_VERSION 1.10.7)
  mdgice_find_header(SUNDIALS sundials/sundials_config.h SUNDIALS_VERSION 6)
  mdgice_find_header(BLAS cblas.h "" "")
  mdgice_find_header(CGNS cgns_io.h "" "")
  mdgice_find_header(SECCOMP seccomp.h "" "")
  set(names BLAS MUMPS CGNS SECCOMP)
  set(files openblas dmumps cgns seccomp)
  set(folders "")
  set(libraries "")
  foreach(name file IN ZIP_LISTS names files)
    find_library(MDGICE_${name}_LIBRARY ${file})
    if(NOT MDGICE_${name}_LIBRARY)
      set(mdgice_missing "The library ${file} was not found. Set MDGICE_${name}_LIBRARY.")
    endif()
    list(APPEND folders ${MDGICE_${name}_INCLUDE_DIR})
    list(APPEND libraries ${MDGICE_${name}_LIBRARY})
  endforeach()
  if(mdgice_missing)
    mdgice_give_up("${mdgice_missing}")
  endif()
  if(DEAL_II_VERSION VERSION_GREATER_EQUAL 9.5)
    # From this version on, one target brings the folders, the definitions and the libraries.
    set(DEAL_II_LIBRARIES_${variant} ${DEAL_II_TARGET_${variant}})
  endif()

  add_library(mdgice::dependencies INTERFACE IMPORTED GLOBAL)
  target_include_directories(mdgice::dependencies INTERFACE ${DEAL_II_INCLUDE_DIRS} ${folders})
  # Whether a user's assertions are on is for the user's build type to say.
  set(definitions ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${variant}})
  list(REMOVE_ITEM definitions NDEBUG)
  # Eigen's alignment is pinned, so that code built for different processors can share matrices.
  target_compile_definitions(mdgice::dependencies INTERFACE ${definitions}
    EIGEN_MAX_ALIGN_BYTES=64 EIGEN_MAX_STATIC_ALIGN_BYTES=0)
  target_link_libraries(mdgice::dependencies INTERFACE
    Eigen3::Eigen nlohmann_json::nlohmann_json Boost::program_options Boost::serialization
    fmt::fmt ICU::uc ICU::i18n
    ${libraries} ${DEAL_II_LIBRARIES_${variant}})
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
