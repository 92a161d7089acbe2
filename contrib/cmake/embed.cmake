# Compiles text files into the library, which then needs none at run time. Included, it defines
# mdgice_embed; the build rule of that function runs this same file as a script.

if(CMAKE_SCRIPT_MODE_FILE)
  set(code "")
  string(REPLACE "," ";" files ${files})
  foreach(file IN LISTS files)
    file(READ ${folder}/${file} text)
    string(APPEND code "${text}")
  endforeach()
  file(WRITE ${source} "namespace mdgice::internal\n{\n"
    "extern const char *const ${name} = R\"embedded(${code})embedded\";\n}\n")
  return()
endif()

# Defines the string mdgice::internal::`name` as the files, which follow their `folder`, in a row.
function(mdgice_embed name folder)
  set(source ${PROJECT_BINARY_DIR}/embedded/${name}.cc)
  set(folder ${PROJECT_SOURCE_DIR}/${folder})
  list(JOIN ARGN "," files)
  list(TRANSFORM ARGN PREPEND ${folder}/ OUTPUT_VARIABLE paths)
  add_custom_command(OUTPUT ${source}
    COMMAND ${CMAKE_COMMAND} -D name=${name} -D folder=${folder} -D files=${files}
      -D source=${source} -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    DEPENDS ${paths} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    VERBATIM)
  target_sources(mdgice_library PRIVATE ${source})
  set_source_files_properties(${source} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
endfunction()
