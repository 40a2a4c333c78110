file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(tmcheck ${sources})
target_link_libraries(tmcheck PRIVATE tmlower-checker)
target_compile_definitions(tmcheck PRIVATE TMLOWER_VERSION="${PROJECT_VERSION}")
