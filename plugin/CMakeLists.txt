find_library(TMLOWER_CLANG clang-cpp REQUIRED HINTS ${LLVM_LIBRARY_DIR})

# The grammar alone, which tmcheck shares for C litmus tests.
add_library(tmlower-syntax STATIC BlockSyntax.cpp Rewriter.cpp TokenStream.cpp)
target_include_directories(tmlower-syntax PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(tmlower-syntax PUBLIC ${TMLOWER_CLANG} tmlower-llvm)

add_library(tmlower MODULE Attributes.cpp Hazards.cpp Plugin.cpp Safety.cpp)
set_target_properties(tmlower PROPERTIES PREFIX "")
target_link_libraries(tmlower PRIVATE tmlower-syntax tmlower-passes)
target_link_options(tmlower PRIVATE LINKER:--exclude-libs,ALL)
