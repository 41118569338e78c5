#include "ui/view/scene_view.h"

#include <utility>

#include "core/culling/no_culler.h"
#include "render/overlays/observer.h"

namespace sightline {
namespace {

/// Even the few trees that are left of a huge forest overrun the usual budget without a graphics card.
constexpr double kHugeForestPatience = 5;
constexpr double kInsetShareOfBudget = 0.3;

}  // namespace

DrawnFrame SceneView::draw(Session& session, const Target& target, double budgetMilliseconds,
                           const Stopwatch& frameTime) {
  annotations_ = session.annotations();
  std::optional<CheckResult> checked;
  if (session.state.checking) {
    LiveCheck& check = check_ ? *check_ : check_.emplace(session);
    checked = check.update({target.width, target.height});
    annotations_.wrongPixels = check.marks();
  } else {
    check_.reset();
  }

  const CullResult& result = scene_->culling.frame().result;
  if (result.approximate && scene_->scene().notes.foliage) budgetMilliseconds *= kHugeForestPatience;
  if (std::exchange(insetShown_, false)) budgetMilliseconds *= 1 - kInsetShareOfBudget;
  Frame frame{session.state.view(), result.visible, &annotations_, budgetMilliseconds};
  frame.spentMilliseconds = frameTime.milliseconds();
  const double spent = frame.spentMilliseconds / budgetMilliseconds;
  const std::uint64_t allowance = renderer_.allowance(spent);
  const FrameReport report = renderer_.draw(frame, target);
  scene_->culling.noteDrawing(report.triangles, frameTime.milliseconds() - frame.spentMilliseconds);
  // A frame that was cut short by an unusual wait is drawn again.
  busy_ = !report.complete && renderer_.allowance(std::min(spent, lastSpent_)) > allowance;
  lastSpent_ = spent;
  return {.complete = report.complete,
          .objectsLeftOut = result.visible.size() - report.objects,
          .ghosts = report.ghosts,
          .ghostsWanted = annotations_.ghostsWanted,
          .milliseconds = frameTime.milliseconds(),
          .boxesCaption = annotations_.shapes.caption,
          .check = std::move(checked)};
}

Inset SceneView::drawInset(const Resolution& resolution, float pixelRatio) {
  const CulledFrame& culled = scene_->culling.frame();
  View view{cameraBehind(scene_->scene(), culled.view, culled.result.visible), culled.view.time};
  view.camera.aspect = resolution.aspect();
  const Annotations shown{
      .occluders = annotations_.occluders, .selected = annotations_.selected, .frustum = culled.view.camera};
  const double triangles = static_cast<double>(renderer_.allowance()) * kInsetShareOfBudget / (1 - kInsetShareOfBudget);
  const Frame frame{view, culled.result.visible, &shown, std::nullopt, static_cast<std::uint64_t>(triangles)};
  const bool complete = inset_.draw(renderer_, frame, resolution, pixelRatio).complete;
  insetShown_ = true;
  return {inset_.handle(), complete};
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
