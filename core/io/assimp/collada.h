#pragma once

#include <string>

namespace sightline {

/// Rewrites what Assimp would misread in a Collada document: polygons with holes, triangle fans, and blanks around
/// values. Throws `FormatError` for broken XML, and for nodes beyond the limits or inside themselves.
std::string mendCollada(std::string text);

}  // namespace sightline
