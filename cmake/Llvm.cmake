# Chooses the release of Clang to build against, and defines tmlower-llvm.
set(TMLOWER_CLANG_VERSIONS 19 22)
# Its installed files are the ones whose names have no version.
set(TMLOWER_DEFAULT_CLANG 19)

string(REGEX MATCH "^[0-9]+" version "${CMAKE_CXX_COMPILER_VERSION}")
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL Clang OR NOT version IN_LIST TMLOWER_CLANG_VERSIONS)
  set(version ${TMLOWER_DEFAULT_CLANG})
endif()
set(TMLOWER_CLANG_VERSION ${version} CACHE STRING "The Clang that will load the plugin")
if(NOT TMLOWER_CLANG_VERSION IN_LIST TMLOWER_CLANG_VERSIONS)
  list(JOIN TMLOWER_CLANG_VERSIONS " or " choices)
  message(FATAL_ERROR "tmlower builds for Clang ${choices}, not ${TMLOWER_CLANG_VERSION}")
endif()

find_package(LLVM ${TMLOWER_CLANG_VERSION}.1 REQUIRED CONFIG
  HINTS /usr/lib/llvm-${TMLOWER_CLANG_VERSION})
add_library(tmlower-llvm INTERFACE)
# Searched last, since libc++abi puts a cxxabi.h of its own in that folder.
target_compile_options(tmlower-llvm INTERFACE -idirafter${LLVM_INCLUDE_DIR})
target_link_libraries(tmlower-llvm INTERFACE LLVM)
