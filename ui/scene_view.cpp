#include "ui/scene_view.h"

#include "core/culling/no_culler.h"

namespace sightline {

DrawnFrame SceneView::draw(const Session& session, const Target& target, double budgetMilliseconds) {
  const Stopwatch stopwatch;
  annotations_ = session.annotations();
  // Even the few trees that are left of a huge forest overrun the usual budget without a graphics card.
  constexpr double kHugeForestPatience = 5;
  const CullResult& result = scene_->culling.frame().result;
  if (result.approximate && scene_->scene().notes.foliage) budgetMilliseconds *= kHugeForestPatience;
  const Frame frame{session.state.view(), result.visible, &annotations_, budgetMilliseconds};
  const FrameReport report = renderer_.draw(frame, target);
  return {report.complete, frame.objects.size() - report.objects, stopwatch.milliseconds(),
          annotations_.shapes.caption};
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
