#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/scene/ids.h"

namespace sightline {

struct Scene;

/// What ties baked sets to the scene whose objects they number.
struct SceneStamp {
  std::uint64_t hash = 0;
  std::uint32_t cuttingRulesVersion = 0;
  std::uint32_t generatorVersion = 0;
  std::uint32_t objectCount = 0;
  std::uint32_t regionCount = 0;

  std::uint64_t memberCount() const { return std::uint64_t{objectCount} + regionCount; }
  bool operator==(const SceneStamp&) const = default;
};

/// The traffic region that a moving object is in at time 0.
struct MoverStart {
  ObjectId object{};
  RegionId region{};

  bool operator==(const MoverStart&) const = default;
};

SceneStamp stampOf(const Scene& scene);
/// In order of object id.
std::vector<MoverStart> moverStartsOf(const Scene& scene);

/// Throws `InputError` about `file` if its stamp is that of another scene.
void checkBakedFor(const Scene& scene, const SceneStamp& baked, const std::string& file);

}  // namespace sightline
