# What other projects see: installed, from a package, or by add_subdirectory.
if(NOT PROJECT_IS_TOP_LEVEL AND NOT "${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}" MATCHES "^Clang 19\\.")
  message(WARNING "tmlower::tmlower needs Clang 19: set CMAKE_CXX_COMPILER to clang++-19")
endif()
add_library(tmlower-flags INTERFACE)
target_compile_options(tmlower-flags INTERFACE
  $<$<COMPILE_LANGUAGE:C,CXX>:-fplugin=$<TARGET_FILE:tmlower>>)
add_dependencies(tmlower-flags tmlower)
add_library(tmlower::tmlower ALIAS tmlower-flags)
add_library(tmlower-infer INTERFACE)
target_link_libraries(tmlower-infer INTERFACE tmlower-flags)
target_compile_options(tmlower-infer INTERFACE
  $<$<COMPILE_LANGUAGE:C,CXX>:-fplugin-arg-tmlower-infer=gc-sections>)
target_link_options(tmlower-infer INTERFACE LINKER:--gc-sections)
add_library(tmlower::infer ALIAS tmlower-infer)
add_executable(tmlower::tmcheck ALIAS tmcheck)
include(UseMapping.cmake)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(tmlower-config-version.cmake
  COMPATIBILITY SameMajorVersion)
configure_file(tmlower.pc.in tmlower.pc @ONLY)

foreach(wrapper IN ITEMS "cc;clang-19" "c++;clang++-19")
  list(POP_BACK wrapper driver)
  configure_file(tmlower-cc.in ${PROJECT_BINARY_DIR}/bin/tmlower-${wrapper} @ONLY
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE
                     WORLD_READ WORLD_EXECUTE)
  install(PROGRAMS ${PROJECT_BINARY_DIR}/bin/tmlower-${wrapper} DESTINATION bin)
endforeach()

# These and tmcheck look for the plugin in ../lib, so the layout is fixed.
install(TARGETS tmcheck DESTINATION bin)
install(TARGETS tmlower DESTINATION lib)
install(FILES tmlower-config.cmake UseMapping.cmake
  ${CMAKE_CURRENT_BINARY_DIR}/tmlower-config-version.cmake
  DESTINATION lib/cmake/tmlower)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/tmlower.pc DESTINATION lib/pkgconfig)
install(FILES tmcheck.1 DESTINATION share/man/man1)
install(FILES tmcheck.bash RENAME tmcheck DESTINATION share/bash-completion/completions)
install(DIRECTORY ../architectures ../docs ../examples ../mappings ../models DESTINATION share/tmlower)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The tmlower project")
  set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Transactions for C++, and a checker for their compilation")
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "clang-19, libclang-cpp19, libllvm19, libz3-4")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS graphviz)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  include(CPack)
endif()
