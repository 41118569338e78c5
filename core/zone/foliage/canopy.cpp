#include "core/zone/foliage/canopy.h"

namespace sightline::zone {

void Canopy::begin(const Camera& camera, float opacity) {
  camera_ = camera;
  opacity_ = opacity;
  map_.reset(camera, opacity);
  added_.clear();
}

void Canopy::add(ObjectId object) {
  const std::optional<PlacedCrown> crown = crowns_.of(object);
  if (crown && !map_.add(*crown).empty()) added_.push_back(object);
}

Canopy::Cover Canopy::coverOf(const Box& box) {
  const std::optional<OpacityMap::Span> span = map_.spanOf(box);
  if (!span || span->empty()) return {};
  OpacityMap nearer;
  nearer.reset(camera_, opacity_);
  Cover cover;
  for (const ObjectId object : added_) {
    const std::optional<PlacedCrown> crown = crowns_.of(object);
    if (crown && nearer.add(*crown, span->distance).overlaps(*span)) cover.objects.push_back(object);
    if (nearer.isClosed(*span)) break;
  }
  cover.opacity = nearer.leastOpacity(*span);
  return cover;
}

}  // namespace sightline::zone
