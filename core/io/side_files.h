#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sightline {

/// The last part of a path.
std::string fileNameOf(const std::string& path);
/// The last part of a path, without its extension.
std::string stemOf(const std::string& path);
/// In lower case and without the dot.
std::string extensionOf(const std::string& path);

/// Finds the regular file that `owner` refers to. References are often written on another machine, so this allows for
/// backslashes, letter case, and folders that did not come along.
std::optional<std::string> findSideFile(const std::string& owner, std::string_view reference);

}  // namespace sightline
