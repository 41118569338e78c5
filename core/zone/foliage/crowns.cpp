#include "core/zone/foliage/crowns.h"

#include <cmath>
#include <glm/mat3x3.hpp>

namespace sightline::zone {
namespace {

/// Copies that lean in yet other ways hide nothing.
constexpr std::size_t kMostLeanings = 64;

PlacedCrown placeCrown(const Crown& crown, const Transform& placement) {
  PlacedCrown placed{&crown, glm::mat3(placement) * crown.frame};
  placed.frame[3] += placement[3];
  return placed;
}

/// Whether leaning moves the cylinder's rim by less than one inner box, both sideways and up.
bool standsUpright(const Transform& frame) {
  const auto onPlan = [](const Vec3& axis) { return glm::length(Vec2(axis.x, axis.z)); };
  return onPlan(frame[1]) * Crown::kLanes <= 2 * onPlan(frame[0]) &&
         (std::abs(frame[0].y) + std::abs(frame[2].y)) * Crown::kLayers < 2 * frame[1].y;
}

}  // namespace

std::optional<PlacedCrown> Crowns::of(ObjectId id) {
  const Object& object = scene_.object(id);
  Measured& measured = ofMesh_[indexOf(object.mesh)];
  if (object.moves || measured.isBare) return std::nullopt;
  for (const Crown& crown : measured.leanings)
    if (const PlacedCrown placed = placeCrown(crown, object.transform); standsUpright(placed.frame)) return placed;
  if (measured.leanings.size() == kMostLeanings) return std::nullopt;

  const std::optional<Crown> crown = measureCrown(scene_, scene_.meshOf(id), object.transform);
  measured.isBare = !crown && measured.leanings.empty();
  if (!crown) return std::nullopt;
  return placeCrown(measured.leanings.emplace_back(*crown), object.transform);
}

}  // namespace sightline::zone
