#include "core/zone/horizon/sector.h"

#include <cmath>
#include <span>

#include "core/geometry/tolerance.h"

namespace sightline::zone {
namespace {

/// Beyond this bearing or elevation, one sector would stretch the rounding errors too much.
constexpr double kWidestSector = 6;
/// Up to this bearing, a corner's depth in floats is good to `Window::kRounding`.
constexpr float kWidestInFloats = 8;
/// Sectors reach this far past the frustum, so that an occluder's rim at the picture's edge is tested like any other.
constexpr float kSectorPadding = 2e-3F;

/// Of a box whose four corners on the plan lie ahead.
/// `heights` holds -1, -bottom, 1 and top, with the two levels taken from the eye's.
Window windowOverCorners(Lanes aside, Lanes depth, Lanes heights) {
  const Lanes nearness = 1 / depth;
  const Lanes bearing = aside * nearness;
  // The extremes of the bearing end up in lanes 0 and 1, and those of the nearness in lanes 2 and 3.
  Lanes least = lesser(pick<0, 1, 4, 5>(bearing, nearness), pick<2, 3, 6, 7>(bearing, nearness));
  Lanes most = greater(pick<0, 1, 4, 5>(bearing, nearness), pick<2, 3, 6, 7>(bearing, nearness));
  least = lesser(least, pick<1, 0, 3, 2>(least));
  most = greater(most, pick<1, 0, 3, 2>(most));
  return {greater(pick<0, 2, 0, 2>(least) * heights, pick<0, 2, 0, 2>(most) * heights), most[2]};
}

bool surroundsEye(std::span<const DVec3> corners) {
  bool toTheLeft = false;
  bool toTheRight = false;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const DVec3& next = corners[(i + 1) % corners.size()];
    const double turn = corners[i].x * next.z - corners[i].z * next.x;
    toTheLeft = toTheLeft || turn < 0;
    toTheRight = toTheRight || turn > 0;
  }
  return !toTheLeft || !toTheRight;
}

/// For a convex outline that reaches behind the eye.
Sector::Stretch stretchOfLoop(const Sector& sector, std::span<const DVec3> corners) {
  if (surroundsEye(corners)) return {-sector.halfWidth, sector.halfWidth, 0};
  Sector::Stretch whole{.left = kBoundless, .right = -kBoundless};
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Sector::Stretch part = sector.stretchOf(corners[i], corners[(i + 1) % corners.size()]);
    if (part.left > part.right) continue;
    whole = {std::min(whole.left, part.left), std::max(whole.right, part.right), std::min(whole.nearest, part.nearest)};
  }
  return whole;
}

/// Of all that stands over a convex outline, between two heights above the eye.
Window windowOfPrism(const Sector& sector, std::span<const DVec3> corners, double bottom, double top) {
  const double farthest = std::ranges::max(corners, {}, [](const DVec3& corner) { return corner.z; }).z;
  if (farthest <= 0) return Window::none();
  const Sector::Stretch stretch = stretchOfLoop(sector, corners);
  const double nearness = 1 / std::max(stretch.nearest, 1 / kBoundless);
  const auto bounded = [](double elevation) { return std::clamp(elevation, -kBoundless, kBoundless); };
  return Window::between(stretch.left, stretch.right, bounded(bottom < 0 ? bottom * nearness : bottom / farthest),
                         bounded(top > 0 ? top * nearness : top / farthest), nearness)
      .within(sector.whole);
}

std::vector<Sector> sectorsAllRound(const DVec3& eye, const std::array<DVec3, 4>& cornerRays) {
  // In a frustum that is all above or all below the level, no ray is flatter than every corner.
  double low = 1;
  double high = -1;
  for (const DVec3& ray : cornerRays) {
    const double sine = glm::normalize(ray).y;
    low = std::min(low, sine > 0 ? sine - kSectorPadding : -kBoundless);
    high = std::max(high, sine < 0 ? sine + kSectorPadding : kBoundless);
  }
  const Window rays = Window::between(-1 - kSectorPadding, 1 + kSectorPadding, low, high, kBoundless);
  return {{eye, {0, 1}, rays}, {eye, {1, 0}, rays}, {eye, {0, -1}, rays}, {eye, {-1, 0}, rays}};
}

}  // namespace

Sector::Sector(const DVec3& origin, const DVec2& heading, const Window& rays)
    : eye(origin),
      ahead(heading),
      slack(tolerance::slack(largestComponent(glm::abs(Vec3(origin))))),
      whole(rays),
      halfWidth(rays.right()),
      low(rays.low()),
      high(rays.high()),
      floats_{.aheadX = allLanes(static_cast<float>(ahead.x)),
              .aheadZ = allLanes(static_cast<float>(ahead.y)),
              .clearance = allLanes(static_cast<float>(2 * kWidestInFloats * slack))} {
  for (int axis = 0; axis < 3; ++axis) {
    const auto rounded = static_cast<float>(eye[axis]);
    floats_.eye[axis] = {allLanes(rounded), allLanes(static_cast<float>(eye[axis] - rounded))};
  }
}

Sector::Stretch Sector::cutStretchOf(const DVec3& from, const DVec3& to) const {
  const bool runsRight = from.z * to.x > from.x * to.z;
  const DVec3& start = runsRight ? from : to;
  const DVec3& end = runsRight ? to : from;
  // How far each end is inside the left and the right side.
  const DVec2 startInside(halfWidth * start.z + start.x, halfWidth * start.z - start.x);
  const DVec2 endInside(halfWidth * end.z + end.x, halfWidth * end.z - end.x);
  if ((startInside.x < 0 && endInside.x < 0) || (startInside.y < 0 && endInside.y < 0)) return {};
  if (startInside.y < 0 && endInside.x < 0) return {};  // it goes round behind the eye

  const auto depthAtSide = [&](int side) {
    return start.z + (end.z - start.z) * startInside[side] / (startInside[side] - endInside[side]);
  };
  const double nearest =
      std::min(startInside.x < 0 ? depthAtSide(0) : start.z, endInside.y < 0 ? depthAtSide(1) : end.z);
  if (nearest <= 0) return {-halfWidth, halfWidth, 0};
  return {startInside.x < 0 ? -halfWidth : start.x / start.z, endInside.y < 0 ? halfWidth : end.x / end.z, nearest};
}

std::array<double, 2> Sector::depthsOf(const Box& box) const {
  const double lowX = (box.min.x - eye.x) * ahead.x;
  const double highX = (box.max.x - eye.x) * ahead.x;
  const double lowZ = (box.min.z - eye.z) * ahead.y;
  const double highZ = (box.max.z - eye.z) * ahead.y;
  return {std::min(lowX, highX) + std::min(lowZ, highZ), std::max(lowX, highX) + std::max(lowZ, highZ)};
}

Window Sector::windowOf(const Box& box) const {
  const auto fromEye = [&](Lanes places, int axis) {
    return places - floats_.eye[axis].rounded - floats_.eye[axis].rest;
  };
  const Lanes x = fromEye(Lanes{box.min.x, box.max.x, box.min.x, box.max.x}, 0);
  const Lanes z = fromEye(Lanes{box.min.z, box.min.z, box.max.z, box.max.z}, 2);
  const Lanes aside = z * floats_.aheadX - x * floats_.aheadZ;
  const Lanes depth = x * floats_.aheadX + z * floats_.aheadZ;
  const Lanes spread = magnitudeOf(aside);
  if (holdsInAll(spread + floats_.clearance < depth * kWidestInFloats)) {
    const Lanes y = fromEye(Lanes{box.min.y, box.max.y}, 1);
    return windowOverCorners(aside, depth, pick<4, 0, 6, 1>(y, allLanes(1)) * Lanes{-1, -1, 1, 1}).within(whole);
  }
  const Lanes doubt = (spread + magnitudeOf(depth)) * (16 * Window::kRounding) + floats_.clearance;
  const Lanes width = depth * whole.right() + doubt;
  if (holdsInAll(depth < -doubt) || holdsInAll(aside > width) || holdsInAll(aside < -width)) return Window::none();
  return windowOfCloseBox(box);
}

Window Sector::windowOfCloseBox(const Box& box) const {
  if (box.grown(static_cast<float>(slack)).contains(Vec3(eye))) return whole;
  const auto local = [&](unsigned corner) { return toLocal(box.corner(corner)); };
  return windowOfPrism(*this, std::array{local(0), local(1), local(5), local(4)}, box.min.y - eye.y, box.max.y - eye.y);
}

Window Sector::windowOf(const std::array<DVec3, 3>& localTriangle) const {
  const auto& [a, b, c] = localTriangle;
  const DVec3 least = glm::min(a, glm::min(b, c));
  const DVec3 most = glm::max(a, glm::max(b, c));
  if (largestComponent(glm::max(least, -most)) <= slack) return whole;
  return windowOfPrism(*this, localTriangle, least.y, most.y);
}

std::vector<Sector> sectorsOf(const Camera& camera) {
  const auto [right, up, ahead] = camera.axes();
  const DVec3 upward = up * camera.tanHalfFov();
  const DVec3 sideways = right * (camera.tanHalfFov() * camera.aspect);
  const std::array cornerRays{ahead - upward - sideways, ahead - upward + sideways, ahead + upward - sideways,
                              ahead + upward + sideways};

  const DVec2 heading = glm::normalize(DVec2(right.z, -right.x));
  Window rays{allLanes(-kBoundless), kBoundless};
  for (const DVec3& ray : cornerRays) {
    const double aside = std::abs(ray.z * heading.x - ray.x * heading.y);
    const double depth = ray.x * heading.x + ray.z * heading.y;
    if (std::max(aside, std::abs(ray.y)) >= kWidestSector * depth) return sectorsAllRound(camera.eye, cornerRays);
    const Window toRay = Window::between(-aside / depth, aside / depth, ray.y / depth, ray.y / depth, 0);
    rays.sides = greater(rays.sides, toRay.sides + kSectorPadding);
  }
  return {{camera.eye, heading, rays}};
}

}  // namespace sightline::zone
