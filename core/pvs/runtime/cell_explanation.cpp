#include "core/pvs/runtime/cell_explanation.h"

#include <fmt/core.h>

#include "core/culling/object_list.h"
#include "core/pvs/cell_visibility.h"

namespace sightline {
namespace {

std::string metres(float length) {
  return length < 100 ? fmt::format("{:.2g}", length) : fmt::format("{:.0f}", length);
}

}  // namespace

std::string describeSize(const ViewCell& cell) {
  const Vec3 size = cell.halfSize * 2.0F;
  return fmt::format("{} x {} x {} m", metres(size.x), metres(size.y), metres(size.z));
}

Explanation explainByCell(const World& world, const View& view, const ViewCell& cell, const CurrentSet& set,
                          ObjectId object) {
  const Scene& scene = world.scene();
  const Mover* mover = scene.traffic.find(object);
  const auto member = static_cast<std::uint32_t>(
      mover != nullptr ? scene.objects.size() + indexOf(scene.traffic.regionOf(*mover, view.time)) : indexOf(object));

  if (set.contains(member))
    return {
        .verdict = Verdict::Drawn,
        .method = "pvs",
        .text = fmt::format("Drawn, because its box reaches into the view, and {} may be seen from somewhere in "
                            "this {} cell.",
                            mover != nullptr ? "the stretch of its route that it is on" : "it", describeSize(cell))};

  // The set speaks for the whole cell, but these occluders only for the eye.
  std::vector<ObjectId> occluders = occludersHiding(world, cell, view.camera.eye, member);
  std::string text = fmt::format("{} from here by {}. No point of this {} cell sees it.",
                                 mover != nullptr ? "The stretch of its route that it is on is hidden" : "Hidden",
                                 listOf(scene, occluders), describeSize(cell));
  return {.verdict = Verdict::Occluded, .method = "pvs", .occluders = std::move(occluders), .text = std::move(text)};
}

}  // namespace sightline
