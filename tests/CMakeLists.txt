find_package(GTest REQUIRED)

# One program per folder: loading deal.II takes half a second.
foreach(folder base fe mesh physics operators linear nonlinear output app)
  file(GLOB test_sources CONFIGURE_DEPENDS ${folder}/*.cc)
  if(test_sources)
    add_executable(test_${folder} ${test_sources})
    target_include_directories(test_${folder} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
    target_compile_options(test_${folder} PRIVATE $<$<CONFIG:Release>:-O1>)
    target_link_libraries(test_${folder} PRIVATE mdgice::mdgice GTest::gmock_main)
    add_test(NAME unit.${folder} COMMAND test_${folder})
  endif()
endforeach()
