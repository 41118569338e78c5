#include "core/zone/screens/screen_painter.h"

#include <cmath>

#include "core/geometry/tolerance.h"

namespace sightline::zone {
namespace {

/// Radians. A screen so close that its rim is less certain than this would blur all the others.
constexpr double kMostDoubt = 0.005;
/// Radians. A near screen's seam would otherwise close a real gap between its rim and something far behind it.
constexpr double kWidestSeam = 1e-5;
/// Steradians. Roofs and ground that look smaller than this hide too little for their cost.
constexpr double kLeastSolidAngle = 0.003;

/// With the eye as its origin, and its normal pointing away from the eye.
Slab slabFrom(const DVec3& eye, const Screen& screen, float slack) {
  const double atEye = glm::dot(screen.slab.normal, eye);
  const Slab slab = Slab{screen.slab.normal, screen.slab.low - atEye, screen.slab.high - atEye}.grown(slack);
  return slab.high < 0 ? slab.flipped() : slab;
}

/// What is left of the weld tolerance. Even covers that share an edge need a little, as each is rounded on its own.
double seamOf(const Screen& screen) {
  const float weld = tolerance::weldWithin(screen.bounds);
  return std::max(weld - screen.drift, weld / 8);
}

/// `isOutside` says whether the eye is clear of the screen's object on the plan.
bool isWorthPainting(const Screen& screen, const DVec3& eye, bool isOutside) {
  const double behind = screen.slab.low - glm::dot(screen.slab.normal, eye);
  if (isOutside && screen.outside * behind > 0) return false;
  if (screen.isWall) return true;
  // From outdoors, the underside of a roof lies behind the walls.
  if (isOutside && behind * screen.slab.normal.y > 0) return false;
  // The area as seen from here, were all of it as near as it can be.
  const double distance = std::max(std::abs(behind), double{screen.bounds.distanceTo(Vec3(eye))});
  return screen.area * (std::abs(behind) + screen.slab.thickness()) >=
         kLeastSolidAngle * distance * distance * distance;
}

}  // namespace

bool ScreenPainter::paint(ObjectId object, Horizon& horizon) {
  if (horizon.isFull()) return false;
  const ObjectScreens owner = screens_.of(object);
  findFacing(owner, horizon.sector());
  bool adds = false;
  for (const auto& [window, screen, order] : facing_) {
    // Painting a plain wall costs less than a full test.
    if (facing_.size() > 1 && (screen->edgeCount <= 2 ? horizon.plainlyHides(window) : horizon.hides(window))) continue;
    adds = paintScreen(*screen, owner, object, horizon) || adds;
  }
  return adds;
}

bool ScreenPainter::paintScreen(const Screen& screen, const ObjectScreens& owner, ObjectId object, Horizon& horizon) {
  const Sector& sector = horizon.sector();
  const Slab slab = slabFrom(sector.eye, screen, owner.slack);
  const double distance = std::max(slab.low, double{screen.bounds.distanceTo(Vec3(sector.eye))});
  const double farthest = sector.depthsOf(screen.bounds)[1] + owner.slack;
  if (slab.low <= 0 || farthest <= 0) return false;
  const Precision precision{.seam = std::min(seamOf(screen), kWidestSeam * distance),
                            .angle = (owner.slack / 2 + screen.drift) / distance};
  return precision.angle <= kMostDoubt &&
         cutter_.paint(screens_.edgesOf(screen), owner.placement,
                       {horizon, object, precision, sector.turned(slab.normal) / slab.high, 1 / farthest});
}

/// Lists the screens in view, roughly from front to back, so that the back of a house adds nothing.
void ScreenPainter::findFacing(const ObjectScreens& owner, const Sector& sector) {
  facing_.clear();
  const Vec3 eye(sector.eye);
  const bool isOutside = !owner.bounds.contains({eye.x, owner.bounds.min.y, eye.z});
  for (const Screen& screen : placedScreensOf(owner)) {
    if (!isWorthPainting(screen, sector.eye, isOutside)) continue;
    const Window window = sector.windowOf(screen.bounds);
    if (window.empty()) continue;
    const Vec3 toCenter = screen.bounds.center() - eye;
    facing_.push_back({window, &screen, glm::dot(toCenter, toCenter)});
  }
  std::ranges::sort(facing_, {}, &Facing::order);
}

std::span<const Screen> ScreenPainter::placedScreensOf(const ObjectScreens& owner) {
  if (owner.placement == nullptr) return owner.screens;
  placed_.assign(owner.screens.begin(), owner.screens.end());
  for (Screen& screen : placed_) {
    screen.slab = screen.slab.transformed(DTransform(*owner.placement));
    screen.bounds = screen.bounds.transformed(*owner.placement);
  }
  return placed_;
}

}  // namespace sightline::zone
