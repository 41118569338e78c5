#include "core/zone/horizon/horizon.h"

#include <cmath>

namespace sightline::zone {
namespace {

/// Keeping a hidden cover costs about as much as these many steps of a test.
constexpr std::size_t kStepsToSpareACover = 4;
/// Other tests stop only where rounding would let them go round in circles.
constexpr std::size_t kStepsForEachCover = 8;

}  // namespace

void Horizon::reset(const Sector& sector) {
  sector_ = sector;
  columns_.reset(sector);
  map_.reset(sector.halfWidth);
  doubt_ = 0;
}

bool Horizon::add(Cover cover, const Precision& precision) {
  Span& span = cover.span;
  const Window outline = Window::around(span).within(sector_.whole);
  if (outline.empty() || map_.isFull()) return false;
  const auto top = static_cast<float>(span.least(span.high) - precision.angle);
  const auto hidesBetween = [&](double left, double right) { return mapHides(span, left, right, kStepsToSpareACover); };
  if (columns_.hide(outline, top, hidesBetween)) return false;

  // Each cover reaches over the seams at its top and its right, so that those which touch overlap.
  const double sideSeam = precision.seam * span.nearness.at(span.right) * std::sqrt(1 + span.right * span.right);
  span.high.ahead += precision.seam * span.nearness.ahead;
  span.high.slope += precision.seam * span.nearness.slope;
  span.right += sideSeam;
  map_.add(cover);
  columns_.add(span, static_cast<float>(2 * precision.seam * outline.nearness * (1 + sector_.halfWidth)));
  doubt_ = std::max(doubt_, static_cast<float>(precision.angle));
  return true;
}

bool Horizon::hides(const Window& window) const {
  if (window.empty()) return true;
  const Window grown = withDoubt(window);
  return columns_.hide(grown, grown.high(), [&](double left, double right) {
    return mapHides(grown.span(), left, right, kStepsForEachCover * covers().size());
  });
}

bool Horizon::plainlyHides(const Window& window) const {
  return window.empty() ||
         columns_.hide(withDoubt(window), std::numeric_limits<float>::infinity(), [](double, double) { return false; });
}

bool Horizon::shows(const DVec3& point) const {
  const DVec3 local = sector_.toLocal(point);
  if (local.z <= sector_.slack) return false;
  const double nearness = 1 / local.z;
  const double bearing = local.x * nearness;
  const double elevation = local.y * nearness;
  if (std::abs(bearing) > sector_.halfWidth || elevation < sector_.low || elevation > sector_.high) return false;
  return columns_.peakAt(static_cast<float>(bearing)) < elevation ||
         map_.coverAt(bearing, elevation, nearness) == nullptr;
}

bool Horizon::mapHides(Span span, double left, double right, std::size_t mostSteps) const {
  span.left = std::max(span.left, left);
  span.right = std::min(span.right, right);
  return span.empty() || map_.hides(span, mostSteps);
}

}  // namespace sightline::zone
