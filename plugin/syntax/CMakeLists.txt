# The grammar alone, which tmcheck shares for C litmus tests.
find_library(TMLOWER_CLANG_LIBRARY clang-cpp REQUIRED HINTS ${LLVM_LIBRARY_DIR})
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(tmlower-syntax OBJECT ${sources})
target_include_directories(tmlower-syntax PUBLIC ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(tmlower-syntax PUBLIC ${TMLOWER_CLANG_LIBRARY} tmlower-llvm)
