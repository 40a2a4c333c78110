# The targets for a project that builds ours inside its own.
if(NOT PROJECT_IS_TOP_LEVEL AND NOT "${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}" MATCHES "^Clang ${clang}\\.")
  message(WARNING "tmlower::tmlower needs Clang ${clang}: set CMAKE_CXX_COMPILER to clang++-${clang}")
endif()
add_library(tmlower-flags INTERFACE)
target_compile_options(tmlower-flags INTERFACE
  $<$<COMPILE_LANGUAGE:C,CXX>:-fplugin=$<TARGET_FILE:tmlower>>
  # Once it has been built, an object depends on the plugin as on a header.
  "$<$<COMPILE_LANGUAGE:C,CXX>:SHELL:-Xclang \"-fdepfile-entry=$<TARGET_FILE:tmlower>\">")
# Ninja compiles objects before the libraries that their target depends on are
# linked, but waits for a custom target.
add_custom_target(tmlower-plugin-file)
add_dependencies(tmlower-plugin-file tmlower)
add_dependencies(tmlower-flags tmlower-plugin-file)
add_library(tmlower::tmlower ALIAS tmlower-flags)
add_library(tmlower-infer INTERFACE)
target_link_libraries(tmlower-infer INTERFACE tmlower-flags)
target_compile_options(tmlower-infer INTERFACE
  $<$<COMPILE_LANGUAGE:C,CXX>:-fplugin-arg-tmlower-infer=gc-sections>)
target_link_options(tmlower-infer INTERFACE LINKER:--gc-sections)
add_library(tmlower::infer ALIAS tmlower-infer)
include(UseMapping.cmake)
