# Compiles the page, the style sheet and the scripts of report.html into the library.
# Included, it sets up a build rule; that rule runs this same file as a script.
set(report_folder ${CMAKE_CURRENT_LIST_DIR}/../../source/io/report)
set(report_page page.html)
set(report_style style.css)
set(report_script common.js plot.js curved.js viewer.js main.js)

if(NOT CMAKE_SCRIPT_MODE_FILE)
  set(report_source ${PROJECT_BINARY_DIR}/report_assets.cc)
  set(report_files ${report_page} ${report_style} ${report_script})
  list(TRANSFORM report_files PREPEND ${report_folder}/)
  add_custom_command(OUTPUT ${report_source}
    COMMAND ${CMAKE_COMMAND} -D report_source=${report_source} -P ${CMAKE_CURRENT_LIST_FILE}
    DEPENDS ${report_files} ${CMAKE_CURRENT_LIST_FILE}
    VERBATIM)
  target_sources(mdgice_library PRIVATE ${report_source})
  return()
endif()

set(code "namespace mdgice::internal\n{\n")
foreach(name report_page report_style report_script)
  string(APPEND code "extern const char *const ${name} = R\"asset(")
  foreach(part IN LISTS ${name})
    file(READ ${report_folder}/${part} text)
    string(APPEND code "${text}")
  endforeach()
  string(APPEND code ")asset\";\n")
endforeach()
file(WRITE ${report_source} "${code}}\n")
