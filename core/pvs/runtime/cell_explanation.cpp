#include "core/pvs/runtime/cell_explanation.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/culling/object_list.h"
#include "core/pvs/cell_visibility.h"
#include "core/pvs/exact_cell.h"
#include "core/pvs/members.h"

namespace sightline {
namespace {

std::string metres(float length) {
  return length < 100 ? fmt::format("{:.2g}", length) : fmt::format("{:.0f}", length);
}

/// Asking about one member is quick, but can fail where the whole bake succeeds.
bool isLeftOpenByDepthMaps(const World& world, const ViewCell& cell, std::uint32_t member) {
  const VisibleSet alone{member};
  return !bakeCell(world, cell, &alone).set.empty() && std::ranges::binary_search(bakeCell(world, cell).set, member);
}

/// A set may owe its proof to a larger cell, and this one's may run out of budget. From the eye alone it is easier.
std::optional<TargetSight> exactProof(const World& world, const ViewCell& cell, const DVec3& eye,
                                      std::uint32_t member) {
  if (!isLeftOpenByDepthMaps(world, cell, member)) return {};
  for (const ViewCell& tried : {cell, ViewCell{.center = eye}})
    if (TargetSight sight = sightOfMember(world, tried, member, kWorkForOneAnswer); sight.sight == Sight::Hidden)
      return sight;
  return {};
}

/// Names the occluders of a member that the set lacks, and the method that proves them. They may hold only for the eye.
void addProof(const World& world, const ViewCell& cell, const DVec3& eye, std::uint32_t member,
              Explanation& explanation) {
  const std::optional<TargetSight> proof = exactProof(world, cell, eye, member);
  explanation.occluders = proof ? proof->occluders : occludersHiding(world, cell, eye, member);
  if (!proof) return;
  explanation.method = proof->byShield ? "shield" : "exact";
  explanation.evidence.facts.push_back({"Depth maps", "leave it open"});
  explanation.evidence.facts.push_back({"Proved by", std::string(proof->methodName())});
}

}  // namespace

std::string describeSize(const ViewCell& cell) {
  const Vec3 size = cell.halfSize * 2.0F;
  return fmt::format("{} x {} x {} m", metres(size.x), metres(size.y), metres(size.z));
}

Explanation explainByCell(const World& world, const View& view, const ViewCell& cell, const CurrentSet& set,
                          ObjectId object) {
  const Scene& scene = world.scene();
  const bool moves = scene.object(object).moves;
  const std::uint32_t member = memberOf(scene, object, view.time);

  Explanation explanation{.method = "pvs", .evidence = depthMapEvidence(world, cell, member)};
  std::vector<Evidence::Fact>& facts = explanation.evidence.facts;
  facts.insert(facts.begin(), {{"Cell", describeSize(cell)},
                               {"Its set", fmt::format("{} {}", set.members().size(),
                                                       set.contains(member) ? "with this one" : "without this one")}});

  if (set.contains(member)) {
    explanation.text =
        fmt::format("Drawn, because its box reaches into the view, and {} may be seen from somewhere in this {} cell.",
                    moves ? "the stretch of its route that it is on" : "it", describeSize(cell));
    explanation.leeway.cell = cell.cuboid();
    if (moves) {
      explanation.leeway.box = boundsOfMember(scene, member);
      explanation.leeway.boxName = "the stretch of its route that it is on";
    }
    return explanation;
  }

  explanation.verdict = Verdict::Occluded;
  addProof(world, cell, view.camera.eye, member, explanation);
  explanation.text = fmt::format("{} from here by {}. No point of this {} cell sees it.",
                                 moves ? "The stretch of its route that it is on is hidden" : "Hidden",
                                 listOf(scene, explanation.occluders), describeSize(cell));
  return explanation;
}

}  // namespace sightline
