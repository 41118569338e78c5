#pragma once

#include "core/culling/explanation.h"
#include "core/incremental/frontier.h"

namespace sightline::incremental {

/// An object in the frustum, and the node of the frontier that decides about it.
struct Subject {
  ObjectId object;
  Box bounds;
  const BoxTree::Node& box;
  const Frontier::Node& node;
};

Explanation explainNode(const Scene& scene, const Subject& subject, const Walk& walk);

}  // namespace sightline::incremental
