#include "core/demo/demos.h"

namespace sightline {

std::span<const Demo> demos() { return {}; }

}  // namespace sightline
