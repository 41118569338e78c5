#include "core/io/osm/osm_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "core/demo/kit/placing.h"
#include "core/io/limits.h"
#include "core/io/osm/building_mesh.h"
#include "core/io/osm/landscape.h"
#include "core/io/osm/map_file.h"
#include "core/io/osm/overlaps.h"
#include "core/io/osm/street_tour.h"
#include "core/support/parallel.h"
#include "core/support/tally.h"
#include "core/support/text.h"

namespace sightline {
namespace osm {
namespace {

constexpr std::string_view kCredit = "© OpenStreetMap contributors, ODbL (openstreetmap.org/copyright)";
constexpr std::string_view kBuildingStage = "Building the town";

enum class Encoding : std::uint8_t { None, Xml, Pbf };

/// The name of the first element and all that follows it, or nothing if this is not XML.
std::string_view fromRootElement(std::string_view text) {
  for (text = trimmed(text); text.starts_with("<?") || text.starts_with("<!");) {
    const std::size_t end = text.starts_with("<!--") ? text.find("-->") : 1;
    if (end == std::string_view::npos) return {};
    text.remove_prefix(std::min(text.find('<', end), text.size()));
  }
  return text.starts_with('<') ? text.substr(1) : std::string_view();
}

Encoding encodingOf(const std::string& path) {
  const std::string start = MapFile(path, {}).read(8192);
  if (start.starts_with('\0') && start.find("\x0A\x09OSMHeader") < 16) return Encoding::Pbf;
  return fromRootElement(decodeText(start).utf8).starts_with("osm") ? Encoding::Xml : Encoding::None;
}

Town readTown(const std::string& path, const std::optional<GeoBox>& box, const Progress& progress) {
  const auto decode = encodingOf(path) == Encoding::Pbf ? readPbf : readXml;
  const auto read = [&](const ElementSink& sink) {
    MapFile file(path, progress);
    decode(file, sink);
  };
  const Extract extract = gatherExtract(read, box);
  progress.report(kBuildingStage, 0);
  std::uint64_t corners = 0;
  for (const Way& way : extract.ways) corners += way.nodes.size();
  Effort effort(corners);
  Town town = layOutTown(extract, box, effort);
  resolveParts(town.buildings, effort);
  std::erase_if(town.buildings, [](const Building& building) { return !building.isInBox; });
  findPassages(town.buildings, town.passages, effort);
  const auto unmeasured =
      std::ranges::count_if(town.buildings, [](const auto& one) { return one.form.hasDefaultHeight; });
  if (2 * unmeasured > std::ssize(town.buildings))
    town.warnings.push_back(
        fmt::format("the map gives no height for {} of {} buildings, which get 3 to 9 m by their kind", unmeasured,
                    town.buildings.size()));
  if (!extract.remark.empty())
    town.warnings.push_back("the map may be incomplete, since its server remarked " + excerpt(extract.remark));
  return town;
}

void addBuildings(SceneDraft& draft, std::span<const Building> buildings, const Progress& progress) {
  std::vector<Mesh> meshes(buildings.size());
  parallelFor(buildings.size(), [&](std::size_t i) {
    if (i % 1024 == 0) progress.report(kBuildingStage, 0.5);
    meshes[i] = buildBuilding(buildings[i]);
  });
  Tally tangled("left out buildings whose outlines are tangled or enclose nothing");
  for (std::size_t i = 0; i < buildings.size(); ++i) {
    if (meshes[i].triangles.empty())
      tangled.add(excerpt(buildings[i].name));
    else
      demo::addObject(draft, buildings[i].name, std::move(meshes[i]));
  }
  tangled.report(draft.notes.warnings);
}

SceneDraft draftOf(const Town& town, const Progress& progress) {
  checkObjectCount(town.buildings.size() + town.streets.size() + town.squares.size() + town.trees.size());
  SceneDraft draft{
      .notes = {.credit = std::string(kCredit), .warnings = town.warnings, .tour = tourAlongStreets(town)}};
  addMaterials(draft);
  addBuildings(draft, town.buildings, progress);
  addStreets(draft, town);
  addTrees(draft, town.trees);
  if (!draft.instances.empty()) addGround(draft, town);
  return draft;
}

}  // namespace
}  // namespace osm

bool isOsmFile(const std::string& file) {
  std::error_code leftToTheReading;
  try {
    return std::filesystem::is_regular_file(file, leftToTheReading) && osm::encodingOf(file) != osm::Encoding::None;
  } catch (const FormatError&) {
    return false;
  }
}

Reading readOsm(const std::string& file, const std::optional<GeoBox>& box, const Progress& progress) {
  SceneDraft draft = osm::draftOf(osm::readTown(file, box, progress), progress);
  if (!draft.instances.empty()) return {std::move(draft), 'y'};
  std::string cause = "it holds no buildings, streets or trees";
  if (box) cause += " within --bbox " + box->text() + ", which is west,south,east,north with longitudes first";
  for (const std::string& warning : draft.notes.warnings) cause += "; " + warning;
  throw FormatError(cause);
}

}  // namespace sightline
