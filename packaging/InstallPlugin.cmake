# Installs the plugin, and each way to find it, beside those for other Clangs.
set(here ${CMAKE_CURRENT_BINARY_DIR})
install(FILES $<TARGET_FILE:tmlower> RENAME tmlower-${clang}.so DESTINATION lib COMPONENT versioned)
add_library(tmlower-loader MODULE Loader.cpp)
target_include_directories(tmlower-loader PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(tmlower-loader PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(tmlower-loader PROPERTIES
  PREFIX "" OUTPUT_NAME tmlower LIBRARY_OUTPUT_DIRECTORY ${here})
install(TARGETS tmlower-loader DESTINATION lib)
add_custom_target(tmlower-installable DEPENDS tmlower tmlower-loader)

# The wrappers name the plugin as it is installed.
file(MAKE_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY})
file(CREATE_LINK tmlower.so ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/tmlower-${clang}.so SYMBOLIC)
foreach(wrapper IN ITEMS "cc;clang-${clang}" "c++;clang++-${clang}")
  list(POP_BACK wrapper driver)
  set(script ${PROJECT_BINARY_DIR}/bin/tmlower-${wrapper})
  configure_file(tmlower-cc.in ${script} @ONLY
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE
                     WORLD_READ WORLD_EXECUTE)
  install(PROGRAMS ${script} RENAME tmlower-${wrapper}-${clang} DESTINATION bin COMPONENT versioned)
endforeach()
configure_file(FinishInstall.cmake.in FinishInstall.cmake @ONLY)
install(SCRIPT ${here}/FinishInstall.cmake)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(tmlower-version.cmake COMPATIBILITY SameMajorVersion)
configure_file(tmlower-config.cmake.in tmlower-config.cmake @ONLY)
configure_file(tmlower-config-version.cmake.in tmlower-config-version.cmake @ONLY)
install(FILES UseMapping.cmake ${here}/tmlower-config.cmake
  ${here}/tmlower-config-version.cmake ${here}/tmlower-version.cmake
  DESTINATION lib/cmake/${package} COMPONENT versioned)

foreach(name tmlower tmlower-${clang})
  configure_file(tmlower.pc.in ${name}.pc @ONLY)
endforeach()
install(FILES ${here}/tmlower.pc DESTINATION lib/pkgconfig)
install(FILES ${here}/tmlower-${clang}.pc DESTINATION lib/pkgconfig COMPONENT versioned)
