#pragma once

#include "ui/session/session.h"

namespace sightline {

/// What "Check exactly" has found about the selected object, if it was asked.
void showExactFinding(Session& session);

}  // namespace sightline
