find_package(BZip2 REQUIRED)
find_package(embree 3 REQUIRED)
find_package(fmt REQUIRED)
find_package(glm REQUIRED)
find_package(hwy REQUIRED)
find_package(meshoptimizer REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(TBB REQUIRED)
pkg_check_modules(CORE_PACKAGES REQUIRED IMPORTED_TARGET assimp draco expat libxxhash libzstd minizip pugixml stb zlib)
find_path(OSMIUM_HEADERS osmium/version.hpp REQUIRED)

collect_sources(sources)
add_library(sightline_core STATIC ${sources})
precompile_library_headers(sightline_core)
join_sources_by_folder(sightline_core)
target_include_directories(sightline_core PUBLIC "${PROJECT_SOURCE_DIR}")
target_include_directories(sightline_core SYSTEM PRIVATE "${OSMIUM_HEADERS}")
target_link_libraries(sightline_core
  PUBLIC fmt::fmt glm::glm
  PRIVATE BZip2::BZip2
          embree hwy::hwy meshoptimizer::meshoptimizer nlohmann_json::nlohmann_json TBB::tbb PkgConfig::CORE_PACKAGES)
