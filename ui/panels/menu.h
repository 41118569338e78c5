#pragma once

#include "ui/input/errands.h"
#include "ui/panels/panel_state.h"

namespace sightline {

/// The bar along the top. Returns whether a screenshot was asked for.
bool showMenuBar(Session& session, PanelState& panels, Desktop& desktop);

}  // namespace sightline
