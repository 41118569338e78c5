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

  Explanation explanation{.method = "pvs", .evidence = depthMapEvidence(world, cell, member)};
  std::vector<Evidence::Fact>& facts = explanation.evidence.facts;
  facts.insert(facts.begin(), {{"Cell", describeSize(cell)},
                               {"Its set", fmt::format("{} {}", set.members().size(),
                                                       set.contains(member) ? "with this one" : "without this one")}});

  if (set.contains(member)) {
    explanation.text =
        fmt::format("Drawn, because its box reaches into the view, and {} may be seen from somewhere in this {} cell.",
                    mover != nullptr ? "the stretch of its route that it is on" : "it", describeSize(cell));
    explanation.leeway.cell = cell.cuboid();
    if (mover != nullptr) {
      explanation.leeway.box = scene.traffic.regions()[member - scene.objects.size()];
      explanation.leeway.boxName = "the stretch of its route that it is on";
    }
    return explanation;
  }

  // The set speaks for the whole cell, but these occluders only for the eye.
  explanation.verdict = Verdict::Occluded;
  explanation.occluders = occludersHiding(world, cell, view.camera.eye, member);
  explanation.text = fmt::format("{} from here by {}. No point of this {} cell sees it.",
                                 mover != nullptr ? "The stretch of its route that it is on is hidden" : "Hidden",
                                 listOf(scene, explanation.occluders), describeSize(cell));
  return explanation;
}

}  // namespace sightline
