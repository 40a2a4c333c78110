# tmlower_library(NAME DEPENDENCY...) builds the sources below the current
# folder into the static library tmlower-NAME.
function(tmlower_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(tmlower-${name} STATIC ${sources})
  target_include_directories(tmlower-${name} PUBLIC ${PROJECT_SOURCE_DIR}/lib)
  target_link_libraries(tmlower-${name} PUBLIC tmlower-llvm ${ARGN})
endfunction()

# tmlower_embed(TARGET FOLDER) defines tmlower::shipped_FOLDER() in TARGET: the
# files below FOLDER, so that they are found wherever the binary is moved.
function(tmlower_embed target folder)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/shipped_${folder}.cpp)
  set(script ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
  add_custom_command(OUTPUT ${output} DEPENDS ${files} ${script}
    COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DFOLDER=${folder}
            -DOUTPUT=${output} -P ${script})
  target_sources(${target} PRIVATE ${output})
endfunction()
