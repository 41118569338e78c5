#pragma once

#include <stop_token>

#include "render/detail/planner.h"

namespace sightline {

/// Surfels as they show, lit and in the haze. Rows run from the bottom up.
struct SplatPicture {
  Resolution resolution;
  std::vector<Rgba8> colors;
  std::vector<float> inverseDepths;  ///< 0 where there is no surfel, and the colour means nothing
  int firstRow = 0;                  ///< the rows before this one are empty
  int endRow = 0;                    ///< and so are those from this one on
};

/// Draws a plan's clouds on the processor, where a surfel costs a small part of what the smallest triangle costs a
/// software rasteriser. Nearer surfels spare most of the work for those that they hide.
///
/// The picture is an argument so that its memory can serve many frames. After a stop, it is unfinished.
void splat(const Scene& scene, const DrawPlan& plan, const Camera& camera, SplatPicture& picture,
           const std::stop_token& stop = {});

}  // namespace sightline
