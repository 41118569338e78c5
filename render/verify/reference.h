#pragma once

#include <memory>
#include <vector>

#include "core/support/progress.h"
#include "render/headless.h"
#include "render/verify/sight_lines.h"

namespace sightline {

/// What one frame shows without culling, sampled once in each pixel.
struct Survey {
  std::vector<bool> seen;       ///< by object
  std::vector<DVec2> suspects;  ///< the samples that seem to show a culled object, from -1 to 1 across the picture
};

/// The objects that a culler kept, in both useful forms.
struct KeptObjects {
  std::span<const ObjectId> list;
  std::vector<bool> byObject;
};

/// A way to find out what can really be seen.
class Reference {
 public:
  virtual ~Reference() = default;
  virtual Survey survey(const View& view, const KeptObjects& kept) = 0;
};

/// Draws object ids with and without culling. It needs a current OpenGL context.
std::unique_ptr<Reference> makeDrawnReference(const Scene& scene, const Resolution& resolution);

/// Casts rays, through other points of the pixels in each frame. The caller keeps `lines` at the view's time.
std::unique_ptr<Reference> makeRayReference(const SightLines& lines, const Resolution& resolution,
                                            const Progress& progress = {});

/// The point of the picture that lies `offset` pixels from the lower left corner of pixel number `pixel`.
inline DVec2 pointInPixel(const Resolution& resolution, std::size_t pixel, const DVec2& offset) {
  const DVec2 corner(pixel % resolution.width, pixel / resolution.width);
  return (corner + offset) / DVec2(resolution.width, resolution.height) * 2.0 - 1.0;
}

}  // namespace sightline
