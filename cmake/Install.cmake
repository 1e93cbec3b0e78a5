# What `cmake --install` and CPack deliver.
include(CMakePackageConfigHelpers)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/liestep")
write_basic_package_version_file(liestepConfigVersion.cmake COMPATIBILITY AnyNewerVersion)

add_custom_command(OUTPUT liestep.1 liestep.bash
  COMMAND liestep manual man > liestep.1
  COMMAND liestep manual bash > liestep.bash
  DEPENDS liestep)
add_custom_target(liestep_manual ALL DEPENDS liestep.1 liestep.bash)

install(TARGETS liestep liestep_library EXPORT liestepTargets)
install(EXPORT liestepTargets NAMESPACE liestep:: DESTINATION "${package_folder}")
install(FILES cmake/liestepConfig.cmake cmake/LinkedLibraries.cmake cmake/FindFLINT.cmake
  cmake/LiestepStepper.cmake "${PROJECT_BINARY_DIR}/liestepConfigVersion.cmake"
  DESTINATION "${package_folder}")
install(DIRECTORY include/liestep TYPE INCLUDE)
install(FILES "${PROJECT_BINARY_DIR}/liestep.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES "${PROJECT_BINARY_DIR}/liestep.bash"
  DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" RENAME liestep)
install(DIRECTORY docs claims examples TYPE DOC)
install(FILES README.md TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The liestep developers")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The first two serve HTML pages and plots, and the others programs that link the library.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libjs-katex, gnuplot-nox | gnuplot, libginac-dev, libflint-dev, \
libflint-arb-dev | libflint-dev (>= 3), libmpfr-dev, libnlopt-dev, libfmt-dev, pkg-config")
include(CPack)
