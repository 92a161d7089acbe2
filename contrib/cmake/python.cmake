# The Python package mdgice, in python/ of the build folder.

# The system's Python goes with the system's libraries, but the first on the path is often another.
find_program(Python_EXECUTABLE python3 HINTS /usr/bin DOC "The Python to build the module for")
find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
if(Python_FOUND)
  find_package(pybind11 2.10 QUIET CONFIG)
endif()
if(NOT pybind11_FOUND)
  message(FATAL_ERROR "The Python module needs Python 3.10 with its headers, and pybind11 2.10. "
    "Install them, name another Python with -DPython_EXECUTABLE=PATH, or configure with "
    "-DMDGICE_BUILD_PYTHON=OFF.")
endif()

set(python_package ${PROJECT_BINARY_DIR}/python/mdgice)
Python_add_library(mdgice_python MODULE WITH_SOABI source/python/core.cc source/python/host_process.cc)
target_link_libraries(mdgice_python PRIVATE mdgice::mdgice pybind11::headers ${CMAKE_DL_LIBS})
set_target_properties(mdgice_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${python_package})

set(python_files __init__.py _core.pyi py.typed)
list(TRANSFORM python_files PREPEND source/python/mdgice/)
file(MAKE_DIRECTORY ${python_package})
foreach(file IN LISTS python_files)
  configure_file(${file} ${python_package}/ COPYONLY)
endforeach()

if(PROJECT_IS_TOP_LEVEL)
  add_custom_target(python DEPENDS mdgice_python)
endif()
