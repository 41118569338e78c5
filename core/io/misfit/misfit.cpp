#include "core/io/misfit/misfit.h"

#include <fmt/core.h>

#include "core/io/misfit/units.h"
#include "core/io/misfit/up_axis.h"

namespace sightline {

std::optional<Misfit> findMisfit(const World& world, const SceneSource& source) {
  const Scene& scene = world.scene();
  if (!scene.notes.tour.empty()) return std::nullopt;  // it was made to measure
  SceneSource fixed = source;
  if (!source.up && standsOnEdge(scene)) {
    fixed.up = scene.notes.sourceUp == 'y' ? 'z' : 'y';
    return Misfit{fmt::format("the scene seems to stand on edge, as if {} were up", fixed.up == 'z' ? 'Z' : 'Y'),
                  fmt::format("--up {}", *fixed.up), fixed};
  }
  const std::optional<LengthUnit> unit = likelyUnitOf(world);
  if (!unit) return std::nullopt;
  fixed.scale *= unit->metres;
  const Vec3 size = scene.bounds.size();
  return Misfit{fmt::format("the scene is {:.0f} m long and {:.0f} m high, as if it were in {}",
                            std::max(size.x, size.z), size.y, unit->name),
                fmt::format("--scale {:g}", fixed.scale), fixed};
}

}  // namespace sightline
