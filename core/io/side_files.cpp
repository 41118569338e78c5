#include "core/io/side_files.h"

#include <algorithm>
#include <filesystem>
#include <span>
#include <vector>

#include "core/io/text.h"

namespace sightline {
namespace {

namespace fs = std::filesystem;

/// The entry of that name, or else the first that is only spelt differently.
std::optional<fs::path> entryNamed(const fs::path& folder, const fs::path& name) {
  std::error_code error;
  if (fs::exists(folder / name, error)) return folder / name;
  const std::string wanted = looseKey(name.string());
  std::optional<fs::path> found;
  for (fs::directory_iterator entry(folder, error); entry != fs::directory_iterator(); entry.increment(error))
    if (looseKey(entry->path().filename().string()) == wanted && (!found || entry->path() < *found))
      found = entry->path();
  return found;
}

std::optional<std::string> follow(fs::path at, std::span<const fs::path> steps) {
  for (const fs::path& step : steps) {
    const std::optional<fs::path> next = entryNamed(at, step);
    if (!next) return std::nullopt;
    at = *next;
  }
  std::error_code ignored;
  return fs::is_regular_file(at, ignored) ? std::optional(at.string()) : std::nullopt;
}

}  // namespace

std::string fileNameOf(const std::string& path) { return fs::path(path).filename(); }
std::string stemOf(const std::string& path) { return fs::path(path).stem(); }

std::string extensionOf(const std::string& path) {
  const std::string extension = fs::path(path).extension();
  return extension.empty() ? "" : lowerCase(extension.substr(1));
}

std::optional<std::string> findSideFile(const std::string& owner, std::string_view reference) {
  if (reference.size() > 2 && reference.starts_with('"') && reference.ends_with('"'))
    reference = reference.substr(1, reference.size() - 2);
  std::string written(reference);
  std::ranges::replace(written, '\\', '/');
  const fs::path path(written);
  const std::vector<fs::path> steps(path.begin(), path.end());
  if (steps.empty()) return std::nullopt;

  const fs::path folder = (fs::path(".") / owner).parent_path();
  for (std::size_t skipped = 0; skipped < steps.size(); ++skipped)
    if (auto found = follow(folder, std::span(steps).subspan(skipped))) return found;
  return follow(folder, std::vector<fs::path>{"textures", steps.back()});
}

}  // namespace sightline
