#pragma once

#include <QIcon>

namespace sightline {

/// packaging/sightline.svg, from inside the executable. It is empty where Qt's SVG plugin is missing.
QIcon applicationIcon();

}  // namespace sightline
