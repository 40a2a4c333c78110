find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_file(TMLOWER_LIT lit.py REQUIRED
  HINTS ${LLVM_TOOLS_BINARY_DIR}/../build/utils/lit)

file(GLOB unit_sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(tmlower-unit-tests EXCLUDE_FROM_ALL ${unit_sources})
target_link_libraries(tmlower-unit-tests PRIVATE tmlower-checker GTest::gtest_main)
target_compile_definitions(tmlower-unit-tests PRIVATE TMLOWER_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/bin/lit
  CONTENT "#!/bin/sh\nexec '${Python3_EXECUTABLE}' '${TMLOWER_LIT}' \"$@\"\n"
  FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)

add_custom_target(check USES_TERMINAL
  COMMAND tmlower-unit-tests --gtest_brief=1
  COMMAND ${PROJECT_BINARY_DIR}/bin/lit -sv --show-unsupported
          ${CMAKE_CURRENT_BINARY_DIR})

file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list IN LISTS lists)
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
