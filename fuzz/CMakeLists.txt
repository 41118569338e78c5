# Each .cpp file here is a libFuzzer target. scripts/fuzz.sh builds and runs them.
file(GLOB targets CONFIGURE_DEPENDS *.cpp)

if(NOT SIGHTLINE_FUZZ)
  # Compiled along with the tests, so that they keep up with the code and are linted.
  add_library(fuzz_targets OBJECT ${targets})
  target_link_libraries(fuzz_targets PRIVATE sightline_core)
  target_compile_options(fuzz_targets PRIVATE -O0)
  set_target_properties(fuzz_targets PROPERTIES UNITY_BUILD OFF)
  foreach(source IN LISTS targets)
    # All define the same entry point. Flags of their own keep the lint from joining them.
    cmake_path(GET source STEM name)
    set_source_files_properties(${source} PROPERTIES COMPILE_DEFINITIONS FUZZ_TARGET=${name})
  endforeach()
  return()
endif()

if(NOT CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  message(FATAL_ERROR "SIGHTLINE_FUZZ needs Clang, for libFuzzer")
endif()
set(CMAKE_DISABLE_PRECOMPILE_HEADERS OFF)
set(checks -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
add_compile_options(${checks} -O1 -gline-tables-only -Wno-deprecated-declarations)
add_compile_definitions(_GLIBCXX_ASSERTIONS)
add_link_options(${checks})

# Only what the parsers need, since instrumented code is slow to compile.
set(needed
  "io/(cityjson|gltf|obj|ply)/" "io/(ifc/step_file|stl_reader|vertex_list)" "io/osm/(forms|tags)" "pvs/store/" "support/" "geometry/(camera|planar)"
  "io/(box_pairs|camera_path|colors|file_cameras|images|json|limits|number_rows|orientation|polygon_fill|side_files|texture_store|triangulate)"
  "scene/(box_tree|cutting|doors|draft_cleaning|ground/|hull_prism|mesh_editing|origin|scene_builder|scene_hash|traffic)")
list(JOIN needed "|" needed)
get_target_property(sources sightline_core SOURCES)
list(FILTER sources INCLUDE REGEX "/core/(${needed})")
add_library(parsers STATIC ${sources})
target_include_directories(parsers PUBLIC "${PROJECT_SOURCE_DIR}")
pkg_check_modules(PARSER_PACKAGES REQUIRED IMPORTED_TARGET assimp draco libxxhash libzstd stb)
target_link_libraries(parsers PUBLIC
  fmt::fmt glm::glm meshoptimizer::meshoptimizer nlohmann_json::nlohmann_json TBB::tbb PkgConfig::PARSER_PACKAGES)
precompile_library_headers(parsers)

add_custom_target(fuzzers)
foreach(source IN LISTS targets)
  cmake_path(GET source STEM name)
  add_executable(fuzz_${name} ${source})
  target_link_libraries(fuzz_${name} PRIVATE parsers)
  target_precompile_headers(fuzz_${name} REUSE_FROM parsers)
  add_dependencies(fuzzers fuzz_${name})
endforeach()
