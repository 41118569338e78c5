#include "ui/session/file_names.h"

#include <filesystem>

namespace sightline {

namespace fs = std::filesystem;

bool isTaken(const std::string& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

std::string freeName(const std::string& path) {
  const fs::path wanted(path);
  fs::path name = wanted;
  for (int number = 2; isTaken(name); ++number)
    name.replace_filename(wanted.stem().string() + '-' + std::to_string(number) + wanted.extension().string());
  return name;
}

std::string moveToFreeName(const std::string& file, const std::string& wanted) {
  std::string name = freeName(wanted);
  fs::rename(file, name);
  return name;
}

std::string fromAnyFolder(const std::string& path) {
  std::error_code failure;
  const fs::path whole = fs::absolute(path, failure);
  return failure ? path : whole.string();
}

}  // namespace sightline
