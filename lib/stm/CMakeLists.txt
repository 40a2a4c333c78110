tmlower_library(stm tmlower-litmus)
set_source_files_properties(ShippedRuntime.cpp PROPERTIES COMPILE_OPTIONS -fno-strict-aliasing)
