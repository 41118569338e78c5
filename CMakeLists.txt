cmake_minimum_required(VERSION 3.25)
project(Sightline VERSION 0.1.0 LANGUAGES C CXX)

option(SIGHTLINE_TESTS "Build the tests" OFF)
option(SIGHTLINE_VIEWER "Build the viewer, which needs Qt and Dear ImGui" ON)
option(SIGHTLINE_MPI "Let mpirun spread a bake, if Open MPI is installed" ON)
option(SIGHTLINE_FUZZ "Build the fuzzers, and nothing else" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2") # assertions stay on: a bug must stop a bake, not lose an object
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
# Without contraction, scenes and baked sets come out the same on processors with and without fused multiply-add.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -ffp-contract=off -fno-math-errno)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC 12 misjudges the bounds of the strings that it inlines, and takes joined sources for headers.
  add_compile_options(-Wno-array-bounds -Wno-stringop-overflow -Wno-stringop-overread
                      $<$<BOOL:${CMAKE_UNITY_BUILD}>:-Wno-subobject-linkage>)
endif()

find_program(CCACHE ccache)
if(CCACHE)
  # ccache needs these two allowances to cache what is built with a precompiled header.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros "${CCACHE}")
  # Checkouts under ccache's base_dir share their objects. That saves more than precompiled headers, which prevent it.
  execute_process(COMMAND "${CCACHE}" --get-config base_dir OUTPUT_VARIABLE base_dir OUTPUT_STRIP_TRAILING_WHITESPACE)
  if(base_dir)
    cmake_path(IS_PREFIX base_dir "${PROJECT_SOURCE_DIR}" CMAKE_DISABLE_PRECOMPILE_HEADERS)
  endif()
endif()
find_package(PkgConfig REQUIRED)

# Every .cpp file under the current folder belongs to its target.
macro(collect_sources variable)
  file(GLOB_RECURSE ${variable} CONFIGURE_DEPENDS *.cpp)
endmacro()

# Precompiles the library headers that most sources need, and any others that are given. Our own headers stay out, so
# that a change to one rebuilds only the sources that include it.
function(precompile_library_headers target)
  target_precompile_headers(${target} PRIVATE
    <algorithm> <array> <cmath> <functional> <map> <memory> <optional> <set> <span> <string> <vector>
    <fmt/core.h> <glm/glm.hpp> ${ARGN})
endfunction()

# With CMAKE_UNITY_BUILD, the sources of a folder are compiled as one, so their file-local names must differ.
function(join_sources_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY "${PROJECT_SOURCE_DIR}" OUTPUT_VARIABLE relative)
    cmake_path(GET relative PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER "${folder}" group)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
  endforeach()
  # Highway has these sources include themselves, once for each instruction set.
  set_source_files_properties("${PROJECT_SOURCE_DIR}/core/pvs/projection/raster.cpp"
    "${PROJECT_SOURCE_DIR}/render/detail/splat_kernel.cpp" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

if(SIGHTLINE_FUZZ)
  set(CMAKE_FIND_PACKAGE_TARGETS_GLOBAL ON) # the fuzzers link the libraries that core finds
  add_subdirectory(core EXCLUDE_FROM_ALL)
  add_subdirectory(fuzz)
  return()
endif()

if(SIGHTLINE_MPI)
  find_package(MPI COMPONENTS C)
endif()

# Dependencies run one way: core <- render <- ui <- app.
add_subdirectory(core)
add_subdirectory(render)
if(SIGHTLINE_VIEWER)
  add_subdirectory(ui)
endif()
add_subdirectory(app)
add_subdirectory(packaging)

if(SIGHTLINE_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(benchmarks)
  add_subdirectory(fuzz)
endif()
