# Executables for scripts/sanitize.sh. Instrumented code is slow to compile, so each compiles again only those sources of
# the TARGETS that match SOURCES, a folder at a time, and links the rest as it is.
function(add_sanitized_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SANITIZERS" "TARGETS;SOURCES")
  set(sources)
  foreach(target IN LISTS arg_TARGETS)
    get_target_property(own ${target} SOURCES)
    list(APPEND sources ${own})
  endforeach()
  list(JOIN arg_SOURCES "|" wanted)
  list(FILTER sources INCLUDE REGEX "/(${wanted}).*\\.cpp$")
  list(FILTER sources EXCLUDE REGEX "/theme\\.cpp$") # only its own folder knows where the fonts are

  add_executable(${name} EXCLUDE_FROM_ALL ${sources})
  join_sources_by_folder(${name})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON EXPORT_COMPILE_COMMANDS OFF)
  # Instrumentation makes GCC warn falsely, and the ordinary build has warned already.
  target_compile_options(${name} PRIVATE -w -O1 -g1 -fsanitize=${arg_SANITIZERS} -fno-sanitize-recover=all)
  # These checks keep every small vector in memory, which doubles the time. The fuzzers make them on the parsers.
  target_compile_options(${name} PRIVATE
    -fno-sanitize-address-use-after-scope -fno-sanitize=null,alignment,object-size,vptr,pointer-overflow)
  target_compile_definitions(${name} PRIVATE _GLIBCXX_ASSERTIONS)
  target_link_options(${name} PRIVATE -fsanitize=${arg_SANITIZERS})
  foreach(target IN LISTS arg_TARGETS)
    target_include_directories(${name} SYSTEM PRIVATE $<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>)
  endforeach()
endfunction()

get_target_property(core_test_libraries core_tests_objects LINK_LIBRARIES)
# Given this way, the tests' plain objects are linked last, so the instrumented copies of inline functions are kept.
add_sanitized_tests(address_tests SANITIZERS address,undefined TARGETS sightline_core SOURCES core/)
target_link_libraries(address_tests PRIVATE
  "$<FILTER:$<TARGET_OBJECTS:core_tests_objects>,EXCLUDE,cmake_pch>" ${core_test_libraries})
add_dependencies(address_tests core_tests_objects)

if(SIGHTLINE_VIEWER)
  # Here the tests are instrumented too: an atomic operation that the sanitizer does not see looks like a race.
  add_sanitized_tests(thread_tests SANITIZERS thread TARGETS sightline_core sightline_ui ui_tests_objects
    SOURCES "core/(culling|exact|explain|incremental|occluders|pvs|scene|support|walking|zone)/" ui/)
  target_sources(thread_tests PRIVATE
    core/culling/background_set_up_test.cpp core/pvs/baking_test.cpp core/pvs/pvs_culler_test.cpp)
  target_link_libraries(thread_tests PRIVATE sightline_test_support sightline_ui GTest::gmock_main)
endif()
