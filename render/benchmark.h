#pragma once

#include <functional>
#include <span>

#include "core/culling/culler.h"
#include "core/scene/scene.h"
#include "core/support/progress.h"

namespace sightline {

/// What one frame cost. Times are in milliseconds, and baking is part of no other.
struct FrameCost {
  std::size_t objects = 0;
  std::uint64_t triangles = 0;
  bool fallback = false;
  double cull = 0;
  double bake = 0;
  double draw = 0;
};

/// Draws a frame in full, and returns when it is finished.
using DrawFunction = std::function<void(const View&, std::span<const ObjectId>)>;

/// Culls each view in turn, and draws it unless `draw` is empty.
std::vector<FrameCost> measureFrames(const Scene& scene, Culler& culler, std::span<const View> views,
                                     const DrawFunction& draw, const Progress& progress = {});

/// The cost of a run. The first frame holds the one-off set-up, so it counts towards the means and the percentile of
/// the culling times only when there is no other.
struct RunCost {
  double objects = 0;  ///< the mean of all frames
  double triangles = 0;
  double cull = 0;
  double cullP99 = 0;
  double frame = 0;  ///< culling and drawing
  double setup = 0;  ///< culling the first frame
  double bake = 0;   ///< the sum of all frames
  std::size_t fallbacks = 0;
};

/// There must be at least one frame.
RunCost summarize(std::span<const FrameCost> frames);

}  // namespace sightline
