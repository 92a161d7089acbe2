# Compiles the pages, the style sheet and the scripts of report.html into the library.
# Included, it sets up a build rule; that rule runs this same file as a script.
set(report_folder ${CMAKE_CURRENT_LIST_DIR}/../../source/io/report)
set(report_page page.html)
set(report_style style.css)
set(run_sections run.html)
set(run_script common.js plot.js curved.js viewer.js run.js)
set(trajectory_sections trajectory.html)
set(trajectory_script common.js plot.js trajectory.js)

if(NOT CMAKE_SCRIPT_MODE_FILE)
  set(report_source ${PROJECT_BINARY_DIR}/report_assets.cc)
  file(GLOB report_files ${report_folder}/*.html ${report_folder}/*.css ${report_folder}/*.js)
  add_custom_command(OUTPUT ${report_source}
    COMMAND ${CMAKE_COMMAND} -D report_source=${report_source} -P ${CMAKE_CURRENT_LIST_FILE}
    DEPENDS ${report_files} ${CMAKE_CURRENT_LIST_FILE}
    VERBATIM)
  target_sources(mdgice_library PRIVATE ${report_source})
  return()
endif()

set(code "namespace mdgice::internal\n{\n")
foreach(name report_page report_style run_sections run_script
    trajectory_sections trajectory_script)
  string(APPEND code "extern const char *const ${name} = R\"asset(")
  foreach(part IN LISTS ${name})
    file(READ ${report_folder}/${part} text)
    string(APPEND code "${text}")
  endforeach()
  string(APPEND code ")asset\";\n")
endforeach()
file(WRITE ${report_source} "${code}}\n")
