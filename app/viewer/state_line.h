#pragma once

#include "app/json_line.h"
#include "ui/viewer.h"

namespace sightline {

/// The frame that has just been shown, as `view --json` prints it.
JsonLine stateLine(const Session& session, const PanelState& panels, const Viewer& viewer);

}  // namespace sightline
