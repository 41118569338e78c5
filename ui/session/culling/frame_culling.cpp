#include "ui/session/culling/frame_culling.h"

#include <utility>

#include "render/draw_order.h"

namespace sightline {
namespace {

/// The longest that the window waits for a frame to be culled. Drawing gets what is left of the frame's budget.
constexpr double kPatienceMilliseconds = 40;
/// Metres. After a longer step the last frame's time says little about the next.
constexpr double kLongestUsualStep = 4;

CulledFrame culledBy(Culler& culler, const Scene& scene, const ViewerState& state) {
  CulledFrame frame{.culler = state.culler, .view = state.cullingView(), .foliage = state.foliage()};
  culler.setFoliage(frame.foliage);
  const Stopwatch stopwatch;
  frame.result = culler.cull(frame.view);
  frame.milliseconds = stopwatch.milliseconds();
  frame.status = culler.status();
  frame.triangles = trianglesIn(scene, frame.result.visible);
  return frame;
}

}  // namespace

void FrameCulling::cull(const std::shared_ptr<Culler>& culler, const ViewerState& state, std::uint64_t results,
                        bool mayBackOff) {
  follow(state);
  if (mayBackOff && backOff_ && backOff_->active()) {
    standIn(state, "Backed off: the culler hides too little here for the time that it takes.");
    frame_.backedOff = true;
    return;
  }
  const bool alike = !job_ && isLike(culler.get(), state);
  const bool wasSlow = alike && latest_.frame.milliseconds > kPatienceMilliseconds;
  if (alike && (wasSlow || !isOwn_) && stillHolds(state, results)) {
    if (!std::exchange(isOwn_, true)) frame_ = latest_.frame;
    return;
  }
  if (!job_) {
    latest_.culler = culler.get();
    latest_.results = results;
    if (alike && promisesToBeQuick(state))
      take(culledBy(*culler, scene_, state));
    else
      start(culler, state, wasSlow && !latest_.frame.result.approximate ? 0 : kPatienceMilliseconds);
  }
  if (job_) {
    standIn(state, "The culler is too slow to keep up here. It catches up when you stop.");
    return;
  }
  frame_ = latest_.frame;
  isOwn_ = true;
}

void FrameCulling::standIn(const ViewerState& state, std::string why) {
  follow(state);
  frame_ = culledBy(standIn_, scene_, state);
  frame_.result.fallback = true;
  frame_.status = std::move(why);
  isOwn_ = false;
}

void FrameCulling::noteDrawing(const BackOff::Drawing& drawing) {
  if (backOff_) backOff_->noteDrawing(drawing);
}

void FrameCulling::collect() {
  if (job_ && job_->task().finished()) take(std::exchange(job_, nullptr)->take());
}

/// A culler that has just been chosen starts with a clean account.
void FrameCulling::follow(const ViewerState& state) {
  if (state.culler < kFirstOcclusionCuller)
    backOff_.reset();
  else if (!backOff_ || state.culler != frame_.culler || state.foliage() != frame_.foliage)
    backOff_.emplace(scene_);
}

bool FrameCulling::isLike(const Culler* culler, const ViewerState& state) const {
  return latest_.culler == culler && latest_.frame.foliage == state.foliage();
}

bool FrameCulling::stillHolds(const ViewerState& state, std::uint64_t results) const {
  const CulledFrame& last = latest_.frame;
  return last.view.camera == state.cullingView().camera &&
         (last.view.time == state.time || scene_.traffic.movers().empty()) &&
         (!last.result.fallback || latest_.results == results);
}

bool FrameCulling::promisesToBeQuick(const ViewerState& state) const {
  const CulledFrame& last = latest_.frame;
  return !last.result.fallback && last.milliseconds < kPatienceMilliseconds / 4 &&
         glm::distance(last.view.camera.eye, state.cullingView().camera.eye) < kLongestUsualStep;
}

void FrameCulling::start(const std::shared_ptr<Culler>& culler, const ViewerState& state, double patience) {
  // A frame that is in time must not ask for another, or a still view would never rest.
  isLate_ = false;
  job_ = std::make_unique<Job<CulledFrame>>(
      [this, culler, state](const Progress&) { return culledBy(*culler, scene_, state); },
      [this] {
        if (isLate_) wake_();
      });
  isLate_ = !job_->task().finished(patience);
  collect();
}

void FrameCulling::take(CulledFrame frame) {
  events_ += frame.result.events;
  // A culler that falls back, as while it is being set up, has not shown what it can do.
  if (backOff_ && frame.culler == frame_.culler && !frame.result.fallback)
    backOff_->noteCulling(frame.view, frame.triangles, frame.milliseconds);
  latest_.frame = std::move(frame);
}

}  // namespace sightline
