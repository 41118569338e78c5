find_package(CLI11 REQUIRED)

collect_sources(sources)
add_executable(sightline ${sources})
target_link_libraries(sightline PRIVATE sightline_ui CLI11::CLI11)
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS SIGHTLINE_VERSION="${PROJECT_VERSION}")
