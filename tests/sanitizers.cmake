# Executables for scripts/sanitize.sh. Instrumented code is slow to compile, so each takes the tests' own objects as they
# are, and compiles again only the product's sources that it is about, a folder at a time. Those come first when linking,
# so their copies of inline functions are the ones kept.
function(add_sanitized_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SANITIZERS;FOLDERS" "LIBRARIES;TESTS")
  set(sources)
  foreach(library IN LISTS arg_LIBRARIES)
    get_target_property(own ${library} SOURCES)
    list(APPEND sources ${own})
  endforeach()
  list(FILTER sources INCLUDE REGEX "/(${arg_FOLDERS})/.*\\.cpp$")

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
  foreach(tests IN LISTS arg_TESTS)
    target_link_libraries(${name} PRIVATE ${tests}_objects)
  endforeach()
  foreach(library IN LISTS arg_LIBRARIES)
    target_include_directories(${name} SYSTEM PRIVATE $<TARGET_PROPERTY:${library},INCLUDE_DIRECTORIES>)
  endforeach()
endfunction()

add_sanitized_tests(address_tests SANITIZERS address,undefined LIBRARIES sightline_core FOLDERS core TESTS core_tests)
if(SIGHTLINE_VIEWER)
  add_sanitized_tests(thread_tests SANITIZERS thread LIBRARIES sightline_core sightline_ui TESTS core_tests ui_tests
    FOLDERS "core/(culling|exact|explain|incremental|occluders|pvs|scene|support|zone)|ui/session")
endif()
