#pragma once

#include "ui/session/session.h"

namespace sightline {

/// The places to go to in the open scene: home, the framed views, the bookmarks and the file's cameras.
void showViews(Session& session);

}  // namespace sightline
