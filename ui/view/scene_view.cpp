#include "ui/view/scene_view.h"

#include <cmath>
#include <utility>

#include "core/culling/no_culler.h"
#include "render/overlays/observer.h"

namespace sightline {
namespace {

constexpr double kInsetShareOfBudget = 0.3;

}  // namespace

DrawnFrame SceneView::draw(Session& session, const Target& target, const Pace& pace) {
  annotations_ = session.annotations();
  std::optional<CheckResult> checked;
  if (session.state.checking) {
    LiveCheck& check = check_ ? *check_ : check_.emplace(session);
    checked = check.update({target.width, target.height});
    annotations_.wrongPixels = check.marks();
  } else {
    check_.reset();
  }

  renderer_.useLevels(scene_->levels.levels());
  const CulledFrame& culled = scene_->culling.frame();
  budgetMilliseconds_ = pace.budgetMilliseconds.value_or(live_.usualBudgetMilliseconds());
  const double budget = budgetMilliseconds_ * (std::exchange(insetShown_, false) ? 1 - kInsetShareOfBudget : 1);
  const double spent = pace.frameTime.milliseconds();
  // The time that culling takes varies from frame to frame, and the detail should not follow each swing.
  usuallySpent_ = std::lerp(usuallySpent_, std::min(spent, budget / 2), 0.1);
  const LiveReport picture = live_.draw({session.state.view(), culled.result.visible, &annotations_},
                                        {.detail = session.state.detail.pixels(),
                                         .budgetMilliseconds = budget - usuallySpent_,
                                         .trafficMoves = session.state.trafficRuns && !pace.timeStands,
                                         .approximate = culled.result.approximate,
                                         .hurried = pace.hurried || !scene_->castsRays()},
                                        target);
  // A picture that is kept costs next to nothing, which says nothing about whether culling pays.
  if (picture.drawnAnew) latestDrawing_ = {culled.triangles, pace.frameTime.milliseconds() - spent, picture.tally};
  scene_->culling.noteDrawing(latestDrawing_);
  return {.picture = picture,
          .ghosts = annotations_.ghosts.size(),
          .ghostsWanted = annotations_.ghostsWanted,
          .milliseconds = pace.frameTime.milliseconds(),
          .boxesCaption = annotations_.shapes.caption,
          .check = std::move(checked)};
}

void* SceneView::drawInset(const Resolution& resolution, float pixelRatio) {
  const CulledFrame& culled = scene_->culling.frame();
  View view{cameraBehind(scene_->scene(), culled.view, culled.result.visible), culled.view.time};
  view.camera.aspect = resolution.aspect();
  const Annotations shown{
      .occluders = annotations_.occluders, .selected = annotations_.selected, .frustum = culled.view.camera};
  Frame frame{view, culled.result.visible, &shown};
  frame.detail = live_.detailOfInset(frame, resolution, budgetMilliseconds_ * kInsetShareOfBudget);
  inset_.draw(renderer_, frame, resolution, pixelRatio);
  insetShown_ = true;
  return inset_.handle();
}

std::optional<ObjectId> SceneView::pick(const ViewerState& state, const DVec2& point) {
  const auto nearestOf = [&](std::span<const ObjectId> objects) {
    return renderer_.pick(state.view(), objects, point);
  };
  if (const auto ghost = nearestOf(annotations_.ghosts)) return ghost;
  if (!state.frozen) return nearestOf(scene_->culling.frame().result.visible);

  // From outside, the gaps that culling leaves answer to clicks. What lies round the observer must not get in the way.
  if (const auto inFrustum = nearestOf(FrustumCuller(scene_->scene()).cull(state.cullingView()).visible))
    return inFrustum;
  return nearestOf(NoCuller(scene_->scene()).cull(state.cullingView()).visible);
}

}  // namespace sightline
