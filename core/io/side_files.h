#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace sightline {

/// Finds the regular files that a scene refers to. References are often written on another machine, so this allows for
/// backslashes, letter case, and folders that did not come along. Each folder is listed once at most.
class SideFiles {
 public:
  /// No output may replace a file that has been found.
  std::optional<std::string> find(const std::string& owner, std::string_view reference);
  /// For a file that belongs to the scene, but may never be read, such as a normal map.
  void protect(const std::string& owner, std::string_view reference) { find(owner, reference); }

 private:
  std::optional<std::string> follow(std::string at, std::span<const std::string> steps);
  std::optional<std::string> entryNamed(const std::string& folder, const std::string& name);

  std::map<std::string, std::map<std::string, std::string>> listings_;  ///< of paths, by their names' `looseKey`
};

}  // namespace sightline
