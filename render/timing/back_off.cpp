#include "render/timing/back_off.h"

#include <algorithm>
#include <utility>

#include "render/draw_order.h"

namespace sightline {
namespace {

/// Milliseconds. It takes a second to earn, so the viewer does not flicker between culling and backing off.
constexpr double kLeastStake = 1000 * BackOff::kAllowance;
/// A frame's pixels take about as long as this many triangles. Among large triangles the true number is lower, so there
/// the saving is underrated, which errs on the side of backing off.
constexpr double kPixelsAsTriangles = 50'000;
constexpr double kSurfelsInATriangle = 100;

}  // namespace

void BackOff::noteCulling(const View& view, std::uint64_t keptTriangles, double milliseconds) {
  if (!latest_) return;
  // Finding the saving takes a frustum cull, which a culler that stays within the allowance is spared.
  const bool negligible = !active_ && milliseconds <= kAllowance * latest_->milliseconds;
  const double gain = (negligible ? 0 : savingOf(view, keptTriangles, *latest_)) - milliseconds;
  if (active_) {
    if (gain <= 0) return;
    balance_ = std::max(balance_, 0.0);
    active_ = false;
  }
  if (std::exchange(returning_, false)) costOfReturning_ = std::max(-gain, 0.0);
  balance_ += gain;
}

void BackOff::noteDrawing(const Drawing& drawing) {
  latest_ = drawing;
  balance_ = std::min(balance_ + kAllowance * drawing.milliseconds, stake());
  active_ = active_ ? balance_ < stake() : balance_ < 0;
  returning_ |= active_;
}

double BackOff::savingOf(const View& view, std::uint64_t keptTriangles, const Drawing& drawing) {
  const std::uint64_t inFrustum = trianglesIn(scene_, frustum_.cull(view).visible);
  const auto hidden = static_cast<double>(inFrustum - std::min(keptTriangles, inFrustum));
  const auto before = static_cast<double>(drawing.triangles);
  const double inFull = drawing.milliseconds * hidden / (before + kPixelsAsTriangles);
  if (drawing.drawn.error == 0) return inFull;
  // What is hidden is mostly far, and so was cheap already. But what is left takes no longer than it would in full.
  const double load =
      static_cast<double>(drawing.drawn.triangles) + static_cast<double>(drawing.drawn.surfels) / kSurfelsInATriangle;
  return std::max(
      inFull * std::min(load / std::max(before, 1.0), 1.0),
      drawing.milliseconds * std::min(load - static_cast<double>(keptTriangles), hidden) / (load + kPixelsAsTriangles));
}

double BackOff::stake() const { return kLeastStake + costOfReturning_; }

}  // namespace sightline
