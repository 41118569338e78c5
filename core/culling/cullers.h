#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "core/culling/culler.h"
#include "core/scene/world.h"

namespace sightline {

struct CullerOptions {
  std::string pvsFile;            ///< baked cells; when empty, cells are baked as the camera reaches them
  std::optional<float> cellSize;  ///< of cells that are baked on demand
  bool fromScratch = false;       ///< keeps nothing from one frame to the next
  bool eager = false;             ///< the zone culler takes every elementary step at once
  /// The opacity, above 0 and at most 1, at which the zone culler counts foliage as closed. Setting it makes that
  /// culler approximate.
  std::optional<float> foliage;
  /// When set, `cull` never waits: slow work runs in the background, frames fall back meanwhile, and this is called
  /// from that thread whenever culling again might give a better answer.
  std::function<void()> onBackgroundResult;
};

struct CullerKind {
  std::string_view name;
  std::string_view summary;
  /// Throws `InputError` when a file in the options is refused. The world must outlive the culler.
  std::unique_ptr<Culler> (*make)(const World& world, const CullerOptions& options);
};

/// Every culler, in the order of the viewer's number keys.
std::span<const CullerKind> cullerKinds();
/// Throws `InputError` for a name that is not in the list.
const CullerKind& cullerNamed(std::string_view name);
/// Its place in the list. It throws likewise.
inline std::size_t cullerIndex(std::string_view name) {
  return static_cast<std::size_t>(&cullerNamed(name) - cullerKinds().data());
}
/// The cullers from this place in the list on know of occlusion.
inline constexpr std::size_t kFirstOcclusionCuller = 2;

}  // namespace sightline
