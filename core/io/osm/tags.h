#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sightline::osm {

/// Those tags of an element that bear on the scene.
class Tags {
 public:
  /// Of a repeated key, the first value counts.
  void add(std::string_view key, std::string_view value);

  /// Empty for a missing tag. The key must be one of those that are kept.
  std::string_view operator[](std::string_view key) const;
  /// Whether the tag is there, and says something other than "no".
  bool affirms(std::string_view key) const;
  /// Of all the tags that were added, kept or not.
  std::size_t count() const { return count_; }

 private:
  std::vector<std::pair<std::string_view, std::string>> kept_;
  std::size_t count_ = 0;
};

// These read values as people type them. Of a list ("3;4") or a range ("10-12") they take the largest. Junk, and a
// negative number, give nothing.

/// In metres, from "12", "12 m", "12,5", "40'", "12'6\"" and the like.
std::optional<double> parseLength(std::string_view text);
std::optional<double> parseCount(std::string_view text);

}  // namespace sightline::osm
