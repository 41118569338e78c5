#pragma once

#include "core/io/misfit/misfit.h"
#include "ui/session/baking.h"
#include "ui/session/camera/pilot.h"
#include "ui/session/culling/exact_check.h"
#include "ui/session/culling/live_culling.h"
#include "ui/session/level_supply.h"

namespace sightline {

struct OpenRequest {
  SceneSource source;
  CullerOptions cullerOptions;   ///< without a `pvsFile`, one beside the scene is used
  std::optional<Camera> camera;  ///< by default, the first of the path or of the scene's tour
  std::vector<Camera> path;      ///< stands in for the scene's tour
};

/// A scene with everything that the viewer keeps about it. Making one and ending one both take time, so neither is for
/// the window's thread.
class OpenScene {
 public:
  /// Throws `InputError` or `Cancelled`. A refused `.pvs` file is only one of the `remarks`.
  OpenScene(const OpenRequest& request, const Wake& wake, const Progress& progress);

  const Scene& scene() const { return world.scene(); }
  /// Puts the camera at its start, and holds back the background work: the first picture needs the processor more.
  void beforeFirstFrame(ViewerState& state);
  void afterFirstFrame(const Wake& wake);
  /// Whether the ray caster is ready, so that using it costs no wait.
  bool castsRays() const { return !opensOnFoot_ || (preparingRays_ && preparingRays_->finished()); }

  World world;
  LevelSupply levels;
  Notices remarks;
  std::optional<Misfit> misfit;  ///< until the user has dismissed it
  std::optional<float> openingFoliage;
  Pilot pilot;
  std::shared_ptr<BackgroundResults> backgroundResults = std::make_shared<BackgroundResults>();
  Baking baking;
  LiveCulling culling;
  ExactCheck exactCheck;

 private:
  Camera opening_;
  bool opensOnFoot_;
  std::optional<Task> preparingRays_;
};

}  // namespace sightline
