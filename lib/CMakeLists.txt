# Each folder is one library, and tmlower-checker is all of them.
add_library(tmlower-checker INTERFACE)
file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list IN LISTS lists)
  cmake_path(GET list PARENT_PATH folder)
  cmake_path(GET folder FILENAME name)
  add_subdirectory(${name})
  target_link_libraries(tmlower-checker INTERFACE tmlower-${name})
endforeach()
