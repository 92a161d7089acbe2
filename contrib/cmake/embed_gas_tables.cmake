# Compiles the tables of equilibrium gases into the library, which then needs no file at run time.
# Included, it sets up a build rule; that rule runs this same file as a script.
set(table_folder ${CMAKE_CURRENT_LIST_DIR}/../../source/physics/gas/tables)
set(table_names air co2)

if(NOT CMAKE_SCRIPT_MODE_FILE)
  set(table_source ${PROJECT_BINARY_DIR}/gas_tables.cc)
  list(TRANSFORM table_names REPLACE ".+" "${table_folder}/\\0.txt" OUTPUT_VARIABLE table_files)
  add_custom_command(OUTPUT ${table_source}
    COMMAND ${CMAKE_COMMAND} -D table_source=${table_source} -P ${CMAKE_CURRENT_LIST_FILE}
    DEPENDS ${table_files} ${CMAKE_CURRENT_LIST_FILE}
    VERBATIM)
  target_sources(mdgice_library PRIVATE ${table_source})
  return()
endif()

set(code "namespace mdgice::internal\n{\n")
foreach(name IN LISTS table_names)
  file(READ ${table_folder}/${name}.txt text)
  string(APPEND code "extern const char *const ${name}_table = R\"table(${text})table\";\n")
endforeach()
file(WRITE ${table_source} "${code}}\n")
