# What `cmake --install` installs, and the Debian package of it.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# The headers that declare a public name, and all that those include.
function(mdgice_public_headers result)
  set(top ${PROJECT_SOURCE_DIR}/include)
  file(GLOB_RECURSE all CONFIGURE_DEPENDS RELATIVE ${top} ${top}/*.h)
  foreach(header IN LISTS all)
    file(READ ${top}/${header} text)
    if(text MATCHES "\nnamespace mdgice\n")
      list(APPEND waiting ${header})
    endif()
  endforeach()
  while(waiting)
    list(POP_FRONT waiting header)
    if(NOT header IN_LIST found)
      list(APPEND found ${header})
      file(STRINGS ${top}/${header} included REGEX "^#include <mdgice/")
      list(TRANSFORM included REPLACE "^#include <(.*)>.*" "\\1")
      list(APPEND waiting ${included})
    endif()
  endwhile()
  set(${result} ${found} PARENT_SCOPE)
endfunction()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/mdgice)
install(TARGETS mdgice)
install(TARGETS mdgice_library EXPORT mdgiceTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
mdgice_public_headers(headers)
foreach(header IN LISTS headers)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES include/${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/${folder})
endforeach()
install(DIRECTORY prm DESTINATION ${CMAKE_INSTALL_DATADIR}/mdgice PATTERN output* EXCLUDE)
install(DIRECTORY doc TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)

if(MDGICE_BUILD_PYTHON)
  # Debian's Python has folders of its own under /usr and /usr/local. `cmake --install` may change
  # the prefix, so the choice waits until then.
  set(versioned lib/python3.${Python_VERSION_MINOR})
  install(CODE "set(python_folder ${versioned}/site-packages)")
  if(Python_SITEARCH MATCHES "dist-packages$")
    install(CODE "
      if(CMAKE_INSTALL_PREFIX MATCHES /usr/?$)
        set(python_folder lib/python3/dist-packages)
      elseif(CMAKE_INSTALL_PREFIX MATCHES /usr/local/?$)
        set(python_folder ${versioned}/dist-packages)
      endif()")
  endif()
  install(TARGETS mdgice_python DESTINATION "\${python_folder}/mdgice")
  install(FILES ${python_files} DESTINATION "\${python_folder}/mdgice")
endif()

install(EXPORT mdgiceTargets NAMESPACE mdgice:: DESTINATION ${package_folder})
configure_file(${CMAKE_CURRENT_LIST_DIR}/mdgiceConfig.cmake.in package/mdgiceConfig.cmake @ONLY)
write_basic_package_version_file(package/mdgiceConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES
  ${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake
  ${PROJECT_BINARY_DIR}/package/mdgiceConfig.cmake
  ${PROJECT_BINARY_DIR}/package/mdgiceConfigVersion.cmake
  DESTINATION ${package_folder})

# The program needs the shared libraries that dpkg-shlibdeps finds. Only those who build against
# the static library need the development packages.
file(READ contrib/packages.txt packages)
string(REGEX MATCH "\\[run\\][^[]*" packages "${packages}")
string(REGEX MATCHALL "[^\n]+-dev" packages "${packages}")
list(FILTER packages EXCLUDE REGEX "^py")
list(JOIN packages ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
if(MDGICE_BUILD_PYTHON)
  math(EXPR next_minor "${Python_VERSION_MINOR} + 1")
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "python3 (>= 3.${Python_VERSION_MINOR}~), python3 (<< 3.${next_minor}), python3-numpy")
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The mdgice project")
set(CPACK_PACKAGE_DESCRIPTION
  "Solves viscous hypersonic flow over blunt bodies with a high-order method in
which the mesh is an unknown. Holds the program, its example cases and
manual, the Python module and the C++ library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_VERBATIM_VARIABLES ON)
if(MDGICE_NATIVE)
  set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/refuse_native_package.cmake)
endif()
include(CPack)
