#include "core/incremental/focus.h"

#include <algorithm>

namespace sightline::incremental {
namespace {

constexpr double kMetresBetweenChoices = 0.5;
constexpr std::size_t kMostFacesToClose = 6;
/// A small object is never cut, so a scanned statue could otherwise take minutes and gigabytes.
constexpr std::size_t kMostGroups = 512;

}  // namespace

Focus::Focus(const Scene& scene, ObjectId object, const OccluderSelector& selector, const Walk& walk)
    : object_(object), chosenAt_(walk.travelled) {
  std::vector<Occludee> occludees = Occludee::ofTriangles(scene, object);
  if (occludees.size() > kMostGroups) {
    std::ranges::nth_element(occludees, occludees.begin() + kMostGroups, {},
                             [&](const Occludee& group) { return group.bounds().distanceTo(walk.eye); });
    occludees.resize(kMostGroups);
    isWhole_ = false;
  }
  for (Occludee& occludee : occludees) groups_.emplace_back(std::move(occludee)).unbox(walk.eye);
  // Unlike culling, this goes on past the first opening, so that the whole belt shows. What lies in front of the whole
  // object is shared by all groups, which gives them one silhouette.
  Occlusion whole(Occludee::ofBox(scene.object(object).bounds));
  const auto coverVertices = [&](Occlusion& occlusion, const Occlusion& group) {
    group.occludee().forEachVertex([&](const DVec3& vertex) { selector.cover(occlusion, walk.eye, vertex); });
  };
  for (const Occlusion& group : groups_) coverVertices(whole, group);
  for (Occlusion& group : groups_) {
    for (const OccluderFace& face : whole.silhouette().faces()) group.add(face, walk.eye);
    coverVertices(group, group);
    selector.close(group, walk.eye, {group.silhouette().faces().size() + kMostFacesToClose});
    Crossings none;
    group.update(walk, none);
  }
}

bool Focus::isStale(const Walk& walk) const { return walk.travelled > chosenAt_ + kMetresBetweenChoices; }

void Focus::update(const Walk& walk, Crossings& crossings) {
  for (Occlusion& group : groups_) group.update(walk, crossings);
}

Focus::Census Focus::census() const {
  Census census{.isWhole = isWhole_};
  for (const Occlusion& group : groups_) {
    census.triangles += std::popcount(group.occludee().allFaces());
    census.hidden += std::popcount(group.coveredFaces());
    census.onBelt += std::popcount(group.belt());
  }
  return census;
}

}  // namespace sightline::incremental
