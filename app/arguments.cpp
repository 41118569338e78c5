#include "app/arguments.h"

#include <fmt/core.h>

#include <cmath>

#include "core/io/camera_path.h"
#include "core/io/misfit/misfit.h"
#include "core/walking/tour.h"

namespace sightline {

std::vector<Option> joined(std::initializer_list<std::vector<Option>> groups) {
  std::vector<Option> all;
  for (const std::vector<Option>& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

Option jsonOption(bool& json) { return {"--json", "", &json, "Print the result as JSON"}; }

std::optional<double> positive(const std::string& flag, std::optional<double> value) {
  if (value && (!std::isfinite(*value) || *value <= 0)) throw InputError(flag, "must be a number above 0");
  return value;
}

void checkOutput(const std::string& path, FileKind written) {
  if (const std::optional<std::string> warning = guardOutput(path, written))
    fmt::print(stderr, "warning: {}\n", *warning);
}

std::vector<Option> SceneArguments::options() {
  return {{"SCENE", "", &name, "A model file, demo:city, demo:forest, demo:forest-huge or demo:gallery", name.empty()},
          {"--up", "y|z", &up, "The file's up axis (default: the format's own)"},
          {"--scale", "F", &scale, "Multiply the file's coordinates by F to get metres"},
          {"--bbox", "W,S,E,N", &bbox, "Cut this area, in degrees, out of an OpenStreetMap file"}};
}

SceneSource SceneArguments::source() const {
  SceneSource source{.name = name, .scale = positive("--scale", scale).value_or(1)};
  if (up == "y" || up == "Y") source.up = 'y';
  if (up == "z" || up == "Z") source.up = 'z';
  if (!up.empty() && !source.up) throw InputError("--up " + up, "must be y or z");
  if (!bbox.empty()) source.bbox = parseGeoBox(bbox, "--bbox " + bbox);
  return source;
}

std::unique_ptr<World> SceneArguments::load() const {
  std::vector<std::string> warnings;
  return load(warnings);
}

std::unique_ptr<World> SceneArguments::load(std::vector<std::string>& warnings) const {
  auto world = std::make_unique<World>(loadScene(source()));
  warnings = world->scene().notes.warnings;
  for (const std::string& warning : warnings) fmt::print(stderr, "warning: {}\n", warning);
  if (const std::optional<Misfit> misfit = findMisfit(*world, source()))
    fmt::print(stderr, "hint: {}\n", warnings.emplace_back(misfit->symptom + "; if so, pass " + misfit->flag));
  return world;
}

std::vector<Option> PathArguments::options() {
  return {{"--path", "FILE", &file, "Cameras, one a line: ex ey ez tx ty tz fov (default: the scene's tour)"},
          {"--camera", "LINE", &camera, "One camera, written like a line of a path file"},
          {"--frames", "N", &frames, "Use only the first N cameras"},
          {"--animate", "", &animate, "Advance moving objects by 1/60 s a frame"}};
}

std::optional<std::size_t> PathArguments::frameCount() const {
  if (frames && *frames < 1) throw InputError("--frames", "must be at least 1");
  return frames;
}

std::vector<View> PathArguments::views(const World& world) const {
  if (!file.empty() && !camera.empty()) throw InputError("--camera", "cannot be combined with --path");
  const std::optional<std::size_t> count = frameCount();

  std::vector<Camera> cameras;
  if (!file.empty())
    cameras = readCameraPath(file);
  else if (!camera.empty())
    cameras = {parseCamera(camera, "--camera")};
  else
    cameras = tourOf(world, count.value_or(kDefaultTourFrames));
  if (count && cameras.size() > *count) cameras.resize(*count);

  std::vector<View> views;
  views.reserve(cameras.size());
  for (const Camera& next : cameras)
    views.push_back({next, animate ? static_cast<double>(views.size()) / kFramesPerSecond : 0});
  return views;
}

std::vector<Option> PvsArguments::options() {
  return {{"--pvs", "FILE", &file, "Baked cells (default: bake cells as the camera reaches them)"},
          {"--cell-size", "M", &cellSize, "Width in metres of the cells that are baked on the way"}};
}

CullerOptions PvsArguments::cullerOptions() const {
  if (!file.empty()) protectInput(file, FileKind::Cells);
  return {.pvsFile = file, .cellSize = std::optional<float>(positive("--cell-size", cellSize))};
}

std::vector<Option> FoliageArgument::options() {
  return {{"--foliage", "F", &value,
           "Let the zone culler stop where foliage reaches this opacity, such as 0.99 (approximate)"}};
}

std::optional<float> FoliageArgument::opacity() const {
  if (!value) return std::nullopt;
  if (const bool valid = *value > 0 && *value <= 1; !valid)
    throw InputError("--foliage", "must be an opacity above 0 and at most 1, such as 0.99");
  return std::max(static_cast<float>(*value), std::numeric_limits<float>::min());
}

void FoliageArgument::check(bool usesZone) const {
  if (opacity() && !usesZone)
    fmt::print(stderr, "warning: --foliage is ignored: only the zone culler counts foliage\n");
}

std::vector<Option> CullerArguments::options() {
  std::string names;
  for (const CullerKind& kind : cullerKinds()) names += (names.empty() ? "" : "|") + std::string(kind.name);
  return joined({{{"--culler", names, &given, "How to cull (default: pvs, or zone with --foliage)"}},
                 pvs.options(),
                 foliage.options()});
}

std::string CullerArguments::name() const {
  if (!given.empty()) return given;
  return foliage.value ? "zone" : "pvs";
}

CullerOptions CullerArguments::cullerOptions() const {
  CullerOptions options = pvs.cullerOptions();
  options.foliage = foliage.opacity();
  return options;
}

std::unique_ptr<Culler> CullerArguments::make(const World& world, Upkeep upkeep) const {
  const CullerKind& kind = cullerNamed(name());
  foliage.check(kind.name == "zone");
  CullerOptions options = cullerOptions();
  options.fromScratch = upkeep.fromScratch;
  options.eager = upkeep.eager;
  return kind.make(world, options);
}

}  // namespace sightline
