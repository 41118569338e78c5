pkg_check_modules(UI_PACKAGES REQUIRED IMPORTED_TARGET epoxy imgui)

# The fonts are copied into the executable, which then runs where they are not installed.
set(font_search PATHS /usr/share/fonts /usr/local/share/fonts PATH_SUFFIXES opentype/inter truetype/inter inter rsms-inter-fonts)
find_file(SIGHTLINE_REGULAR_FONT NAMES Inter-Regular.otf Inter-Regular.ttf ${font_search} REQUIRED)
find_file(SIGHTLINE_BOLD_FONT NAMES Inter-SemiBold.otf Inter-SemiBold.ttf ${font_search} REQUIRED)
set_source_files_properties(panels/theme.cpp PROPERTIES COMPILE_DEFINITIONS
  "SIGHTLINE_REGULAR_FONT=\"${SIGHTLINE_REGULAR_FONT}\";SIGHTLINE_BOLD_FONT=\"${SIGHTLINE_BOLD_FONT}\"")

collect_sources(sources)
add_library(sightline_ui STATIC ${sources})
precompile_library_headers(sightline_ui)
join_sources_by_folder(sightline_ui)
target_link_libraries(sightline_ui PUBLIC sightline_render PkgConfig::UI_PACKAGES PRIVATE ${CMAKE_DL_LIBS})
