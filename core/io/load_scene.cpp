#include "core/io/load_scene.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/demo/demos.h"
#include "core/io/file_cameras.h"
#include "core/io/gltf/data_file.h"
#include "core/io/orientation.h"
#include "core/io/osm/osm_reader.h"
#include "core/io/reader.h"
#include "core/scene/ground/inferred_ground.h"
#include "core/support/files.h"
#include "core/support/output_guard.h"
#include "core/support/path_names.h"
#include "core/support/text.h"
#include "core/walking/tour.h"

namespace sightline {
namespace {

/// Floats this large are a centimetre apart.
constexpr float kCoarseMagnitude = 100'000;

Reading readDemo(const std::string& name, const Progress& progress) {
  progress.report("Generating the scene", 0);
  return {generateDemo(name), 'y'};
}

/// Names what a file is, where it is a common stand-in for a model or a format that is not read.
void refuseKnownStrangers(std::string_view bytes, const std::string& extension) {
  if (bytes.empty()) throw FormatError("the file is empty");
  const std::string start = lowerCase(trimmed(decodeText(std::string(bytes.substr(0, 4096))).utf8));
  if (start.starts_with("version https://git-lfs"))
    throw FormatError("this is a Git LFS pointer, not the model; fetch that with `git lfs pull`");
  if (start.starts_with("<!doctype html") || start.starts_with("<html"))
    throw FormatError("this is a web page, not a model; download the raw file instead");
  if (bytes.starts_with("\x1F\x8B")) throw FormatError("this is a compressed archive; unpack it first");
  if (bytes.starts_with("PK\x03\x04") && (extension == "obj" || extension == "glb" || extension == "gltf"))
    throw FormatError("this is a ZIP archive; unpack it first");
  if (extension == "mtl") throw FormatError("this holds only materials; open the OBJ file that uses it");
  if (extension == "pvs") throw FormatError("this holds baked cells; open their scene, and pass this file with --pvs");
  if (extension == "pbf" || extension == "osm")
    throw FormatError("this is not a regular file of OpenStreetMap XML or PBF");
}

Reading readSceneFile(const std::string& file, const Progress& progress) {
  progress.report(kReadingStage, 0);
  if (std::optional<std::string> glb = gltf::readWholeGlb(file)) return readGltf(file, std::move(*glb), progress);
  std::string bytes = readFile(file);
  const std::string extension = extensionOf(file);
  const bool isGlb = bytes.starts_with("glTF");
  if (!isGlb) refuseKnownStrangers(bytes, extension);
  if (isGlb || extension == "glb" || extension == "gltf") return readGltf(file, std::move(bytes), progress);
  if (extension == "cityjson" || extension == "jsonl" || isCityJson(bytes))
    return readCityJson(std::move(bytes), progress);
  if (extension == "obj") return readObj(file, std::move(bytes), progress);
  if (extension == "ply" || bytes.starts_with("ply\n") || bytes.starts_with("ply\r"))
    return readPly(file, std::move(bytes), progress);
  if (extension == "stl" || bytes.starts_with("solid")) return readStl(file, std::move(bytes), progress);
  return readWithAssimp(file, std::move(bytes), progress);
}

Reading readSource(const SceneSource& source, const Progress& progress) {
  const bool isDemo = source.name.starts_with("demo:");
  if (!isDemo) protectInput(source.name, FileKind::Scene);
  if (!isDemo && isOsmFile(source.name)) return readOsm(source.name, source.bbox, progress);
  if (source.bbox && (isDemo || fileExists(source.name)))
    throw FormatError("--bbox only cuts OpenStreetMap XML or PBF, and this is neither");
  return isDemo ? readDemo(source.name, progress) : readSceneFile(source.name, progress);
}

char chooseUp(const SceneSource& source, Reading& reading) {
  if (source.up && source.up != reading.up) reading.draft.notes.storeys.clear();
  if (source.up) return *source.up;
  if (const std::optional<DTransform> righting = reading.righting) {
    for (Instance& instance : reading.draft.instances) instance.transform = compose(*righting, instance.transform);
    transformCameras(reading.draft.notes.cameras, *righting);
  }
  if (reading.up) return *reading.up;
  if (!isClearlyZUp(reading.draft, source.scale)) return 'y';
  reading.draft.notes.warnings.emplace_back("took Z as up, going by the geometry; pass --up y or --up z to choose");
  return 'z';
}

bool isOneBuilding(const Scene& scene) {
  constexpr float kWidestHouse = 60;
  const auto isFirst = [&](const Object& object) { return object.name == scene.objects.front().name; };
  return largestComponent(scene.bounds.size()) < kWidestHouse || std::ranges::all_of(scene.objects, isFirst);
}

Scene load(const SceneSource& source, const Progress& progress) {
  Reading reading = readSource(source, progress);
  reading.draft.notes.name = toUtf8(fileNameOf(source.name));
  orient(reading.draft, chooseUp(source, reading), source.scale);

  Scene scene = buildScene(std::move(reading.draft), progress);
  if (scene.objects.empty()) {
    std::string cause = "it holds no triangles";
    for (const std::string& warning : scene.notes.warnings) cause += "; " + warning;
    throw FormatError(cause);
  }
  settleCameras(scene.notes, scene.bounds);
  if (reading.isHollow && !scene.inferredGround) scene.inferredGround = inferGround(scene, TownEvidence::Format);
  if (reading.isHollow && isOneBuilding(scene)) scene.notes.tour = tourAround(scene.bounds);
  if (scene.bounds.magnitude() > kCoarseMagnitude)
    scene.notes.warnings.push_back(fmt::format(
        "the scene is {:.0f} km across, so its far parts lose precision; if it is not in metres, pass --scale",
        largestComponent(scene.bounds.size()) / 1000));
  return scene;
}

}  // namespace

Scene loadScene(const SceneSource& source, const Progress& progress) {
  try {
    return load(source, progress);
  } catch (const FormatError& error) {
    throw InputError(source.name, error.what());
  } catch (const std::bad_alloc&) {
    throw InputError(source.name, "there is not enough memory to load it");
  }
}

}  // namespace sightline
