# What `cmake --install` and `cpack` deliver.
include(CMakePackageConfigHelpers)

add_custom_command(OUTPUT mobvi.1
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:mobvi> -DVERSION=${PROJECT_VERSION} -DOUTPUT=mobvi.1
          -DTEMPLATE=${PROJECT_SOURCE_DIR}/docs/mobvi.1.in -P ${PROJECT_SOURCE_DIR}/cmake/manual.cmake
  DEPENDS mobvi docs/mobvi.1.in cmake/manual.cmake VERBATIM)
add_custom_target(manual ALL DEPENDS mobvi.1)

install(TARGETS mobvi)
# scripts/prove builds this one, with Coq.
install(PROGRAMS ${PROJECT_BINARY_DIR}/mobvi-check TYPE BIN OPTIONAL)
install(FILES ${PROJECT_BINARY_DIR}/mobvi.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/mobvi USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs proofs-notes TYPE DOC REGEX "\\.(in|vo[ks]?|glob|aux|cache)$" EXCLUDE)

set(headers ${CMAKE_INSTALL_INCLUDEDIR}/mobvi)
install(DIRECTORY reference checks DESTINATION ${headers} FILES_MATCHING PATTERN *.hpp PATTERN search EXCLUDE)
foreach(name outcome_json question solve strategy task verify)
  install(FILES queries/${name}.hpp DESTINATION ${headers}/queries)
endforeach()
install(FILES fast/solve.hpp fast/search.hpp fast/verdict.hpp fast/state_bounds.hpp DESTINATION ${headers}/fast)
foreach(name claims/claim models/convert models/json_game models/model models/prism/language models/read_model
             pictures/plot results/certificate_json results/proof_text results/trace
             text/input_file text/json text/json_text text/limits text/number text/output_file text/source)
  get_filename_component(subfolder ${name} DIRECTORY)
  install(FILES formats/${name}.hpp DESTINATION ${headers}/formats/${subfolder})
endforeach()

# A released include path stays valid, through a header that only forwards.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS cmake/moved-headers.txt)
file(STRINGS cmake/moved-headers.txt moves REGEX "^[^#]")
foreach(move ${moves})
  separate_arguments(move)
  list(POP_FRONT move released)
  list(TRANSFORM move REPLACE "(.+)" "#include \"mobvi/\\1\"\n")
  list(JOIN move "" includes)
  file(CONFIGURE OUTPUT forwarding/mobvi/${released} CONTENT "#pragma once\n${includes}")
endforeach()
install(DIRECTORY ${PROJECT_BINARY_DIR}/forwarding/mobvi/ DESTINATION ${headers})

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/mobvi)
install(TARGETS mobvi_reference mobvi_checks mobvi_formats mobvi_fast mobvi_queries EXPORT mobviTargets)
install(EXPORT mobviTargets NAMESPACE mobvi:: DESTINATION ${package})
# Later releases keep every function, so any newer version will do.
write_basic_package_version_file(mobviConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/mobviConfig.cmake cmake/dependencies.cmake ${PROJECT_BINARY_DIR}/mobviConfigVersion.cmake
        DESTINATION ${package})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The mobvi maintainers")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "An exact, self-checking reference solver, a fast engine with checked proofs, and a C++ library.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only users of the library need these.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libgmp-dev, libmpfr-dev, libppl-dev, libfmt-dev, libtbb-dev")
set(CPACK_STRIP_FILES ON)
include(CPack)
