find_package(CLI11 REQUIRED)

collect_sources(sources)
if(NOT SIGHTLINE_VIEWER)
  list(FILTER sources EXCLUDE REGEX "/app/(viewer/[^/]*|commands/view\\.cpp)$")
endif()
add_executable(sightline ${sources})
precompile_library_headers(sightline)
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS
  "SIGHTLINE_VERSION=\"${PROJECT_VERSION}\";SIGHTLINE_VIEWER=$<BOOL:${SIGHTLINE_VIEWER}>")

if(SIGHTLINE_VIEWER)
  find_package(Qt6 6.4 REQUIRED COMPONENTS Gui Widgets)
  target_link_libraries(sightline PRIVATE sightline_ui CLI11::CLI11 Qt6::Gui Qt6::Widgets)
  target_compile_definitions(sightline PRIVATE QT_NO_KEYWORDS)

  set(icon_file "${PROJECT_SOURCE_DIR}/packaging/sightline.svg")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${icon_file}")
  file(READ "${icon_file}" icon)
  file(CONFIGURE OUTPUT generated/icon.inc CONTENT "constexpr const char* kIconSvg = R\"svg(@icon@)svg\";\n" @ONLY)
  set_source_files_properties(viewer/icon.cpp PROPERTIES INCLUDE_DIRECTORIES "${CMAKE_CURRENT_BINARY_DIR}/generated")
else()
  target_link_libraries(sightline PRIVATE sightline_render CLI11::CLI11)
endif()

if(MPI_C_FOUND)
  target_link_libraries(sightline PRIVATE MPI::MPI_C)
  set_source_files_properties(mpi_ranks.cpp PROPERTIES COMPILE_DEFINITIONS "SIGHTLINE_MPI;OMPI_SKIP_MPICXX")
endif()
