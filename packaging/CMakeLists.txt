include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The manual page and the completions, from the command's own tables.
file(GLOB GENERATOR_SOURCES CONFIGURE_DEPENDS generate/*.c)
add_executable(generate_reference ${GENERATOR_SOURCES} "${PROJECT_SOURCE_DIR}/src/cli/tables.c")
target_link_libraries(generate_reference PRIVATE interleave_core)
set(built "${CMAKE_CURRENT_BINARY_DIR}")
set(references interleave.1 interleave.bash interleave.zsh)
foreach(name IN LISTS references)
  set(template "${CMAKE_CURRENT_SOURCE_DIR}/templates/${name}")
  add_custom_command(OUTPUT "${name}" COMMAND generate_reference "${template}" "${built}/${name}"
                     DEPENDS generate_reference "${template}" VERBATIM)
endforeach()
add_custom_target(command_reference ALL DEPENDS ${references})

set(data "${CMAKE_INSTALL_DATADIR}")
install(TARGETS interleave)
install(FILES "${built}/interleave.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES "${built}/interleave.bash" DESTINATION "${data}/bash-completion/completions"
        RENAME interleave)
install(FILES "${built}/interleave.zsh" DESTINATION "${data}/zsh/site-functions" RENAME _interleave)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/editors/vim/" DESTINATION "${data}/vim/vimfiles")
install(DIRECTORY "${PROJECT_SOURCE_DIR}/editors/vscode" DESTINATION "${data}/interleave")
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs" TYPE DOC)
install(FILES "${PROJECT_SOURCE_DIR}/README.md" "${PROJECT_SOURCE_DIR}/CONTRIBUTING.md" TYPE DOC
        OPTIONAL)

# The library. Both descriptions find it from their own place, so an installed tree can be moved.
set(cmake_folder "${CMAKE_INSTALL_LIBDIR}/cmake/interleave")
install(TARGETS libinterleave EXPORT interleave INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES "${PROJECT_SOURCE_DIR}/include/interleave.h" TYPE INCLUDE)
install(EXPORT interleave NAMESPACE interleave:: FILE interleaveConfig.cmake
        DESTINATION "${cmake_folder}")
write_basic_package_version_file(interleaveConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${built}/interleaveConfigVersion.cmake" DESTINATION "${cmake_folder}")
file(RELATIVE_PATH INCLUDE_FROM_LIB "${CMAKE_INSTALL_FULL_LIBDIR}"
     "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(templates/interleave.pc interleave.pc @ONLY)
install(FILES "${built}/interleave.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_SOURCE_DIR}/DebianLayout.cmake")
set(CPACK_PACKAGE_CONTACT
    "Interleave maintainers <maintainers@users.noreply.interleave.example>")
set(CPACK_PACKAGE_DESCRIPTION_FILE "${CMAKE_CURRENT_SOURCE_DIR}/description.txt")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION education)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libarchive13) # loaded on first use, so not found by itself
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "graphviz, libclang1-19")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
include(CPack)
