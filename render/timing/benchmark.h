#pragma once

#include <functional>
#include <span>

#include "core/culling/culler.h"
#include "core/scene/scene.h"
#include "core/support/progress.h"
#include "core/support/stopwatch.h"
#include "render/detail/planner.h"

namespace sightline {

/// What one frame cost. Times are in milliseconds, and baking is part of no other.
struct FrameCost {
  std::size_t objects = 0;
  std::uint64_t triangles = 0;
  bool fallback = false;
  bool backedOff = false;  ///< one kind of fallback
  double cull = 0;
  double bake = 0;
  double draw = 0;
  DrawTally drawn;
};

struct MeasureOptions {
  /// Draws a frame, and returns when it is finished. Without it, frames are only culled.
  std::function<DrawTally(const View&, std::span<const ObjectId>)> draw;
  bool backsOff = false;  ///< where frames are drawn: see `BackOff`
  std::function<double()> clock = [start = Stopwatch()] { return start.milliseconds(); };
};

/// Culls each view in turn.
std::vector<FrameCost> measureFrames(const Scene& scene, Culler& culler, std::span<const View> views,
                                     const MeasureOptions& options = {}, const Progress& progress = {});

/// The cost of a run. The first frame holds the one-off set-up, so it counts towards the means and the percentiles of
/// the times only when there is no other.
struct RunCost {
  double objects = 0;  ///< the mean of all frames
  double triangles = 0;
  double cull = 0;
  double cullP99 = 0;
  double frame = 0;  ///< culling and drawing
  double frameP99 = 0;
  double drawnTriangles = 0;  ///< the mean of all frames
  double drawnSurfels = 0;
  double error = 0;  ///< the greatest of all frames, in pixels
  double setup = 0;  ///< culling the first frame
  double bake = 0;   ///< the sum of all frames
  std::size_t fallbacks = 0;
  std::size_t backedOff = 0;
};

/// There must be at least one frame.
RunCost summarize(std::span<const FrameCost> frames);

}  // namespace sightline
