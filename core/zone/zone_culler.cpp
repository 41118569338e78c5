#include "core/zone/zone_culler.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <cmath>

#include "core/culling/background_set_up.h"
#include "core/culling/frustum_culler.h"
#include "core/zone/evidence.h"
#include "core/zone/explain.h"
#include "core/zone/misfit.h"
#include "core/zone/overlays.h"

namespace sightline {
namespace zone {
namespace {

/// All that is set up once.
struct State {
  explicit State(const World& world)
      : screens(world.scene(), world.occluders()),
        layout(world.scene(), screens),
        sweep(world.scene(), layout, screens),
        misfit(world.scene(), screens, layout) {}

  Screens screens;
  Layout layout;
  Sweep sweep;
  Misfit misfit;
  std::unique_ptr<VisibleZone> zone;
};

DVec2 placeOf(const Camera& camera) { return {camera.eye.x, camera.eye.z}; }

/// Beyond this height, elevations would pass for the endless ones that the horizon uses.
constexpr double kHighestEye = 1e12;

bool isFinite(const Camera& camera) {
  const DVec3 ray = camera.rayThrough(1, 1);
  return std::isfinite(ray.x + ray.y + ray.z);
}

class ZoneCuller final : public Culler {
 public:
  ZoneCuller(const World& world, CullerOptions options)
      : world_(world),
        scene_(world.scene()),
        options_(std::move(options)),
        foliage_(options_.foliage),
        frustumCuller_(scene_) {}

  const CullResult& cull(const View& view) override {
    view_ = view;
    fallbackReason_ = prepare();
    if (!fallbackReason_.empty()) {
      result_ = {.visible = frustumCuller_.cull(view).visible, .fallback = true};
      return result_;
    }
    if (!state_->zone || options_.fromScratch) setUpZone(placeOf(view.camera));
    VisibleZone& zone = *state_->zone;
    const std::uint64_t stepsBefore = zone.stepCount();
    zone.moveTo(placeOf(view.camera));
    state_->sweep.run(view, foliage_, zone, result_.visible);
    result_.fallback = false;
    result_.approximate = foliage_.has_value();
    result_.events = static_cast<std::uint32_t>(zone.stepCount() - stepsBefore);
    return result_;
  }

  Explanation explain(ObjectId object) override {
    Explanation explanation = explainByFrustum(scene_, view_, object);
    if (explanation.verdict == Verdict::Drawn && result_.fallback) {
      explanation.text += " " + fallbackReason_;
      explanation.leeway.fallback = fallbackReason_;
    } else if (explanation.verdict == Verdict::Drawn) {
      const Resident subject = residentOf(scene_, state_->screens, object, view_.time);
      explanation = std::ranges::count(result_.visible, object) > 0
                        ? explainDrawn(state_->sweep, subject)
                        : explainHidden(scene_, state_->screens, state_->sweep, subject);
      explanation.evidence = evidenceOf(state_->sweep, view_.camera, subject.bounds);
    }
    explanation.exact = !result_.approximate;
    return explanation;
  }

  Trace trace(const TraceRequest& request) override {
    if (result_.fallback || !isReady_ || !state_->zone) return {.caption = fallbackReason_};
    std::optional<Box> selected;
    if (request.selected) selected = scene_.boundsAt(*request.selected, view_.time);
    if (request.overlay == Overlay::Occluders) return traceCovers(state_->sweep, scene_.bounds, selected);
    if (request.overlay != Overlay::Zone) return {};
    return traceZone({state_->layout, *state_->zone, state_->sweep, scene_.bounds, selected});
  }

  std::string status() const override {
    if (!fallbackReason_.empty() || !isReady_) return fallbackReason_;
    const std::string_view misfit = state_->misfit.at(Vec3(view_.camera.eye), result_.approximate);
    return fmt::format("Sites reached: {} of {}. Elementary steps: {}.{}{}", state_->sweep.reached().size(),
                       state_->layout.sites().count(), result_.events, misfit.empty() ? "" : " ", misfit);
  }

  void setFoliage(std::optional<float> opacity) override { foliage_ = opacity; }

 private:
  /// Sets up, or starts to. Returns why this frame must fall back, if it must.
  std::string prepare() {
    if (!isFinite(view_.camera)) return "The camera is not a number.";
    if (!isReady_ && !options_.onBackgroundResult) setUp(placeOf(view_.camera));
    if (const auto cause = preparation_.failure()) {
      state_.reset();
      return "The visible zone could not be set up: " + *cause + ".";
    }
    if (!isReady_) {
      preparation_.start([this, place = placeOf(view_.camera)] { setUp(place); }, options_.onBackgroundResult);
      return "The visible zone is being set up.";
    }
    const bool inRange =
        state_->layout.sites().admits(placeOf(view_.camera)) && std::abs(view_.camera.eye.y) < kHighestEye;
    return inRange ? "" : "The eye is too far from the scene.";
  }

  void setUp(const DVec2& place) {
    state_ = std::make_unique<State>(world_);
    const Sites& sites = state_->layout.sites();
    // An eye that starts too far away will come closer, and that frame must not wait either.
    const Vec3 middle = scene_.bounds.center();
    const DVec2 start = sites.admits(place) ? place : DVec2(middle.x, middle.z);
    if (!options_.fromScratch && sites.admits(start)) setUpZone(start);
    isReady_ = true;
  }

  void setUpZone(const DVec2& place) {
    state_->zone = std::make_unique<VisibleZone>(state_->layout.sites(), place, ZoneUpkeep{.eager = options_.eager});
  }

  const World& world_;
  const Scene& scene_;
  const CullerOptions options_;
  std::optional<float> foliage_;
  FrustumCuller frustumCuller_;
  std::unique_ptr<State> state_;  ///< belongs to the thread that sets up until `isReady_`
  View view_;
  CullResult result_;
  std::string fallbackReason_;
  std::atomic<bool> isReady_ = false;
  BackgroundSetUp preparation_;
};

}  // namespace
}  // namespace zone

std::unique_ptr<Culler> makeZoneCuller(const World& world, const CullerOptions& options) {
  return std::make_unique<zone::ZoneCuller>(world, options);
}

}  // namespace sightline
