find_package(GTest REQUIRED)

# One program per folder: loading deal.II takes half a second. All share the precompiled header of
# test_base.
add_custom_target(unit_tests)
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
list(REMOVE_ITEM folders base)
foreach(folder base ${folders})
  file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS ${folder}/*.cc)
  if(test_sources)
    add_executable(test_${folder} ${test_sources})
    target_include_directories(test_${folder} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
    target_compile_options(test_${folder} PRIVATE $<$<CONFIG:Release>:-O1>)
    target_link_libraries(test_${folder} PRIVATE mdgice::mdgice GTest::gmock_main)
    if(folder STREQUAL base)
      target_precompile_headers(test_base PRIVATE ${mdgice_common_headers} <gmock/gmock.h>)
    else()
      target_precompile_headers(test_${folder} REUSE_FROM test_base)
    endif()
    add_dependencies(unit_tests test_${folder})
    add_test(NAME unit.${folder} COMMAND test_${folder})
    set_tests_properties(unit.${folder} PROPERTIES LABELS unit)
  endif()
endforeach()

target_sources(test_app PRIVATE
  ${PROJECT_SOURCE_DIR}/source/app/interruption.cc ${PROJECT_SOURCE_DIR}/source/app/process_hooks.cc)

# These start MPI. Only whole stacks let leaks.supp name what its unloaded plug-ins leave behind.
set_tests_properties(unit.linear unit.app
  PROPERTIES ENVIRONMENT ASAN_OPTIONS=fast_unwind_on_malloc=0)

# A program runs in a folder of its own, beside copies of its tutorial step's input files.
file(GLOB steps CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/doc/tutorial/step-*/step-*.cc)
foreach(source IN LISTS steps)
  cmake_path(GET source STEM step)
  cmake_path(GET source PARENT_PATH own)
  add_executable(${step} ${source})
  target_link_libraries(${step} PRIVATE mdgice::mdgice)
  set(folder ${PROJECT_BINARY_DIR}/doc/tutorial/${step})
  file(MAKE_DIRECTORY ${folder})
  set_target_properties(${step} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${folder})
  file(GLOB inputs CONFIGURE_DEPENDS ${own}/*.geo ${own}/*.msh ${own}/*.prm)
  foreach(input IN LISTS inputs)
    configure_file(${input} ${folder}/ COPYONLY)
  endforeach()
  add_test(NAME tutorial.${step} COMMAND ${step} WORKING_DIRECTORY ${folder})
  set_tests_properties(tutorial.${step} PROPERTIES LABELS tutorial)
endforeach()

# The first Python on the path is often a private one, without the system's modules.
function(has_test_modules result python)
  execute_process(
    COMMAND ${python} -c "import h5py, matplotlib, numpy, pytest, scipy, selenium, vtkmodules"
    RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
  if(NOT status EQUAL 0)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
find_program(MDGICE_PYTHON python3 VALIDATOR has_test_modules)
if(NOT MDGICE_PYTHON)
  message(FATAL_ERROR "The tests need a Python 3 with h5py, matplotlib, numpy, pytest, scipy, "
    "selenium and vtk. Install them, name one with -DMDGICE_PYTHON=PATH, or configure with "
    "-DMDGICE_BUILD_TESTS=OFF.")
endif()

# One test per pytest file. Files named test_long_*.py carry the label `long`.
file(GLOB scripts CONFIGURE_DEPENDS */test_*.py)
if(NOT MDGICE_BUILD_PYTHON)
  list(FILTER scripts EXCLUDE REGEX "/python/[^/]*$")
endif()
foreach(script IN LISTS scripts)
  string(REGEX MATCH "([^/]+)/test_([^/]+)\\.py$" match ${script})
  set(name ${CMAKE_MATCH_1}.${CMAKE_MATCH_2})
  set(python ${MDGICE_PYTHON})
  if(CMAKE_MATCH_1 STREQUAL "python")
    # Only the interpreter for which the module was built can load it.
    set(python ${Python_EXECUTABLE})
  endif()
  add_test(NAME ${name} COMMAND ${python} -B -m pytest -q ${script})
  set_tests_properties(${name} PROPERTIES
    LABELS ${CMAKE_MATCH_1} ENVIRONMENT MDGICE=${PROJECT_BINARY_DIR}/mdgice)
  if(name MATCHES "\\.long_")
    set_tests_properties(${name} PROPERTIES LABELS long TIMEOUT 14400 RUN_SERIAL ON)
  endif()
endforeach()
set_tests_properties(program.ranks PROPERTIES PROCESSORS 2)

target_compile_definitions(test_io PRIVATE
  MDGICE_PYTHON="${MDGICE_PYTHON}" MDGICE_TEST_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/io")
