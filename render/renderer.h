#pragma once

#include <memory>
#include <optional>
#include <span>

#include "render/detail/planner.h"
#include "render/overlays/annotations.h"

namespace sightline {

class Painter;

/// A framebuffer of the current context that has a colour buffer and no multisampling. It needs no depth buffer.
struct Target {
  unsigned framebuffer = 0;
  int width = 0;  ///< in device pixels
  int height = 0;
  float pixelRatio = 1;  ///< device pixels for each pixel of line width

  Resolution resolution() const { return {width, height}; }
};

struct Frame {
  View view;  ///< the camera's aspect should be the target's
  std::span<const ObjectId> objects;
  const Annotations* annotations = nullptr;
  /// The greatest error of what is drawn, in pixels of the target. 0 is full detail, and any other needs levels.
  double detail = 0;

  /// Whether the objects were chosen for another camera, so that what is not among them would show.
  bool observed() const { return annotations != nullptr && annotations->frustum; }
  PlanRequest planRequest(const Resolution& resolution) const {
    return {view, objects, resolution, detail, observed()};
  }
};

/// Draws one scene with OpenGL 3.3. The context in which it was made must be current for every call, the destructor
/// included; after a context is lost, make a new renderer. The scene must outlive it.
class Renderer {
 public:
  /// Throws `InputError` when the context cannot do the job.
  explicit Renderer(const Scene& scene);
  ~Renderer();

  /// They must be the scene's own, and take the place of any earlier ones.
  void useLevels(std::shared_ptr<const Levels> levels);

  /// Fills the whole target, with alpha 1, and leaves it bound and the rest of the context's state at its defaults.
  /// It does not wait for the device.
  DrawTally draw(const Frame& frame, const Target& target);

  /// The nearest of `objects` at a point of the picture, where x runs to the right and y up, both from -1 to 1. It goes
  /// by their true shapes, however they were drawn. It leaves the framebuffer binding as it was, so it may be called
  /// between frames.
  std::optional<ObjectId> pick(const View& view, std::span<const ObjectId> objects, const DVec2& point);

  /// The driver's name for the device, such as "llvmpipe (LLVM 15.0.6, 256 bits)".
  std::string deviceName() const;
  Painter& painter() { return *painter_; }

 private:
  std::unique_ptr<Painter> painter_;
  Planner planner_;
};

}  // namespace sightline
