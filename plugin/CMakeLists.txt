file(GLOB stages CONFIGURE_DEPENDS attributes/*.cpp safety/*.cpp)
add_library(tmlower-front-end STATIC Plugin.cpp ${stages})
target_link_libraries(tmlower-front-end PRIVATE tmlower-syntax tmlower-passes)

# opt has no Clang, and cannot load Clang's library. With every reference to
# Clang made weak, one file serves both programs.
find_program(TMLOWER_OBJCOPY objcopy REQUIRED)
set(weakened ${CMAKE_CURRENT_BINARY_DIR}/weakened.a)
add_custom_command(OUTPUT ${weakened} DEPENDS tmlower-front-end VERBATIM
  COMMAND ${TMLOWER_OBJCOPY} --wildcard --weaken-symbol=*5clang*
          $<TARGET_FILE:tmlower-front-end> ${weakened})
add_library(tmlower MODULE HostCheck.cpp PassPlugin.cpp ${weakened})
set_target_properties(tmlower PROPERTIES PREFIX "")
target_link_libraries(tmlower PRIVATE
  -Wl,--whole-archive ${weakened} -Wl,--no-whole-archive tmlower-passes)
target_link_options(tmlower PRIVATE LINKER:--exclude-libs,ALL,-z,initfirst)
