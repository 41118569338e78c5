find_package(meshoptimizer REQUIRED)
pkg_check_modules(RENDER_PACKAGES REQUIRED IMPORTED_TARGET epoxy stb)

# Each file in shaders/ becomes a string constant: surface.vert gives shaders::kSurfaceVert.
file(GLOB shader_files CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/shaders/*")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${shader_files})
set(shader_constants "")
foreach(shader_file IN LISTS shader_files)
  cmake_path(GET shader_file FILENAME file_name)
  string(REGEX MATCHALL "[a-z]+" words "${file_name}")
  set(constant k)
  foreach(word IN LISTS words)
    string(SUBSTRING "${word}" 0 1 initial)
    string(SUBSTRING "${word}" 1 -1 rest)
    string(TOUPPER "${initial}" initial)
    string(APPEND constant "${initial}${rest}")
  endforeach()
  file(READ "${shader_file}" text)
  string(APPEND shader_constants "constexpr std::string_view ${constant} = R\"glsl(${text})glsl\";\n")
endforeach()
file(CONFIGURE OUTPUT generated/shaders.inc CONTENT "@shader_constants@" @ONLY)

collect_sources(sources)
add_library(sightline_render STATIC ${sources})
target_include_directories(sightline_render PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/generated")
target_link_libraries(sightline_render
  PUBLIC sightline_core
  PRIVATE meshoptimizer::meshoptimizer PkgConfig::RENDER_PACKAGES ${CMAKE_DL_LIBS})
