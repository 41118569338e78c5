#pragma once

#include <string_view>

namespace sightline {

/// Throws `FormatError` for a PLY or text STL file that stops before its end. Given such a file, Assimp may hang, read
/// past its data, or return part of the model without a word. Any other content passes.
void checkComplete(std::string_view bytes);

}  // namespace sightline
