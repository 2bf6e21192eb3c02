include(GNUInstallDirs)

# The installed program must still find the OpenMP build of OpenBLAS, whichever the system prefers.
set_target_properties(kingpost PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS kingpost)

add_custom_command(OUTPUT kingpost.1.gz DEPENDS packaging/kingpost.1
                   COMMAND gzip -9nc ${PROJECT_SOURCE_DIR}/packaging/kingpost.1 > kingpost.1.gz)
add_custom_target(kingpost_man DEPENDS kingpost.1.gz)
add_dependencies(kingpost kingpost_man)
install(FILES ${PROJECT_BINARY_DIR}/kingpost.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME kingpost)
install(FILES packaging/case.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/kingpost)
install(DIRECTORY app/templates DESTINATION ${CMAKE_INSTALL_DATADIR}/kingpost)
install(DIRECTORY docs cases DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN "*.results" EXCLUDE)
# Debian's Python looks in this folder under /usr.
install(DIRECTORY python/kingpost DESTINATION lib/python3/dist-packages PATTERN __pycache__ EXCLUDE)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Kingpost project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "finite-element solver for structures in the ground")
set(CPACK_PACKAGE_DESCRIPTION "Staged excavation, earthquakes and parameter studies of basements and their buildings.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libopenblas0-openmp)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-numpy, python3-pandas")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gmsh, paraview, python3-paraview, python3-scipy")
include(CPack)
