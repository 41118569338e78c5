#include "core/io/side_files.h"

#include <algorithm>
#include <filesystem>
#include <vector>

#include "core/support/output_guard.h"
#include "core/support/text.h"

namespace sightline {
namespace {

namespace fs = std::filesystem;

/// Every tail of a reference is tried, so the time grows with the square of this.
constexpr std::size_t kMostSteps = 128;

std::map<std::string, std::string> listingOf(const std::string& folder) {
  std::map<std::string, std::string> listing;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error); entry != fs::directory_iterator(); entry.increment(error)) {
    std::string& path = listing[looseKey(entry->path().filename().string())];
    if (path.empty() || entry->path().string() < path) path = entry->path();
  }
  return listing;
}

}  // namespace

/// The entry of that name, or else the first that is only spelt differently.
std::optional<std::string> SideFiles::entryNamed(const std::string& folder, const std::string& name) {
  std::error_code ignored;
  if (fs::path exact = fs::path(folder) / name; fs::exists(exact, ignored)) return exact;
  const auto [listing, isNew] = listings_.try_emplace(folder);
  if (isNew) listing->second = listingOf(folder);
  const auto entry = listing->second.find(looseKey(name));
  return entry == listing->second.end() ? std::nullopt : std::optional(entry->second);
}

std::optional<std::string> SideFiles::follow(std::string at, std::span<const std::string> steps) {
  for (const std::string& step : steps) {
    const std::optional<std::string> next = entryNamed(at, step);
    if (!next) return std::nullopt;
    at = *next;
  }
  if (std::error_code ignored; !fs::is_regular_file(at, ignored)) return std::nullopt;
  protectInput(at, FileKind::SideFile);
  return at;
}

std::optional<std::string> SideFiles::find(const std::string& owner, std::string_view reference) {
  if (reference.size() > 2 && reference.starts_with('"') && reference.ends_with('"'))
    reference = reference.substr(1, reference.size() - 2);
  std::string written(reference);
  std::ranges::replace(written, '\\', '/');
  const fs::path path(written);
  const std::vector<std::string> steps(path.begin(), path.end());
  if (steps.empty() || steps.size() > kMostSteps) return std::nullopt;

  const std::string folder = (fs::path(".") / owner).parent_path();
  for (std::size_t skipped = 0; skipped < steps.size(); ++skipped)
    if (auto found = follow(folder, std::span(steps).subspan(skipped))) return found;
  return follow(folder, std::vector<std::string>{"textures", steps.back()});
}

}  // namespace sightline
