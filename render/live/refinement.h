#pragma once

#include <future>

#include "render/painter.h"

namespace sightline {

/// Draws one picture with smooth edges, a slice at a time, on a large canvas of its own. It needs a
/// `gl::DrawingState` for every call.
class Refinement {
 public:
  /// The request's `pixelSize` is its own to choose. An `exact` one is taken for an observer's.
  Refinement(Painter& painter, Planner& planner, PlanRequest request);
  ~Refinement() { stop_.request_stop(); }
  Refinement(const Refinement&) = delete;
  Refinement& operator=(const Refinement&) = delete;

  /// Draws for about this long, and leaves its own framebuffer bound.
  void advance(double milliseconds);
  bool finished() const { return stage_ == Stage::Finished; }
  /// From 0 to 1.
  double progress() const { return finished() ? 1 : std::min(doneEstimate_ / plan_.milliseconds, 0.99); }
  const DrawTally& tally() const { return plan_.tally; }
  /// Fills the bound framebuffer with the finished picture, at the size that was asked for.
  void deliver() { painter_.layers.shrink(canvas_, factor_); }

 private:
  enum class Stage : std::uint8_t { Solid, Surfels, Background, Transparent, Finished };

  void step(double milliseconds);
  std::span<const MeshDraw> takeBatch(double milliseconds, bool fromFar);

  Painter& painter_;
  std::shared_ptr<const Levels> levels_;  ///< which the plan points into
  View view_;
  bool observed_;
  int factor_;
  Layer canvas_;
  DrawPlan plan_;
  Stage stage_ = Stage::Solid;
  std::span<const MeshDraw> left_;  ///< of this stage
  double doneEstimate_ = 0;
  double slowness_ = 2;  ///< the time that the latest batches took, for each millisecond of their estimates
  SplatPicture splats_;
  std::stop_source stop_;
  std::future<void> splatting_;  ///< last, so that it is waited for before the rest goes
};

}  // namespace sightline
