find_package(GTest REQUIRED)
find_package(meshoptimizer REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(DRACO REQUIRED IMPORTED_TARGET draco)
pkg_check_modules(EPOXY REQUIRED IMPORTED_TARGET epoxy)
include(GoogleTest)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(sightline_test_support STATIC ${support_sources})
join_sources_by_folder(sightline_test_support)
target_link_libraries(sightline_test_support PUBLIC sightline_core GTest::gmock)
set_source_files_properties(support/process.cpp PROPERTIES
  COMPILE_DEFINITIONS SIGHTLINE_EXECUTABLE="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/sightline")
set_source_files_properties(support/project_file.cpp PROPERTIES
  COMPILE_DEFINITIONS SIGHTLINE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# One executable for each layer, from the folder of the same name.
function(add_layer_tests layer)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "LIBRARIES;PROPERTIES")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  if(NOT sources)
    return()
  endif()
  set(objects ${layer}_tests_objects)
  add_library(${objects} OBJECT ${sources})
  target_link_libraries(${objects} PUBLIC sightline_test_support GTest::gmock_main ${arg_LIBRARIES})
  target_compile_options(${objects} PRIVATE -O1)
  join_sources_by_folder(${objects})
  precompile_library_headers(${objects} <gmock/gmock.h>)
  add_executable(${layer}_tests)
  target_link_libraries(${layer}_tests PRIVATE ${objects})
  gtest_discover_tests(${layer}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    PROPERTIES TIMEOUT 600 ENVIRONMENT "XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/test-cache" ${arg_PROPERTIES})
endfunction()

find_package(hwy REQUIRED)
add_layer_tests(core LIBRARIES hwy::hwy nlohmann_json::nlohmann_json meshoptimizer::meshoptimizer PkgConfig::DRACO)
add_layer_tests(render LIBRARIES sightline_render hwy::hwy PkgConfig::EPOXY)
add_layer_tests(app LIBRARIES nlohmann_json::nlohmann_json)
if(MPI_C_FOUND)
  target_compile_definitions(app_tests_objects PRIVATE SIGHTLINE_MPIRUN="${MPIEXEC_EXECUTABLE}")
endif()
add_dependencies(app_tests sightline)
set_source_files_properties(app/install_test.cpp PROPERTIES COMPILE_DEFINITIONS
  "SIGHTLINE_CMAKE=\"${CMAKE_COMMAND}\";SIGHTLINE_VIEWER=$<BOOL:${SIGHTLINE_VIEWER}>")

if(SIGHTLINE_VIEWER)
  add_layer_tests(ui LIBRARIES sightline_ui)
  # These share one keyboard and one pointer.
  add_layer_tests(window LIBRARIES sightline_render nlohmann_json::nlohmann_json PROPERTIES RUN_SERIAL ON)
  add_dependencies(window_tests sightline)
endif()

include(sanitizers.cmake)
