#pragma once

#include <string>

namespace sightline {

/// True for a broken link too: anything that writing to the path would replace or write through.
bool isTaken(const std::string& path);
/// The path itself, or the first of "town-2.pvs", "town-3.pvs" and so on that is not taken.
std::string freeName(const std::string& path);
/// Renames a file to `freeName(wanted)`, and returns that. Throws when it cannot.
std::string moveToFreeName(const std::string& file, const std::string& wanted);

/// A path to the same file that does not depend on the working folder.
std::string fromAnyFolder(const std::string& path);

}  // namespace sightline
