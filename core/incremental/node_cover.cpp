#include "core/incremental/node_cover.h"

#include <algorithm>

namespace sightline::incremental {
namespace {

constexpr std::size_t kMostFacesForTriangles = 16;
/// Mending never drops a face, so an occluder that has grown by this many is chosen afresh.
constexpr std::size_t kMostMendingFaces = 3;
/// A larger occluder that fails to hide its part costs more to keep up than to choose again.
constexpr std::size_t kMostWatchedFaces = 3;

}  // namespace

bool NodeCover::chooseForBox(const OccluderSelector& selector, const Walk& walk, const Box& box,
                             std::size_t mostFaces) {
  parts_.clear();
  Occlusion& part = parts_.emplace_back(Occludee::ofBox(box));
  Choice choice = selector.seed(part, walk.eye);
  if (choice.succeeded) choice = selector.close(part, walk, mostFaces);
  witness_ = choice.witness;
  mostFaces_ = part.silhouette().faces().size() + kMostMendingFaces;
  return choice.succeeded;
}

bool NodeCover::chooseForTriangles(const OccluderSelector& selector, const Walk& walk, const Scene& scene,
                                   ObjectId object) {
  std::vector<Occlusion> groups;
  for (Occludee& group : Occludee::ofTriangles(scene, object)) groups.emplace_back(std::move(group));
  if (groups.empty()) return false;
  const auto passes = [&](Occlusion& group, const Choice& choice) {
    witness_ = choice.witness;
    if (choice.succeeded) return true;
    parts_.clear();
    parts_.push_back(std::move(group));
    return false;
  };
  // Seeding is cheap and finds most objects that show, so it goes through all the groups first.
  for (Occlusion& group : groups)
    if (!passes(group, selector.seed(group, walk.eye))) return false;
  mostFaces_ = 0;
  for (Occlusion& group : groups) {
    if (!passes(group, selector.close(group, walk, kMostFacesForTriangles))) return false;
    mostFaces_ = std::max(mostFaces_, group.silhouette().faces().size() + kMostMendingFaces);
  }
  parts_ = std::move(groups);
  return true;
}

void NodeCover::watch(const Walk& walk) {
  Occlusion& part = parts_.front();
  if (part.silhouette().faces().size() > kMostWatchedFaces) part = Occlusion(part.occludee());
  Crossings none;
  part.update(walk, none);
}

void NodeCover::update(const Walk& walk, Crossings& crossings) {
  for (Occlusion& part : parts_) part.update(walk, crossings);
}

double NodeCover::due() const {
  double due = kNever;
  for (const Occlusion& part : parts_) due = std::min(due, part.due());
  return due;
}

bool NodeCover::mend(const OccluderSelector& selector, const Walk& walk) {
  return std::ranges::all_of(parts_, [&](Occlusion& part) { return selector.close(part, walk, mostFaces_).succeeded; });
}

bool NodeCover::isWorthChoosingAgain(const OccluderSelector& selector, const DVec3& eye) const {
  return !witness_ || selector.canCover(parts_.front(), eye, *witness_);
}

}  // namespace sightline::incremental
