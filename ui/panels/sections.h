#pragma once

#include "ui/view/scene_view.h"

/// The parts of the panels that keep no state of their own. All but the help need an open scene.
namespace sightline {

void showCulling(Session& session, const DrawnFrame& drawn);
/// What the picture is made of, and its error.
void showDrawing(const DrawnFrame& drawn);
void showDetailChoice(DetailSetting& detail);
/// While levels of detail are being built, a card that is lifted by `stacked`, and adds its height to that.
void showLevelProgress(const Session& session, float& stacked);
void showCamera(Session& session);
void showOverlaySwitches(ViewerState& state);
/// The captions and colours of the chosen overlays.
void showLegend(Session& session, const DrawnFrame& drawn);
void showBaking(Baking& baking);
/// The question whether to replace a file, while there is one.
void showConfirmation(Baking& baking);
/// What check mode has found and how, with the lost objects to click on.
void showCheck(Session& session, const DrawnFrame& drawn);
/// What "Check exactly" has found about the selected object, if it was asked.
void showExactFinding(Session& session);
/// Fills `size` in the current window with an observer's view of what the culler kept, and of its frustum.
void showInset(Session& session, SceneView& view, Vec2 size);
/// Signs across the top for whatever makes the picture other than it seems.
void showSigns(const Session& session, const DrawnFrame& drawn);
void showHelp(bool& open);

}  // namespace sightline
