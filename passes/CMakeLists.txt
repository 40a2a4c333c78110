tmlower_library(passes tmlower-mapping)
target_include_directories(tmlower-passes PUBLIC ${PROJECT_SOURCE_DIR})
add_dependencies(tmlower-passes tmlower-runtime)
set_source_files_properties(link/RuntimeBitcode.cpp PROPERTIES
  OBJECT_DEPENDS "${TMLOWER_RUNTIME_BITCODE}"
  COMPILE_DEFINITIONS BITCODE_FOLDER="${PROJECT_BINARY_DIR}/runtime")
