#pragma once

#include "ui/desktop.h"
#include "ui/session/session.h"

/// Camera paths. Without an open scene these do nothing.
namespace sightline {

/// Fills the width of the current window.
void showPath(Session& session, Desktop& desktop);
/// Asks in a card of its own what to do with an unsaved recording, while `Track::afterConsent` waits. Call it in every
/// frame, with or without panels.
void showPathQuestion(Session& session, Desktop& desktop);

/// Each asks for the file.
void savePath(Session& session, Desktop& desktop);
void loadPath(Session& session, Desktop& desktop);

}  // namespace sightline
