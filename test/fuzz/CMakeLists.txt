# One libFuzzer program for each reader of users' text. "make fuzz" builds them
# with sanitizers; the tests only replay known inputs through them.
add_custom_target(fuzzers)
foreach(name Architecture Mapping Model Litmus Tokens)
  string(TOLOWER fuzz-${name} target)
  add_executable(${target} EXCLUDE_FROM_ALL ${name}Fuzzer.cpp)
  target_link_libraries(${target} PRIVATE tmlower-litmus tmlower-confirm)
  target_link_options(${target} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers ${target})
endforeach()
