#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/culling/trace.h"
#include "core/io/load_scene.h"
#include "ui/panels/panel_state.h"
#include "ui/session/camera/bookmarks.h"

namespace sightline {

/// In logical pixels. A maximised window keeps the place that it would return to.
struct WindowPlace {
  int x = 0, y = 0, width = 0, height = 0;
  bool maximized = false;
};

/// What the viewer remembers from one start to the next. Foliage is never switched on by it: an approximate picture has
/// to be asked for.
struct Settings {
  std::optional<WindowPlace> window;
  Arrangement arrangement;
  bool hintSeen = false;
  std::string culler;  ///< empty for the usual one
  std::vector<Overlay> overlays;
  float foliageOpacity = 0.99F;
  bool trafficRuns = true;
  std::vector<SceneSource> recent;  ///< the latest first
  std::vector<Bookmark> bookmarks;
  /// Lines that this release does not understand. They are written back, for the release or the person that does.
  std::vector<std::string> otherLines;
};

/// Never fails: a line that makes no sense leaves its setting as it was, and joins `otherLines`.
Settings parseSettings(std::string bytes);
std::string formatSettings(const Settings& settings);

/// Where the settings belong by the XDG rules, or nothing for a user without a home.
std::optional<std::string> usualSettingsFile();
/// A file that is not there gives the defaults. Both throw `InputError`.
Settings readSettings(const std::string& file);
void writeSettings(const std::string& file, const Settings& settings);

}  // namespace sightline
