# Defines tmlower::tmlower, which carries the plugin's flag, tmlower::infer, which
# also has safety inferred, and tmlower::tmcheck.
foreach(_tmlower_language C CXX)
  set(_tmlower_compiler
    "${CMAKE_${_tmlower_language}_COMPILER_ID} ${CMAKE_${_tmlower_language}_COMPILER_VERSION}")
  if(_tmlower_compiler MATCHES "^Clang 19\\.")
    set(_tmlower_fits TRUE)
  endif()
endforeach()
if(NOT _tmlower_fits)
  set(tmlower_FOUND FALSE)
  set(tmlower_NOT_FOUND_MESSAGE "tmlower needs Clang 19: set CMAKE_CXX_COMPILER to clang++-19")
elseif(NOT TARGET tmlower::tmlower)
  get_filename_component(_tmlower_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
  add_library(tmlower::tmlower INTERFACE IMPORTED)
  target_compile_options(tmlower::tmlower INTERFACE
    "$<$<COMPILE_LANGUAGE:C,CXX>:-fplugin=${_tmlower_prefix}/lib/tmlower.so>")
  add_library(tmlower::infer INTERFACE IMPORTED)
  target_link_libraries(tmlower::infer INTERFACE tmlower::tmlower)
  target_compile_options(tmlower::infer INTERFACE
    "$<$<COMPILE_LANGUAGE:C,CXX>:-fplugin-arg-tmlower-infer=gc-sections>")
  target_link_options(tmlower::infer INTERFACE LINKER:--gc-sections)
  add_executable(tmlower::tmcheck IMPORTED)
  set_property(TARGET tmlower::tmcheck PROPERTY IMPORTED_LOCATION "${_tmlower_prefix}/bin/tmcheck")
  include("${CMAKE_CURRENT_LIST_DIR}/UseMapping.cmake")
endif()
