#pragma once

#include <string>

#include "render/headless.h"

namespace sightline {

/// The value of --resolution, such as "1920x1080". Throws `InputError` for anything else.
Resolution parseResolution(const std::string& text);

}  // namespace sightline
