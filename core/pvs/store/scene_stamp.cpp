#include "core/pvs/store/scene_stamp.h"

#include <fmt/core.h>

#include "core/scene/scene_builder.h"
#include "core/scene/scene_hash.h"
#include "core/support/errors.h"

namespace sightline {
namespace {

std::string whyForeign(const SceneStamp& file, const SceneStamp& scene) {
  if (file.cuttingRulesVersion != scene.cuttingRulesVersion)
    return fmt::format(
        "it was baked for another scene, or by a release that numbers objects differently (cutting "
        "rules {}, now {})",
        file.cuttingRulesVersion, scene.cuttingRulesVersion);
  if (file.generatorVersion != scene.generatorVersion && file.generatorVersion != 0 && scene.generatorVersion != 0)
    return fmt::format("it was baked for another scene, or another version of this demo (version {}, now {})",
                       file.generatorVersion, scene.generatorVersion);
  if (file.objectCount != scene.objectCount)
    return fmt::format("it was baked for another scene, with {} objects instead of {}, or with another --up or --scale",
                       file.objectCount, scene.objectCount);
  return "it was baked for another scene, or for this one before an edit or with another --up or --scale";
}

}  // namespace

SceneStamp stampOf(const Scene& scene) {
  return {hashScene(scene), kCuttingRulesVersion, scene.notes.version, static_cast<std::uint32_t>(scene.objects.size()),
          static_cast<std::uint32_t>(scene.traffic.regions().size())};
}

std::vector<MoverStart> moverStartsOf(const Scene& scene) {
  std::vector<MoverStart> movers;
  for (const Mover& mover : scene.traffic.movers()) movers.push_back({mover.object, scene.traffic.regionOf(mover, 0)});
  return movers;
}

void checkBakedFor(const Scene& scene, const SceneStamp& baked, const std::string& file) {
  // The versions only explain a mismatch: a scene that new rules leave as it was keeps its cells.
  const SceneStamp wanted = stampOf(scene);
  if (baked.hash != wanted.hash || baked.objectCount != wanted.objectCount || baked.regionCount != wanted.regionCount)
    throw InputError(file, whyForeign(baked, wanted) + "; bake it again");
}

}  // namespace sightline
