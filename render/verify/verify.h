#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/culling/culler.h"
#include "core/scene/world.h"
#include "core/support/progress.h"
#include "render/headless.h"
#include "render/overlays/hidden_objects.h"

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

/// The frames in which the culler used only the frustum. They say nothing about it.
struct Fallbacks {
  std::size_t frames = 0;
  std::size_t firstFrame = 0;
  std::string firstReason;  ///< in the culler's words; it may be empty
};

struct Verification {
  std::vector<Loss> losses;  ///< in order of their first frames
  std::size_t lost = 0;      ///< summed over the frames
  double wrongPixels = 0;    ///< the share of all pixels that show a lost object
  double kept = 0;           ///< objects, on average in a frame
  double seen = 0;
  Fallbacks fallbacks;
};

/// Beyond this many triangles, drawing a frame without culling takes longer than casting rays.
inline constexpr std::uint64_t kMostTrianglesToDrawUnculled = 200'000;

/// A pixel that should show an object that was culled.
struct WrongPixel {
  ObjectId object{};
  Vec3 point{0};  ///< on the object
};

/// How one frame differs from the truth.
struct FrameCheck {
  VerifyMethod method = VerifyMethod::Rays;
  Resolution resolution;
  std::vector<ObjectId> lost;
  std::vector<WrongPixel> pixels;

  double wrongShare() const { return static_cast<double>(pixels.size()) / static_cast<double>(resolution.pixels()); }
};

/// The wrong pixels to paint over a frame, which are those whose objects it does not draw.
Marks marksOf(const FrameCheck& check, const ObjectSet& drawn);

/// The quicker way to check this frame. Only rays take the alpha test, which an approximate frame needs.
VerifyMethod methodFor(const Scene& scene, const CullResult& result);

/// What a frame is compared with, such as "480 x 270 rays".
std::string describeMethod(VerifyMethod method, const Resolution& resolution);

/// Compares one culled frame with what can really be seen, by the rules of `verify`. Throws `Cancelled`.
FrameCheck checkFrame(const World& world, const View& view, const CullResult& result, VerifyMethod method,
                      const Resolution& resolution, const Progress& progress = {});

/// Culls each view in turn, with the resolution's aspect, and compares the result with what can really be seen.
/// See-through surfaces count as seen and hide nothing, but in an approximate frame rays take the alpha test. A loss
/// counts only when rays confirm it, which forgives coincident surfaces and cracks narrower than a fiftieth of a pixel.
Verification verify(const World& world, Culler& culler, std::span<const View> views, VerifyMethod method,
                    const Resolution& resolution, const Progress& progress = {});

}  // namespace sightline
