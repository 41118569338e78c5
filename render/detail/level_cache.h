#pragma once

#include <memory>
#include <string>

#include "render/detail/levels.h"

namespace sightline {

/// One scene's entry among the levels of detail that are kept on disk. It is named by a hash of all that the levels
/// depend on, so a changed scene has another. Nothing about the cache is ever an error: what is missing or damaged is
/// built again, and what cannot be written is not kept.
class LevelCache {
 public:
  static constexpr std::uint64_t kMostBytes = std::uint64_t{4} << 30U;

  /// `$XDG_CACHE_HOME/sightline/levels`, by default under `~/.cache`. Empty if there is no such place.
  static std::string usualFolder();

  explicit LevelCache(const Scene& scene, std::string folder = usualFolder(), std::uint64_t mostBytes = kMostBytes);

  const std::string& file() const { return file_; }
  /// Null unless there is a sound entry.
  std::shared_ptr<const Levels> read() const;
  /// Builds all of the scene's levels and keeps them. The entries that have gone unused the longest make room. Throws
  /// `Cancelled`.
  std::shared_ptr<const Levels> rebuild(const Scene& scene, const Progress& progress = {}) const;

 private:
  void write(const Levels& levels) const;

  std::string folder_;
  std::uint64_t mostBytes_;
  std::uint64_t key_;
  std::string file_;
};

/// All of a scene's levels: from the cache, or else built and kept there. Throws `Cancelled`.
std::shared_ptr<const Levels> levelsOf(const Scene& scene, const Progress& progress = {});

}  // namespace sightline
