#pragma once

#include "ui/input/controls.h"
#include "ui/panels/panel_state.h"

namespace sightline {

/// The bar along the top. Returns the screenshot that was asked for, if any.
std::optional<Screenshot> showMenuBar(Session& session, PanelState& panels, Desktop& desktop);

}  // namespace sightline
