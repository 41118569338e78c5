#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/culling/culler.h"
#include "core/scene/world.h"
#include "core/support/progress.h"
#include "render/headless.h"

namespace sightline {

enum class VerifyMethod : std::uint8_t {
  Draw,  ///< needs a current OpenGL context
  Rays,
};

/// An object that was culled while it could be seen.
struct Loss {
  ObjectId object{};
  std::size_t firstFrame = 0;
  std::size_t frames = 0;
};

struct Verification {
  std::vector<Loss> losses;  ///< in order of their first frames
  std::size_t lost = 0;      ///< summed over the frames
  double wrongPixels = 0;    ///< the share of all pixels that show a lost object
  double kept = 0;           ///< objects, on average in a frame
  double seen = 0;
};

/// Culls each view in turn, with the resolution's aspect, and compares the result with what can really be seen.
/// See-through surfaces count as seen and hide nothing, but in an approximate frame rays take the alpha test. A loss
/// counts only when rays confirm it, which forgives coincident surfaces and cracks narrower than a fiftieth of a pixel.
Verification verify(const World& world, Culler& culler, std::span<const View> views, VerifyMethod method,
                    const Resolution& resolution, const Progress& progress = {});

}  // namespace sightline
