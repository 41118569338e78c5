#include "core/support/path_names.h"

#include <filesystem>

#include "core/support/text.h"

namespace sightline {

std::string fileNameOf(const std::string& path) { return std::filesystem::path(path).filename(); }
std::string stemOf(const std::string& path) { return std::filesystem::path(path).stem(); }

std::string extensionOf(const std::string& path) {
  const std::string extension = std::filesystem::path(path).extension();
  return extension.empty() ? "" : lowerCase(extension.substr(1));
}

}  // namespace sightline
