find_package(Catch2 QUIET)
if(NOT Catch2_FOUND)
  message(STATUS "Catch2 was not found, so the tests are not built")
  return()
endif()
include(Catch)

add_executable(kingpost_tests)
kingpost_sources(kingpost_tests tests BY_DIRECTORY)
target_link_libraries(kingpost_tests PRIVATE kingpost_io Catch2::Catch2WithMain nlohmann_json::nlohmann_json
                      VTK::CommonDataModel VTK::IOXML)
target_compile_definitions(kingpost_tests PRIVATE KINGPOST_PROGRAM="$<TARGET_FILE:kingpost>"
                           KINGPOST_SOURCE="${PROJECT_SOURCE_DIR}")
# The work is in the libraries and the program, so the tests' own code need not be fast.
target_compile_options(kingpost_tests PRIVATE -O0)
add_dependencies(kingpost_tests kingpost)
# CTest runs one test on each core.
catch_discover_tests(kingpost_tests PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:" ENVIRONMENT OMP_NUM_THREADS=1
                     TIMEOUT 300)
