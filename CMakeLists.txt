cmake_minimum_required(VERSION 3.22)
# VTK's package configuration needs C.
project(kingpost VERSION 0.8.2 LANGUAGES C CXX)

option(KINGPOST_WARNINGS_AS_ERRORS "Treat compiler warnings as errors" OFF)
option(BUILD_TESTING "Build the tests" ON)
set(KINGPOST_COMPILE_APART "^$" CACHE STRING "A regular expression for the sources being edited, which compile alone")
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

include(cmake/Dependencies.cmake)

add_library(kingpost_options INTERFACE)
target_include_directories(kingpost_options INTERFACE ${PROJECT_SOURCE_DIR})
# Specifications are aggregates that callers fill in part, and GCC takes sources that compile as one for headers.
target_compile_options(kingpost_options INTERFACE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                       $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>
                       $<$<BOOL:${KINGPOST_WARNINGS_AS_ERRORS}>:-Werror>)
target_compile_definitions(kingpost_options INTERFACE EIGEN_DONT_PARALLELIZE FMT_SHARED)
target_link_libraries(kingpost_options INTERFACE Eigen3::Eigen fmt::fmt OpenMP::OpenMP_CXX)

# Sources compile in groups, since most of the time goes on the same Eigen templates in each. A group is a whole
# library, or with BY_DIRECTORY each directory of it. scripts/check-includes compiles each source alone.
function(kingpost_sources target folder)
  cmake_parse_arguments(arg BY_DIRECTORY "" "" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.cpp)
  target_sources(${target} PRIVATE ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  # Laws register themselves and nothing refers to them, so the linker would drop one that was compiled apart.
  set(laws ${sources})
  list(FILTER laws INCLUDE REGEX "/materials/laws/")
  list(FILTER sources EXCLUDE REGEX "/main.cpp$|${KINGPOST_COMPILE_APART}")
  foreach(source ${sources} ${laws})
    cmake_path(GET folder FILENAME group)
    if(arg_BY_DIRECTORY)
      cmake_path(GET source PARENT_PATH directory)
      cmake_path(GET directory FILENAME group)
    endif()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

function(kingpost_library folder)
  cmake_parse_arguments(arg BY_DIRECTORY "" "" ${ARGN})
  cmake_path(GET folder FILENAME name)
  add_library(kingpost_${name} STATIC)
  kingpost_sources(kingpost_${name} ${folder} ${ARGN})
  target_link_libraries(kingpost_${name} ${arg_UNPARSED_ARGUMENTS})
endfunction()

# A library may include only itself and what it links to publicly. scripts/check-includes reads that from these lines.
kingpost_library(base PUBLIC kingpost_options PRIVATE tomlplusplus::tomlplusplus)
kingpost_library(materials PUBLIC kingpost_base)
kingpost_library(mesh PUBLIC kingpost_base PRIVATE Gmsh::Gmsh Med::Med)
kingpost_library(elements PUBLIC kingpost_materials kingpost_mesh)
kingpost_library(solver/linalg PUBLIC kingpost_base
                 PRIVATE OpenBLAS::OpenMP Cholmod::Cholmod Metis::Metis Spectra::Spectra Mumps::Mumps MPI::MPI_CXX)
# Clang leaves out the aliases of constructors that only functions with target_clones use, and the link then fails.
target_compile_options(kingpost_linalg PRIVATE "$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -mno-constructor-aliases>")
kingpost_library(solver/fem PUBLIC kingpost_linalg)
kingpost_library(solver/model PUBLIC kingpost_fem kingpost_elements)
kingpost_library(solver/flow PUBLIC kingpost_model)
kingpost_library(solver/groups PUBLIC kingpost_model)
kingpost_library(solver/nonlinear PUBLIC kingpost_groups kingpost_flow)
kingpost_library(solver/results PUBLIC kingpost_groups kingpost_flow)
kingpost_library(solver/seismic PUBLIC kingpost_linalg)
kingpost_library(solver/checks PUBLIC kingpost_results kingpost_seismic)
kingpost_library(solver/analyses PUBLIC kingpost_checks kingpost_nonlinear)
kingpost_library(solver/study PUBLIC kingpost_linalg)
kingpost_library(io BY_DIRECTORY PUBLIC kingpost_analyses kingpost_study
                 PRIVATE VTK::CommonDataModel VTK::IOXML nlohmann_json::nlohmann_json)
target_link_options(kingpost_base INTERFACE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/hide_eigen.map)
target_compile_definitions(kingpost_io PRIVATE KINGPOST_VERSION="${PROJECT_VERSION}")
include(cmake/Keys.cmake)
include(cmake/Pages.cmake)
add_subdirectory(app)
include(cmake/Package.cmake)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
  # scripts/fuzz links it. It is compiled here so that it is kept up to date, and linted.
  add_library(kingpost_fuzz OBJECT fuzz/targets.cpp)
  target_link_libraries(kingpost_fuzz PRIVATE kingpost_io)
  add_executable(kingpost_bandwidth bench/bandwidth.cpp)
  target_link_libraries(kingpost_bandwidth PRIVATE kingpost_io)
endif()
