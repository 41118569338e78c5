#pragma once

#include <vector>

#include "core/culling/explanation.h"
#include "core/culling/trace.h"
#include "core/geometry/camera.h"

namespace sightline {

struct View {
  Camera camera;
  double time = 0;  ///< seconds, for moving objects
};

struct CullResult {
  std::vector<ObjectId> visible;  ///< each once, in no particular order
  bool fallback = false;          ///< only the frustum was used, for want of a better answer
  bool approximate = false;       ///< foliage was counted, so a visible object may be missing
  std::uint32_t events = 0;       ///< the method's own unit of change, such as cells entered
  double bakeMilliseconds = 0;    ///< the part of this call that went on baking
};

/// Decides what to draw, and never drops an object that can be seen. One thread at a time may use it. `explain` and
/// `trace` speak of the latest `cull`, which must come first.
class Culler {
 public:
  virtual ~Culler() = default;

  /// The result stays valid until the next call.
  virtual const CullResult& cull(const View& view) = 0;
  virtual Explanation explain(ObjectId object) = 0;
  /// Empty for an overlay that this culler has nothing for.
  virtual Trace trace(const TraceRequest& /*request*/) { return {}; }
  /// One line on the culler's state for the viewer's panel, such as why it falls back.
  virtual std::string status() const { return {}; }
  /// Changes `CullerOptions::foliage` from the next `cull` on. Cullers that are never approximate ignore it.
  virtual void setFoliage(std::optional<float> /*opacity*/) {}
};

}  // namespace sightline
