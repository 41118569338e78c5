#pragma once

#include <string>

namespace sightline {

/// The content of the archive's first file with this extension. Throws `FormatError`. Nothing here limits its size.
std::string unzipFirst(const std::string& archive, const std::string& extension);

}  // namespace sightline
