add_executable(safe-functions Main.cpp)
target_include_directories(safe-functions PRIVATE ${PROJECT_SOURCE_DIR})
