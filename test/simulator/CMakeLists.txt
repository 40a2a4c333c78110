if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  add_executable(rtm-simulator EXCLUDE_FROM_ALL Simulator.cpp Snapshot.cpp Traps.cpp)
  add_dependencies(tmlower-test-tools rtm-simulator)
endif()
