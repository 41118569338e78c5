#pragma once

#include <string>

namespace sightline {

/// The last part of a path.
std::string fileNameOf(const std::string& path);
/// The last part of a path, without its extension.
std::string stemOf(const std::string& path);
/// In lower case and without the dot.
std::string extensionOf(const std::string& path);

}  // namespace sightline
