#include "render/live/backdrop.h"

#include <utility>

#include "core/support/random.h"
#include "render/draw_order.h"

namespace sightline {

Backdrop::Fingerprint Backdrop::Fingerprint::of(std::span<const ObjectId> objects) {
  Fingerprint print{objects.size()};
  for (const ObjectId object : objects) print.sum += Random(indexOf(object)).next();
  return print;
}

Backdrop::Backdrop(Painter& painter, const PlanRequest& request, const DrawPlan& plan, bool approximate)
    : painter_(painter),
      layer_(std::make_unique<Layer>(request.resolution.withPixelsOf(request.pixelSize))),
      tally_(plan.tally),
      complete_(plan.tally.objects == request.objects.size()),
      approximate_(approximate),
      objects_(Fingerprint::of(request.objects)),
      levels_(painter.levels()) {
  painter.drawScene(request.view, plan, request.exact);
}

/// Another culler's objects give the same picture, so the old one may stay until the new one is finished. Traffic lets
/// a culler rest and return for ever, so under traffic only a shorter list is worth the work.
bool Backdrop::follow(const PlanRequest& request, bool approximate, bool trafficMoves) {
  const Fingerprint objects = Fingerprint::of(request.objects);
  if (objects != objects_ && (request.exact || approximate || approximate_)) return false;
  const bool otherObjects = objects != objects_ && (!trafficMoves || objects.count < objects_.count);
  const bool otherLevels = std::exchange(levels_, painter_.levels()) != painter_.levels();
  if (otherObjects || (otherLevels && (refinement_ ? refinement_->tally() : tally_).error > 0)) {
    objects_ = objects;
    refined_ = false;
    refinement_.reset();
  }
  return true;
}

void Backdrop::refine(Planner& planner, PlanRequest request, double milliseconds) {
  if (refined_) return;
  if (framesToWait_ > 0) {
    --framesToWait_;
  } else if (!refinement_) {
    request.error = feasibleDetail(painter_.scene, request.objects, request.error);
    objects_ = Fingerprint::of(request.objects);
    refinement_ = std::make_unique<Refinement>(painter_, planner, request);
  } else if (!refinement_->finished()) {
    refinement_->advance(milliseconds);
  } else {
    layer_ = std::make_unique<Layer>(request.resolution);
    refinement_->deliver();
    tally_ = refinement_->tally();
    complete_ = tally_.objects == objects_.count;
    refined_ = true;
    refinement_.reset();
  }
}

}  // namespace sightline
