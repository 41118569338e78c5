#pragma once

#include "ui/scene_view.h"

namespace sightline {

/// What check mode has found and how, with the lost objects to click on. It shows nothing while the mode is off.
void showCheck(Session& session, const DrawnFrame& drawn);

}  // namespace sightline
