#include "core/incremental/node_cover.h"

#include <algorithm>

namespace sightline::incremental {
namespace {

constexpr Effort kEffortForGroupBox{8, 18};
constexpr Effort kEffortForTriangles{8, 14};
/// Mending never drops a face, so an occluder that has grown by this many is chosen afresh.
constexpr std::size_t kMostMendingFaces = 4;
/// A larger occluder that fails to hide its part costs more to keep up than to choose again.
constexpr std::size_t kMostWatchedFaces = 3;

/// Closes the box round a group of triangles, or failing that, the triangles themselves.
Choice closeGroup(const OccluderSelector& selector, Occlusion& group, const DVec3& eye) {
  if (group.occludee().isBox()) {
    if (selector.close(group, eye, kEffortForGroupBox).succeeded) return {.succeeded = true};
    group.unbox(eye);
  }
  return selector.close(group, eye, kEffortForTriangles);
}

/// A choice stands once its planes are watched, unless the eye is too near one of them.
Choice confirm(Choice choice, Occlusion& part, const Walk& walk) {
  if (Crossings none; choice.succeeded) part.update(walk, none);
  choice.succeeded = choice.succeeded && part.isHidden();
  return choice;
}

}  // namespace

bool NodeCover::chooseForBox(const OccluderSelector& selector, const Walk& walk, const Box& box, const Effort& effort) {
  parts_.clear();
  Occlusion& part = parts_.emplace_back(Occludee::ofBox(box));
  Choice choice = selector.seed(part, walk.eye);
  if (choice.succeeded) choice = selector.close(part, walk.eye, effort);
  mending_ = {part.silhouette().faces().size() + kMostMendingFaces, effort.edgesOver};
  return passes(part, confirm(choice, part, walk));
}

bool NodeCover::chooseForTriangles(const OccluderSelector& selector, const Walk& walk, const Scene& scene,
                                   ObjectId object) {
  std::vector<Occludee> groups = Occludee::ofTriangles(scene, object);
  if (groups.empty()) return false;
  // What showed before is the likeliest to show now.
  if (witness_)
    std::ranges::stable_sort(groups, {}, [&](const Occludee& group) { return group.bounds().distanceTo(*witness_); });
  parts_.clear();
  parts_.reserve(groups.size());
  for (Occludee& group : groups) parts_.emplace_back(std::move(group));

  // Each step is dearer than the last, so it goes through all the groups before the next begins.
  const auto allPass = [&](const auto& step) {
    return std::ranges::all_of(parts_, [&](Occlusion& group) { return passes(group, step(group)); });
  };
  return allPass([&](Occlusion& group) { return selector.seed(group, walk.eye); }) &&
         allPass([&](Occlusion& group) { return closeGroup(selector, group, walk.eye); }) &&
         allPass([&](Occlusion& group) { return confirm({.succeeded = true}, group, walk); });
}

bool NodeCover::passes(Occlusion& part, const Choice& choice) {
  witness_ = choice.witness;
  if (!choice.succeeded && parts_.size() > 1) {
    std::vector<Occlusion> open;
    open.push_back(std::move(part));
    parts_ = std::move(open);
  }
  return choice.succeeded;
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

bool NodeCover::isHidden() const { return std::ranges::all_of(parts_, &Occlusion::isHidden); }

bool NodeCover::mend(const OccluderSelector& selector, const Walk& walk) {
  if (isOfTriangles())
    return std::ranges::all_of(parts_, [&](Occlusion& group) { return mendGroup(selector, walk, group); });
  Occlusion& box = parts_.front();
  return passes(box, confirm(selector.close(box, walk.eye, mending_), box, walk));
}

/// The other groups' occluders are sound, so one that has run out of room is chosen afresh on its own.
bool NodeCover::mendGroup(const OccluderSelector& selector, const Walk& walk, Occlusion& group) {
  if (group.isHidden()) return true;
  Choice choice = closeGroup(selector, group, walk.eye);
  if (!choice.succeeded && !choice.witness) {
    Occludee boxed = group.occludee();
    boxed.setBox(true);
    group = Occlusion(std::move(boxed));
    choice = selector.seed(group, walk.eye);
    if (choice.succeeded) choice = closeGroup(selector, group, walk.eye);
  }
  return passes(group, confirm(choice, group, walk));
}

bool NodeCover::isWorthChoosingAgain(const OccluderSelector& selector, const DVec3& eye) const {
  return !witness_ || selector.canCover(parts_.front(), eye, *witness_);
}

}  // namespace sightline::incremental
