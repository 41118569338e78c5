#pragma once

#include "ui/input/input.h"

class QEvent;

namespace sightline {

/// What a Qt event means to the viewer: nothing, one thing, or a key and its text.
std::vector<InputEvent> inputOf(const QEvent& event);

}  // namespace sightline
