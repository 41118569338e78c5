#include "core/incremental/occluder_face.h"

#include <algorithm>

#include "core/support/random.h"

namespace sightline::incremental {
namespace {

/// Metres: a quarter of the least float step, and far more than a double's error.
constexpr double kJitter = 3e-8;

int sideOfSlab(const Slab& slab, const DVec3& eye) {
  const double height = glm::dot(slab.normal, eye);
  if (height < slab.low) return 1;
  return height > slab.high ? -1 : 0;
}

}  // namespace

DVec3 OccluderFace::vertex(std::uint32_t index) const {
  const std::uint64_t bits = Random(index).next();
  const auto share = [&](unsigned shift) { return static_cast<std::int32_t>(bits >> shift << 11U); };
  return surface->vertices[index] + DVec3(share(0), share(21), share(42)) * (kJitter * 0x1p-32);
}

RelevantPlane OccluderFace::plane() const {
  const std::span<const Edge> outline = surface->edgesOf(*panel);
  const DVec3 from = vertex(outline.front().from);
  const DVec3 to = vertex(outline.front().to);
  const Edge farthest = std::ranges::max(
      outline, {}, [&](const Edge& edge) { return glm::length(glm::cross(to - from, vertex(edge.from) - from)); });
  return {PlaneKind::Splitting, {from, to, vertex(farthest.from)}};
}

int OccluderFace::facingFrom(const DVec3& eye) const {
  return glm::dot(separatorNormal, eye) < separatorOffset ? sideOfSlab(panel->slab.grown(slack), eye) : 0;
}

void OccluderFace::watchFacing(const DVec3& eye, PlaneWatch& watch) const {
  const Slab slab = panel->slab.grown(slack);
  const double height = glm::dot(slab.normal, eye);
  if (height <= slab.high) watch.add({}, HalfSpace::of(slab.normal, height - slab.low), eye);
  if (height >= slab.low) watch.add({}, HalfSpace::of(slab.normal, height - slab.high), eye);
  watch.add({}, HalfSpace::of(separatorNormal, glm::dot(separatorNormal, eye) - separatorOffset), eye);
}

// The outline lies in one hemisphere, where its winding is that of a flat polygon: the sum of its crossings of a line
// from the spot.
int OccluderFace::windingAbout(Sight& sight, const Sight::Spot& spot) const {
  const DVec3& ray = spot.ray;
  if (sideOfSlab(panel->slab.grown(slack), sight.eye()) * glm::dot(panel->slab.normal, ray) <= 0) return 0;
  const DVec3 across = std::abs(ray.x) > std::abs(ray.y) ? DVec3(-ray.z, 0, ray.x) : DVec3(0, ray.z, -ray.y);
  const double level = glm::dot(across, sight.eye());
  const double plain = 2 * kJitter * spot.size;
  int winding = 0;
  for (const Edge& edge : surface->edgesOf(*panel)) {
    const double fromHeight = glm::dot(across, surface->vertices[edge.from]) - level;
    const double toHeight = glm::dot(across, surface->vertices[edge.to]) - level;
    if (std::min(fromHeight, toHeight) > plain || std::max(fromHeight, toHeight) < -plain) continue;
    const DVec3 from = vertex(edge.from);
    const DVec3 to = vertex(edge.to);
    const bool rises = glm::dot(across, to - sight.eye()) > 0;
    if (rises != (glm::dot(across, from - sight.eye()) > 0) &&
        rises == sight.isInside(Sight::circleAlong(sight.spotOf(from), to - from), spot))
      winding += rises ? 1 : -1;
  }
  return winding;
}

}  // namespace sightline::incremental
