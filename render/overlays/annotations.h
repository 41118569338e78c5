#pragma once

#include <optional>
#include <vector>

#include "core/culling/culler.h"
#include "core/scene/scene.h"

namespace sightline {

/// Points that are painted red, whatever lies in front of them.
struct Marks {
  std::vector<Vec3> points;
  float size = 0;  ///< as a share of the picture's height
};

/// Everything that is drawn over the scene, as plain data.
struct Annotations {
  /// The shapes of all chosen overlays, their captions one to a line, and the step count of the one that has steps.
  Trace shapes;
  std::vector<ObjectId> ghosts;     ///< faint, and seen through walls
  std::vector<ObjectId> occluders;  ///< lit up in the colour of `Role::Occluder`
  std::optional<ObjectId> selected;
  std::optional<Camera> frustum;  ///< of the culling camera, when another one looks on
  Marks wrongPixels;
  std::size_t ghostsWanted = 0;  ///< more than `ghosts` holds, when the far ones were too many

  bool empty() const {
    return shapes.segments.empty() && shapes.faces.empty() && shapes.cuboids.empty() && shapes.pictures.empty() &&
           ghosts.empty() && occluders.empty() && !selected && !frustum && wrongPixels.points.empty();
  }
};

struct AnnotationRequest {
  std::optional<ObjectId> selected;
  std::vector<ObjectId> occluders;  ///< from the selected object's `Explanation`
  bool culledBoxes = false;         ///< the one overlay that follows from the frame alone
  bool xray = false;                ///< show the culled objects in the culling frustum as ghosts
  bool observed = false;            ///< another camera looks on, so show the culling frustum
};

/// Adds the shapes of one more overlay, and its caption on a line of its own.
void addTrace(Trace& all, Trace more);

/// What to draw over a frame that was culled from `view`, less the cullers' own traces. It needs no OpenGL.
Annotations annotate(const Scene& scene, const View& view, const CullResult& result, const AnnotationRequest& request);

}  // namespace sightline
