find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_file(TMLOWER_LIT NAMES lit.py lit REQUIRED
  HINTS ${LLVM_TOOLS_BINARY_DIR}/../build/utils/lit ${LLVM_TOOLS_BINARY_DIR})
configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)
set(lit ${PROJECT_BINARY_DIR}/bin/lit)
file(GENERATE OUTPUT ${lit}
  CONTENT "#!/bin/sh\nexec '${Python3_EXECUTABLE}' '${TMLOWER_LIT}' \"$@\"\n"
  FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)

if(TMLOWER_PLUGIN)
  set(plugin_folders passes plugin runtime simulator two-clangs)
  list(TRANSFORM plugin_folders PREPEND ${CMAKE_CURRENT_BINARY_DIR}/)
  add_custom_target(check-plugin USES_TERMINAL
    COMMAND ${lit} -sv --show-unsupported ${plugin_folders})
  add_custom_target(tmlower-test-tools)
  add_dependencies(check-plugin tmlower-installable tmlower-test-tools)
  add_subdirectory(simulator)
endif()

if(TMLOWER_CHECKER)
  find_package(GTest REQUIRED)
  file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS unit/*.cpp)
  add_executable(tmlower-unit-tests EXCLUDE_FROM_ALL ${unit_sources})
  target_link_libraries(tmlower-unit-tests PRIVATE tmlower-checker GTest::gtest_main)
  target_compile_definitions(tmlower-unit-tests PRIVATE TMLOWER_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  add_subdirectory(fuzz)
endif()

if(TMLOWER_PLUGIN AND TMLOWER_CHECKER)
  add_custom_target(check USES_TERMINAL
    COMMAND tmlower-unit-tests --gtest_brief=1
    COMMAND ${lit} -sv --show-unsupported ${CMAKE_CURRENT_BINARY_DIR})
  add_dependencies(check fuzzers safe-functions tmcheck tmlower-installable tmlower-test-tools)
endif()
