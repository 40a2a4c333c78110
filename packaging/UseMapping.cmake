# tmlower_use_mapping(TARGET FILE [EVENTS N]) compiles TARGET's blocks with the
# mapping in FILE, and fails the build unless tmcheck finds that it holds.
function(tmlower_use_mapping target file)
  if(NOT TARGET tmlower::tmcheck)
    message(FATAL_ERROR "tmlower_use_mapping needs tmcheck, and this tmlower has only the plugin")
  endif()
  cmake_parse_arguments(PARSE_ARGV 2 given "" EVENTS "")
  if(NOT given_EVENTS)
    set(given_EVENTS 4)
  endif()
  cmake_path(ABSOLUTE_PATH file)
  set(checked ${CMAKE_CURRENT_BINARY_DIR}/${target}-mapping.checked)
  add_custom_command(OUTPUT ${checked} DEPENDS ${file} tmlower::tmcheck VERBATIM
    COMMAND tmlower::tmcheck mapping ${file} --fallback --events ${given_EVENTS}
    COMMAND tmlower::tmcheck elision ${file}
    COMMAND ${CMAKE_COMMAND} -E touch ${checked})
  target_sources(${target} PRIVATE ${checked})
  get_target_property(sources ${target} SOURCES)
  list(REMOVE_ITEM sources ${checked})
  set_property(SOURCE ${sources} TARGET_DIRECTORY ${target} APPEND PROPERTY OBJECT_DEPENDS ${checked})
  target_link_libraries(${target} PRIVATE tmlower::tmlower)
  target_compile_options(${target} PRIVATE -fplugin-arg-tmlower-mapping=${file})
endfunction()
