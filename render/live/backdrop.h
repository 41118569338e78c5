#pragma once

#include "render/live/refinement.h"

namespace sightline {

/// The picture that is kept while a view rests, and the better one that is drawn behind it. Every request must have the
/// same camera and resolution. It needs a `gl::DrawingState`.
class Backdrop {
 public:
  /// Draws the plan, which was made for the request, to start with.
  Backdrop(Painter& painter, const PlanRequest& request, const DrawPlan& plan, bool approximate);

  /// Notes a change of objects or levels. Returns false if the picture would now mislead, and must not be shown again.
  bool follow(const PlanRequest& request, bool approximate, bool trafficMoves);
  /// Works for about this long towards the picture with the request's error.
  void refine(Planner& planner, PlanRequest request, double milliseconds);

  const Layer& layer() const { return *layer_; }
  const DrawTally& tally() const { return tally_; }
  /// Whether the picture accounts for all the objects that it was to show.
  bool complete() const { return complete_; }
  bool refined() const { return refined_; }
  /// The share that is done of the work that is under way.
  double progress() const { return refinement_ ? refinement_->progress() : 0; }

 private:
  /// Tells lists of objects apart, in whatever order they are.
  struct Fingerprint {
    std::size_t count = 0;
    std::uint64_t sum = 0;

    static Fingerprint of(std::span<const ObjectId> objects);
    bool operator==(const Fingerprint&) const = default;
  };

  Painter& painter_;
  std::unique_ptr<Layer> layer_;
  DrawTally tally_;
  bool complete_;
  bool approximate_;
  bool refined_ = false;
  int framesToWait_ = 1;  ///< a hand that drags the view leaves out a frame now and then
  Fingerprint objects_;   ///< that it shows, or is being refined to show
  std::shared_ptr<const Levels> levels_;
  std::unique_ptr<Refinement> refinement_;
};

}  // namespace sightline
