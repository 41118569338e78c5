#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "core/culling/culler.h"
#include "core/support/stopwatch.h"
#include "ui/session/detail_setting.h"

namespace sightline {

/// What the user has chosen. Keys, panels and tests all change it directly, and the next frame follows it.
struct ViewerState {
  Camera camera;
  std::optional<Camera> frozen;  ///< the culling camera, while it stays behind
  double speed = 1;              ///< metres a second, on foot
  bool walking = false;
  bool touring = false;
  /// The height over the scene, in units of the height from which on flying gets faster.
  double altitude = 1;
  std::string bookmarkName;  ///< as far as it has been typed

  double time = 0;  ///< seconds, for moving objects
  bool trafficRuns = true;

  std::size_t culler = 0;      ///< an index into `cullerKinds()`
  bool countsFoliage = false;  ///< makes the zone culler approximate
  float foliageOpacity = 0.99F;
  DetailSetting detail;
  std::optional<ObjectId> selected;
  bool xray = false;
  bool checking = false;  ///< compares each frame with the truth, and paints wrong pixels red
  std::vector<Overlay> overlays;
  std::optional<int> step;  ///< see `TraceRequest`

  std::optional<float> foliage() const { return countsFoliage ? std::optional(foliageOpacity) : std::nullopt; }
  View view() const { return {camera, time}; }
  View cullingView() const { return {frozen.value_or(camera), time}; }
  bool shows(Overlay overlay) const { return std::ranges::count(overlays, overlay) > 0; }
  void toggle(Overlay overlay) {
    if (std::erase(overlays, overlay) == 0) overlays.push_back(overlay);
  }
  void toggleFrozen() { frozen = frozen ? std::nullopt : std::optional(camera); }
};

/// A message for the user. A problem stays until it is dismissed, and news fades.
struct Notice {
  std::string text;
  bool problem = false;
  Stopwatch age;
};

using Notices = std::vector<Notice>;

}  // namespace sightline
