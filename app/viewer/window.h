#pragma once

#include "ui/session/open_scene.h"

namespace sightline {

struct WindowOptions {
  OpenRequest scene;
  std::size_t culler = 0;
  std::optional<std::string> settingsFile;
  std::optional<double> budgetMilliseconds;
  DetailSetting detail;
  bool printState = false;
  bool keepsCuller = false;  ///< rather than the one that is remembered
};

/// Shows the viewer until the user quits. Throws `InputError` when the first scene cannot be opened or there is no
/// OpenGL 3.3. Without a display it says so and ends the process, since Qt does not come back from that.
void runWindow(const WindowOptions& options);

}  // namespace sightline
