# Each folder is one library, and tmlower-checker is all of them.
add_library(tmlower-checker INTERFACE)
if(TMLOWER_CHECKER)
  file(GLOB names CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
  list(TRANSFORM names REPLACE "/.*" "")
else()
  # What the plugin needs to read mapping files.
  set(names support isa arch mapping)
endif()
foreach(name IN LISTS names)
  add_subdirectory(${name})
  target_link_libraries(tmlower-checker INTERFACE tmlower-${name})
endforeach()
