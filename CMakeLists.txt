cmake_minimum_required(VERSION 3.21)
project(tmlower VERSION 0.1.0 LANGUAGES C CXX)

option(TMLOWER_WERROR "Treat warnings as errors" OFF)
option(TMLOWER_TESTS "Define the tests" ${PROJECT_IS_TOP_LEVEL})

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
if(NOT CMAKE_BUILD_TYPE)
  # Assertions stay on: a crash is better than a wrong answer.
  add_compile_options(-O2)
endif()
add_compile_options(-Wall -Wextra $<$<BOOL:${TMLOWER_WERROR}>:-Werror>)

find_package(LLVM 19.1 REQUIRED CONFIG HINTS /usr/lib/llvm-19)
find_package(Threads REQUIRED)
add_library(tmlower-llvm INTERFACE)
# Searched last, since libc++abi puts a cxxabi.h of its own in that folder.
target_compile_options(tmlower-llvm INTERFACE -idirafter${LLVM_INCLUDE_DIR})
target_link_libraries(tmlower-llvm INTERFACE LLVM)

include(cmake/Libraries.cmake)
add_subdirectory(lib)
add_subdirectory(tools/safe-functions)
add_subdirectory(tools/tmcheck)
add_subdirectory(runtime)
add_subdirectory(passes)
add_subdirectory(plugin)
add_subdirectory(packaging)

if(TMLOWER_TESTS)
  add_subdirectory(test)
endif()
