#pragma once

#include "ui/scene_view.h"

/// The parts of the panels that keep no state of their own. All but the help need an open scene.
namespace sightline {

void showCulling(Session& session, const DrawnFrame& drawn);
void showCamera(Session& session);
void showOverlaySwitches(std::vector<Overlay>& chosen);
/// The captions and colours of the chosen overlays.
void showLegend(Session& session, const DrawnFrame& drawn);
void showBaking(Baking& baking);
/// The question whether to replace a file, while there is one.
void showConfirmation(Baking& baking);
/// Signs across the top for whatever makes the picture other than it seems.
void showSigns(const Session& session, const DrawnFrame& drawn);
void showHelp(bool& open);

}  // namespace sightline
