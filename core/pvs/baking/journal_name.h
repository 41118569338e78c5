#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/pvs/bake_scene.h"

namespace sightline {

/// Bakes with the same identity do the same tasks with the same results, so they may share them.
struct BakeIdentity {
  std::uint64_t sceneAndProgram = 0;
  std::uint64_t settings = 0;

  /// 32 hexadecimal digits and a hyphen.
  std::string text() const;
};

BakeIdentity identityOf(std::uint64_t sceneHash, const BakeSettings& settings);

/// Where a bake to `output` keeps its progress: beside it, under a name that holds the identity. None for a stream.
std::optional<std::string> journalNameFor(const std::string& output, const BakeIdentity& identity);

/// Removes the idle journals for `output` that another scene or program left, as no bake will take them up. Returns
/// those that differ only in their settings.
std::vector<std::string> clearOtherJournals(const std::string& output, const BakeIdentity& identity);

}  // namespace sightline
