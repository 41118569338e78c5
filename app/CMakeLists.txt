find_package(CLI11 REQUIRED)
find_package(Qt6 6.4 REQUIRED COMPONENTS Gui Widgets)

collect_sources(sources)
add_executable(sightline ${sources})
precompile_library_headers(sightline)
target_link_libraries(sightline PRIVATE sightline_ui CLI11::CLI11 Qt6::Gui Qt6::Widgets)
target_compile_definitions(sightline PRIVATE QT_NO_KEYWORDS)
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS SIGHTLINE_VERSION="${PROJECT_VERSION}")

if(MPI_C_FOUND)
  target_link_libraries(sightline PRIVATE MPI::MPI_C)
  set_source_files_properties(mpi_ranks.cpp PROPERTIES COMPILE_DEFINITIONS "SIGHTLINE_MPI;OMPI_SKIP_MPICXX")
endif()
