#include "core/incremental/incremental_culler.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <deque>

#include "core/culling/background_set_up.h"
#include "core/culling/frustum_culler.h"
#include "core/culling/scene_limit.h"
#include "core/geometry/frustum.h"
#include "core/incremental/evidence.h"
#include "core/incremental/focus.h"
#include "core/incremental/overlays.h"

namespace sightline {
namespace incremental {
namespace {

/// Metres. After a longer step nearly everything is due, and it is quicker to start again.
constexpr double kJump = 8;
/// Beyond this the walk's sum of distances loses the precision that margins need.
constexpr double kFarthestEye = 1e7;
constexpr std::size_t kFramesOfFlash = 10;

/// All that is kept from frame to frame.
struct State {
  explicit State(const World& world)
      : selector(world.scene(), world.occluders()),
        objects(world.scene().tree, selector, &world.scene()),
        regions(world.scene().traffic.regionTree(), selector, nullptr) {}

  OccluderSelector selector;
  Frontier objects;
  Frontier regions;
  std::unique_ptr<Focus> focus;
  Walk walk;
  bool isFollowing = false;  ///< the last frame was part of `walk`
};

class IncrementalCuller final : public Culler {
 public:
  IncrementalCuller(const World& world, CullerOptions options)
      : world_(world), scene_(world.scene()), options_(std::move(options)), frustumCuller_(scene_) {}

  const CullResult& cull(const View& view) override {
    view_ = view;
    fallbackReason_ = reasonToFallBack();
    if (!fallbackReason_.empty()) {
      if (isPrepared_) state_->isFollowing = false;
      result_ = {.visible = frustumCuller_.cull(view).visible, .fallback = true};
      return result_;
    }
    if (!isPrepared_) prepare();
    result_.fallback = false;
    const Frustum frustum(view.camera);
    follow(view.camera.eye, frustum);
    collectVisible(frustum);
    return result_;
  }

  Explanation explain(ObjectId object) override {
    Explanation explanation = explainByFrustum(scene_, view_, object);
    if (explanation.verdict != Verdict::Drawn) return explanation;
    if (result_.fallback) {
      explanation.text += " " + fallbackReason_;
      explanation.leeway.fallback = fallbackReason_;
      return explanation;
    }
    const Mover* mover = scene_.traffic.find(object);
    const Frontier::Node& node = mover != nullptr
                                     ? state_->regions.nodeOf(indexOf(scene_.traffic.regionOf(*mover, view_.time)))
                                     : state_->objects.nodeOf(indexOf(object));
    const BoxTree::Node& box = (mover != nullptr ? scene_.traffic.regionTree() : scene_.tree).nodes()[node.index];
    const Subject subject{object, scene_.boundsAt(object, view_.time), box, node};
    explanation = explainNode(scene_, subject, state_->walk);
    std::span<const Occlusion> parts = node.cover.parts();
    if (explanation.verdict == Verdict::Drawn && mover == nullptr) {
      const Focus::Census census = focusOn(object).census();
      explanation.text += fmt::format(" Of its {}{} triangles, {} are hidden and {} are on a belt.",
                                      census.isWhole ? "" : "nearest ", census.triangles, census.hidden, census.onBelt);
      parts = focusOn(object).groups();
    }
    explanation.evidence = evidenceOf(subject, parts, state_->walk);
    return explanation;
  }

  Trace trace(const TraceRequest& request) override {
    if (result_.fallback) return {.caption = fallbackReason_};
    OverlayInput input{.eye = view_.camera.eye, .floorLevel = scene_.bounds.min.y};
    for (const Crossings& frame : lately_) input.lately.insert(input.lately.end(), frame.begin(), frame.end());
    if (request.selected && !scene_.object(*request.selected).moves) {
      for (const Occlusion& group : focusOn(*request.selected).groups()) input.occlusions.push_back(&group);
    } else {
      const Frustum frustum(view_.camera);
      state_->objects.forEachNode([&](const Frontier::Node& node) {
        for (const Occlusion& part : node.cover.parts())
          if (frustum.mayShow(part.occludee().bounds())) input.occlusions.push_back(&part);
      });
    }
    return traceOf(request.overlay, input);
  }

  std::string status() const override {
    if (!isPrepared_ || result_.fallback) return fallbackReason_;
    std::size_t nodes = 0;
    for (const Frontier* frontier : {&state_->objects, &state_->regions})
      frontier->forEachNode([&](const Frontier::Node& /*node*/) { ++nodes; });
    std::string line = fmt::format("Nodes watched: {}. Planes crossed:", nodes);
    for (std::size_t kind = 0; kind < crossed_.size(); ++kind)
      line += fmt::format(" {} {}{}", crossed_[kind], kPlaneKindNames[kind], kind + 1 < crossed_.size() ? "," : ".");
    return line;
  }

 private:
  std::string reasonToFallBack() {
    if (isTooLargeForOccluders(scene_)) return "The scene is too large for this culler; try zone.";
    const DVec3& eye = view_.camera.eye;
    // Occluders go on below the scene, which is true only as seen from above.
    if (eye.y < scene_.bounds.min.y) return "The eye is below the whole scene.";
    // NaN fails this too. In the walk's sum it would keep every node asleep for good.
    if (!glm::all(glm::lessThanEqual(glm::abs(eye), DVec3(kFarthestEye)))) return "The eye is too far from the scene.";
    if (!options_.onBackgroundResult || isPrepared_) return {};
    if (const auto cause = preparation_.failure()) return "The occluders could not be prepared: " + *cause + ".";
    preparation_.start([this] { prepare(); }, options_.onBackgroundResult);
    return "The occluders are being prepared.";
  }

  void prepare() {
    state_ = std::make_unique<State>(world_);
    isPrepared_ = true;
  }

  void follow(const DVec3& eye, const Frustum& frustum) {
    Walk& walk = state_->walk;
    Crossings crossings;
    if (!state_->isFollowing || options_.fromScratch || glm::distance(walk.eye, eye) > kJump) {
      walk = Walk{eye};
      state_->isFollowing = true;
      state_->focus.reset();
      state_->objects.reset();
      state_->regions.reset();
    }
    walk.moveTo(eye);
    state_->objects.advance(walk, frustum, crossings);
    state_->regions.advance(walk, frustum, crossings);
    result_.events = static_cast<std::uint32_t>(crossings.size());
    for (const RelevantPlane& plane : crossings) ++crossed_.at(static_cast<std::size_t>(plane.kind));
    if (state_->focus && state_->focus->isStale(walk)) state_->focus.reset();
    if (state_->focus) state_->focus->update(walk, crossings);
    lately_.push_back(std::move(crossings));
    if (lately_.size() > kFramesOfFlash) lately_.pop_front();
  }

  void collectVisible(const Frustum& frustum) {
    std::vector<ObjectId>& visible = result_.visible;
    visible.clear();
    for (const std::uint32_t region : state_->regions.shown())
      scene_.traffic.appendObjectsIn(idAt<RegionId>(region), view_.time, visible);
    std::erase_if(visible, [&](ObjectId mover) { return !frustum.mayShow(scene_.boundsAt(mover, view_.time)); });
    for (const std::uint32_t object : state_->objects.shown()) visible.push_back(idAt<ObjectId>(object));
  }

  const Focus& focusOn(ObjectId object) {
    if (!state_->focus || state_->focus->object() != object)
      state_->focus = std::make_unique<Focus>(scene_, object, state_->selector, state_->walk);
    return *state_->focus;
  }

  const World& world_;
  const Scene& scene_;
  CullerOptions options_;
  FrustumCuller frustumCuller_;
  std::unique_ptr<State> state_;
  View view_;
  CullResult result_;
  std::string fallbackReason_;
  std::deque<Crossings> lately_;
  std::array<std::uint64_t, kPlaneKindNames.size()> crossed_{};
  std::atomic<bool> isPrepared_ = false;  ///< until then, `state_` belongs to the thread that prepares it
  BackgroundSetUp preparation_;
};

}  // namespace
}  // namespace incremental

std::unique_ptr<Culler> makeIncrementalCuller(const World& world, const CullerOptions& options) {
  return std::make_unique<incremental::IncrementalCuller>(world, options);
}

}  // namespace sightline
