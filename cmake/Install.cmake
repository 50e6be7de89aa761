# The installed prefix and its packages. The folders are fixed, and not GNUInstallDirs', because
# cedc and its package files find each other by relative paths (backend/link/installation.h).
include(CMakePackageConfigHelpers)

install(TARGETS cedc DESTINATION bin)
install(TARGETS cedc_runtime cedc_llvm DESTINATION lib/cedc)
install(FILES runtime/cedc.h DESTINATION include)
install(DIRECTORY library/ DESTINATION share/cedc/lib)
install(DIRECTORY docs editors DESTINATION share/doc/cedc
        PATTERN node_modules EXCLUDE PATTERN *.vsix EXCLUDE)
install(FILES README.md DESTINATION share/doc/cedc)
file(READ LICENSE licence)
configure_file(cmake/copyright.in cmake/copyright @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/cmake/copyright DESTINATION share/doc/cedc)

set(generated ${PROJECT_BINARY_DIR}/driver/cedc)
install(FILES ${generated}.man DESTINATION share/man/man1 RENAME cedc.1)
install(FILES ${generated}.bash DESTINATION share/bash-completion/completions RENAME cedc)
install(FILES ${generated}.fish DESTINATION share/fish/vendor_completions.d)
# Debian's zsh looks in the first folder under /usr, and in the second under /usr/local.
foreach(folder IN ITEMS vendor-completions site-functions)
  install(FILES ${generated}.zsh DESTINATION share/zsh/${folder} RENAME _cedc)
endforeach()

configure_file(cmake/cedc.pc.in cmake/cedc.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/cmake/cedc.pc DESTINATION lib/pkgconfig)
set(version_file ${PROJECT_BINARY_DIR}/cmake/cedc-config-version.cmake)
write_basic_package_version_file(${version_file} COMPATIBILITY SameMinorVersion)
install(FILES cmake/cedc-config.cmake cmake/cedc-functions.cmake ${version_file}
        DESTINATION lib/cmake/cedc)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_CONTACT "The cedc project")
set(CPACK_PACKAGE_DESCRIPTION
    "cedc checks Cedille programs and compiles them to executables and to libraries for C.")
set(CPACK_PACKAGE_FILE_NAME cedc-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
# dpkg-shlibdeps finds the libraries, but can miss LLVM's. The rest is what cedc runs to link.
get_directory_property(llvm_major DIRECTORY backend DEFINITION LLVM_VERSION_MAJOR)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gcc | clang, libc6-dev, binutils, libllvm${llvm_major}")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libedit2)  # cedc repl loads it if it is there.
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/CompressManual.cmake)
include(CPack)
