#include "core/incremental/explain_node.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/culling/object_list.h"

namespace sightline::incremental {
namespace {

/// The objects behind the node's occluders, less those that the subject's own box can do without.
std::vector<ObjectId> occludersOf(const Subject& subject, const Walk& walk) {
  const std::span<const Occlusion> parts = subject.node.cover.parts();
  std::vector<ObjectId> objects;
  for (const Occlusion& part : parts)
    for (const OccluderFace& face : part.silhouette().faces())
      if (std::ranges::count(objects, face.object) == 0) objects.push_back(face.object);

  const auto isHiddenWithout = [&](ObjectId dropped) {
    return std::ranges::all_of(parts, [&](const Occlusion& part) {
      // The object's box lies in the node's, so the same planes separate it from the faces.
      Occlusion trial(part.occludee().owner() ? part.occludee() : Occludee::ofBox(subject.bounds));
      for (const OccluderFace& face : part.silhouette().faces())
        if (face.object != dropped && std::ranges::count(objects, face.object) > 0) trial.add(face, walk.eye);
      Crossings none;
      trial.update(walk, none);
      return trial.isHidden();
    });
  };
  for (std::size_t i = objects.size(); i-- > 0;)
    if (isHiddenWithout(objects[i])) std::erase(objects, ObjectId{objects[i]});
  return objects;
}

std::string howItWasHidden(const Frontier::Node& node, const Walk& walk) {
  const double metres = walk.travelled - node.since;
  if (node.hiddenBy)
    return fmt::format("It went out of sight {:.1f} m back, when the eye crossed a {} plane.", metres,
                       kPlaneKindNames.at(static_cast<std::size_t>(*node.hiddenBy)));
  if (node.since == 0) return "No crossing hid it: it was out of sight from the start.";
  return fmt::format("No crossing was seen to hide it: it was found hidden {:.1f} m back.", metres);
}

std::string whyItIsDrawn(const Subject& subject) {
  if (!subject.box.isLeaf())
    return fmt::format("Drawn, with {} neighbours that are too small from here to be worth telling apart.",
                       subject.box.itemCount - 1);
  if (subject.node.cover.witness())
    return "Drawn, because the latest line of sight that was tried towards it met no occluder that lies wholly in "
           "front of it.";
  return "Drawn, because the occluders that were chosen for it leave an opening.";
}

Leeway leewayOf(const Scene& scene, const Subject& subject) {
  if (scene.object(subject.object).moves)
    return {.box = subject.box.bounds, .boxName = "the stretch of its route that it is on"};
  if (!subject.box.isLeaf())
    return {.box = subject.box.bounds,
            .boxName = fmt::format("the box that it shares with {} more", subject.box.itemCount - 1)};
  const std::span<const Occlusion> parts = subject.node.cover.parts();
  if (!parts.empty() && parts.front().occludee().owner()) return {};
  return {.box = subject.bounds};
}

}  // namespace

Explanation explainNode(const Scene& scene, const Subject& subject, const Walk& walk) {
  if (subject.node.status != Frontier::Status::Hidden)
    return {.verdict = Verdict::Drawn,
            .method = "incremental",
            .text = whyItIsDrawn(subject),
            .leeway = leewayOf(scene, subject)};
  std::vector<ObjectId> occluders = occludersOf(subject, walk);
  std::string text = fmt::format("Hidden by {}. {}", listOf(scene, occluders), howItWasHidden(subject.node, walk));
  return {.verdict = Verdict::Occluded,
          .method = "incremental",
          .occluders = std::move(occluders),
          .text = std::move(text)};
}

}  // namespace sightline::incremental
