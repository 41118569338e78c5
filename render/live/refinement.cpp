#include "render/live/refinement.h"

#include <algorithm>

#include "core/support/stopwatch.h"
#include "render/headless.h"

namespace sightline {

Refinement::Refinement(Painter& painter, Planner& planner, PlanRequest request)
    : painter_(painter),
      levels_(painter.levels()),
      view_(request.view),
      observed_(request.exact),
      factor_(supersamplingFor(request.resolution)),
      canvas_({request.resolution.width * factor_, request.resolution.height * factor_}) {
  constexpr float kLongestDraw = 5;  // milliseconds
  request.pixelSize = 1.0 / factor_;
  plan_ = planner.plan(request, levels_.get());
  for (const MeshDraw& draw : std::exchange(plan_.meshes, {})) {
    if (draw.milliseconds > kLongestDraw)
      std::ranges::copy(painter.surfaces.inSections(draw), std::back_inserter(plan_.meshes));
    else
      plan_.meshes.push_back(draw);
  }
  left_ = plan_.meshes;
  Painter::clear();
  if (!plan_.clouds.empty())
    splatting_ = std::async(std::launch::async,
                            [this] { splat(painter_.scene, plan_, view_.camera, splats_, stop_.get_token()); });
}

void Refinement::advance(double milliseconds) {
  canvas_.bind();
  for (const Stopwatch slice; !finished() && slice.milliseconds() < 0.7 * milliseconds;) {
    const Stopwatch stopwatch;
    const double estimateBefore = doneEstimate_;
    step(milliseconds - slice.milliseconds());
    // Only waiting shows what the step has taken, and keeps a queue of work from holding up the next input.
    glFinish();
    if (doneEstimate_ > estimateBefore)
      slowness_ = std::max(stopwatch.milliseconds() / (doneEstimate_ - estimateBefore), slowness_ / 2);
  }
}

void Refinement::step(double milliseconds) {
  switch (stage_) {
    case Stage::Solid:
      painter_.surfaces.drawSolid(view_, takeBatch(milliseconds, false));
      if (left_.empty()) stage_ = splatting_.valid() ? Stage::Surfels : Stage::Background;
      break;
    case Stage::Surfels:
      if (splatting_.wait_for(std::chrono::duration<double, std::milli>(milliseconds)) != std::future_status::ready)
        break;
      splatting_.get();
      painter_.layers.drawSurfels(splats_);
      stage_ = Stage::Background;
      break;
    case Stage::Background:
      painter_.drawBackground(view_.camera, observed_);
      std::erase_if(plan_.meshes, [&](const MeshDraw& draw) { return !painter_.surfaces.hasTransparent(draw); });
      left_ = plan_.meshes;
      stage_ = Stage::Transparent;
      break;
    default:
      painter_.surfaces.drawTransparent(view_, takeBatch(milliseconds, true));
      if (left_.empty()) stage_ = Stage::Finished;
  }
}

std::span<const MeshDraw> Refinement::takeBatch(double milliseconds, bool fromFar) {
  std::size_t count = 0;
  double estimate = 0;
  for (; count < left_.size() && estimate * slowness_ < milliseconds; ++count)
    estimate += left_[fromFar ? left_.size() - 1 - count : count].milliseconds;
  doneEstimate_ += estimate;
  const std::span<const MeshDraw> batch = fromFar ? left_.last(count) : left_.first(count);
  left_ = fromFar ? left_.first(left_.size() - count) : left_.subspan(count);
  return batch;
}

}  // namespace sightline
