#include "ui/session/open_scene.h"

#include "core/pvs/bake_scene.h"
#include "core/support/output_guard.h"
#include "core/walking/tour.h"
#include "ui/session/file_names.h"

namespace sightline {
namespace {

/// A generated scene's tour is known to be on foot, so its first picture need not wait for the ray caster.
bool opensOnOwnTour(const Scene& scene, const OpenRequest& request) {
  return !scene.notes.tour.empty() && !request.camera && request.path.empty();
}

Camera openingCamera(const World& world, const OpenRequest& request, const Progress& progress) {
  if (opensOnOwnTour(world.scene(), request)) return world.scene().notes.tour.front();
  progress.report("Finding the ground", 0);
  world.rays();  // walking needs them, and should not be the first to ask
  if (request.camera) return *request.camera;
  return request.path.empty() ? tourOf(world, 1).front() : request.path.front();
}

Wake counting(std::shared_ptr<BackgroundResults> results, const Wake& wake) {
  return [results = std::move(results), wake] {
    ++*results;
    wake();
  };
}

Baking bakingFor(const World& world, const OpenRequest& request, const Wake& wake, Notices& remarks) {
  CullerOptions options = request.cullerOptions;
  options.onBackgroundResult = wake;
  const std::string file = options.pvsFile.empty() ? pvsFileBeside(request.source.name) : options.pvsFile;
  if (isTaken(file)) options.pvsFile = file;
  if (!options.pvsFile.empty()) protectInput(file, FileKind::Cells);

  std::shared_ptr<PvsCuller> culler;
  try {
    culler = std::make_shared<PvsCuller>(world, options);
    if (!options.pvsFile.empty()) remarks.push_back({"Using the baked cells in " + file});
  } catch (const InputError& refusal) {
    remarks.push_back({refusal.what() + std::string("\nCells are baked as you go instead."), true});
    options.pvsFile.clear();
    culler = std::make_shared<PvsCuller>(world, options);
  }
  return {world, culler, options, file};
}

std::vector<std::shared_ptr<Culler>> everyCuller(const World& world, const Baking& baking, const Wake& wake) {
  std::vector<std::shared_ptr<Culler>> cullers;
  for (const CullerKind& kind : cullerKinds()) {
    if (kind.name == "pvs")
      cullers.push_back(baking.culler());
    else
      cullers.push_back(kind.make(world, {.onBackgroundResult = wake}));
  }
  return cullers;
}

}  // namespace

OpenScene::OpenScene(const OpenRequest& request, const Wake& wake, const Progress& progress)
    : world(loadScene(request.source, progress)),
      levels(scene(), progress),
      misfit(findMisfit(world, request.source)),
      openingFoliage(request.cullerOptions.foliage),
      pilot(world, request.path, wake),
      baking(bakingFor(world, request, counting(backgroundResults, wake), remarks)),
      culling(world, everyCuller(world, baking, counting(backgroundResults, wake)), wake, backgroundResults),
      exactCheck(world, wake),
      opening_(openingCamera(world, request, progress)),
      opensOnFoot_(opensOnOwnTour(scene(), request)) {}

void OpenScene::beforeFirstFrame(ViewerState& state) {
  baking.culler()->pauseBaking();
  if (opensOnFoot_) {
    state.camera = opening_;
    state.walking = true;
  } else {
    pilot.placeAt(state, opening_);
  }
}

void OpenScene::afterFirstFrame(const Wake& wake) {
  levels.start(wake);
  baking.culler()->resumeBaking();
  preparingRays_.emplace([this](const Progress&) { world.rays(); }, wake);
}

}  // namespace sightline
