#pragma once

#include <memory>
#include <optional>
#include <span>

#include "core/culling/culler.h"
#include "core/scene/scene.h"
#include "render/overlays/annotations.h"

namespace sightline {

/// A framebuffer of the current context that has a colour buffer and no multisampling. It needs no depth buffer.
struct Target {
  unsigned framebuffer = 0;
  int width = 0;  ///< in device pixels
  int height = 0;
  float pixelRatio = 1;  ///< device pixels for each pixel of line width
};

struct Frame {
  View view;  ///< the camera's aspect should be the target's
  std::span<const ObjectId> objects;
  const Annotations* annotations = nullptr;
  /// When set, `draw` waits for the picture, learns the machine's speed from that, and draws only as many of the
  /// nearest objects as fit in about this time.
  std::optional<double> budgetMilliseconds;
  /// Without a time budget, the farthest objects and ghosts are left out to stay within this.
  std::uint64_t mostTriangles = std::numeric_limits<std::uint64_t>::max();
  double spentMilliseconds = 0;  ///< of the time budget, before drawing began
};

/// What was really drawn of `Frame::objects`.
struct FrameReport {
  std::size_t objects = 0;
  std::uint64_t triangles = 0;
  bool complete = true;  ///< false when the budget left out objects, or ghosts
  std::size_t ghosts = 0;
};

/// Draws one scene with OpenGL 3.3. The context in which it was made must be current for every call, the destructor
/// included; after a context is lost, make a new renderer. The scene must outlive it.
class Renderer {
 public:
  /// Throws `InputError` when the context cannot do the job.
  explicit Renderer(const Scene& scene);
  ~Renderer();

  /// Fills the whole target, with alpha 1, and leaves it bound and the rest of the context's state at its defaults.
  FrameReport draw(const Frame& frame, const Target& target);

  /// The nearest of `objects` at a point of the picture, where x runs to the right and y up, both from -1 to 1. Pass
  /// the drawn objects or the ghosts. It leaves the framebuffer binding as it was, so it may be called between frames.
  std::optional<ObjectId> pick(const View& view, std::span<const ObjectId> objects, const DVec2& point);

  /// The triangles that the next frame with a time budget may draw, if this share of it has been spent before.
  std::uint64_t allowance(double timeSpent = 0) const;

  /// The driver's name for the device, such as "llvmpipe (LLVM 15.0.6, 256 bits)".
  std::string deviceName() const;

 private:
  struct Passes;
  std::unique_ptr<Passes> passes_;
};

}  // namespace sightline
