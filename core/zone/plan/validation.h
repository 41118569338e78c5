#pragma once

#include <string>

#include "core/zone/plan/subdivision.h"

namespace sightline::zone {

/// What is wrong with the links between cells and segments, or nothing. They hold after every step.
std::optional<std::string> faultInLinks(const Subdivision& subdivision);

/// Likewise for the shapes: each segment meets the sites that it names, and the sides of a cell do not cross. That
/// holds after every step of the lazy zone. Ends at the observer are left out, since it may be on its way.
std::optional<std::string> faultInShapes(const Subdivision& subdivision);

}  // namespace sightline::zone
