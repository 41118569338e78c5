#include "core/explain/target_points.h"

#include <algorithm>
#include <cmath>

#include "core/geometry/frustum.h"
#include "core/scene/cutout.h"
#include "core/scene/mesh_editing.h"

namespace sightline {
namespace {

struct WeightedCorner {
  DVec3 point;
  Vec2 weights;
};

/// Keeps the part of a convex polygon on the inner side of a plane through the eye.
void keepInside(std::vector<WeightedCorner>& polygon, const DVec3& eye, const DVec3& normal) {
  const auto height = [&](const WeightedCorner& corner) { return glm::dot(normal, corner.point - eye); };
  if (std::ranges::all_of(polygon, [&](const WeightedCorner& corner) { return height(corner) >= 0; })) return;
  std::vector<WeightedCorner> kept;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const WeightedCorner& a = polygon[i];
    const WeightedCorner& b = polygon[(i + 1) % polygon.size()];
    if (height(a) >= 0) kept.push_back(a);
    if ((height(a) >= 0) == (height(b) >= 0)) continue;
    const double share = height(a) / (height(a) - height(b));
    kept.push_back({glm::mix(a.point, b.point, share), glm::mix(a.weights, b.weights, share)});
  }
  polygon = std::move(kept);
}

double solidAngleOf(const std::array<DVec3, 3>& corners, const DVec3& eye) {
  const DVec3 a = glm::normalize(corners[0] - eye);
  const DVec3 b = glm::normalize(corners[1] - eye);
  const DVec3 c = glm::normalize(corners[2] - eye);
  return 2 * std::atan2(std::abs(glm::dot(a, glm::cross(b, c))), 1 + glm::dot(a, b) + glm::dot(b, c) + glm::dot(c, a));
}

}  // namespace

TargetPoints::TargetPoints(const SightTarget& target, const Camera& camera, Within within) : eye_(camera.eye) {
  const std::array sides = Frustum(camera).sideNormals();
  const std::span limits(sides.data(), within == Within::Frustum ? sides.size() : 0);
  for (std::uint32_t i = 0; i < target.size(); ++i) add(target.facets()[i], i, limits);
}

TargetPoints TargetPoints::onObject(const Scene& scene, ObjectId object, const View& view, Within within) {
  TargetPoints points(SightTarget::ofObject(scene, object, view.time), view.camera, within);
  points.scene_ = &scene;
  points.mesh_ = &scene.meshOf(object);
  return points;
}

TargetPoints TargetPoints::onBox(const Box& box, const Camera& camera, Within within) {
  return {SightTarget::ofBox(box), camera, within};
}

void TargetPoints::add(const Corners& corners, std::uint32_t triangle, std::span<const DVec3> limits) {
  std::vector<WeightedCorner> polygon{{corners[0], {0, 0}}, {corners[1], {1, 0}}, {corners[2], {0, 1}}};
  for (const DVec3& normal : limits) keepInside(polygon, eye_, normal);
  for (std::size_t i = 2; i < polygon.size(); ++i) {
    const Corners part{polygon[0].point, polygon[i - 1].point, polygon[i].point};
    const double size = solidAngleOf(part, eye_);
    if (size > 0)
      pieces_.push_back({part,
                         {polygon[0].weights, polygon[i - 1].weights, polygon[i].weights},
                         triangle,
                         size + (pieces_.empty() ? 0 : pieces_.back().sizeSoFar)});
  }
}

std::optional<DVec3> TargetPoints::next() {
  const bool nearRim = random_.chance(0.4F);
  const Piece& piece =
      nearRim && random_.chance(0.5F)
          ? pieces_[random_.below(pieces_.size())]
          : *std::ranges::lower_bound(pieces_, random_.unit() * pieces_.back().sizeSoFar, {}, &Piece::sizeSoFar);
  // Exponential shares are even over a triangle, and their cubes crowd towards its rim. Dividing by the distance makes
  // them even in the picture instead.
  constexpr double kOffTheRim = 1e-3;
  DVec3 shares;
  for (int i = 0; i < 3; ++i) {
    const double share = -std::log1p(-random_.unit());
    shares[i] = (kOffTheRim + (nearRim ? share * share * share : share)) / glm::distance(piece.corners[i], eye_);
  }
  shares /= shares.x + shares.y + shares.z;
  const Vec3 mix(shares);
  if (isCutAway(piece.triangle, mix.x * piece.weights[0] + mix.y * piece.weights[1] + mix.z * piece.weights[2]))
    return {};
  return shares.x * piece.corners[0] + shares.y * piece.corners[1] + shares.z * piece.corners[2];
}

bool TargetPoints::isCutAway(std::uint32_t triangle, const Vec2& weights) const {
  if (mesh_ == nullptr) return false;
  const Material& material = scene_->material(materialOf(*mesh_, triangle));
  return mayBeCutOut(material) && solidityAt(*scene_, material, *mesh_, triangle, weights) == Solidity::Clear;
}

}  // namespace sightline
