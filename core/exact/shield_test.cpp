#include "core/exact/shield_test.h"

#include "core/exact/query/box_portals.h"
#include "core/exact/shield/shield_search.h"
#include "core/geometry/tolerance.h"

namespace sightline {
namespace shield {
namespace {

/// A tube that meets the surface in a degenerate way is perturbed anew, but not for ever.
constexpr std::uint32_t kPerturbations = 3;

/// Bounds the box's coordinates. It is not finite unless they all are.
double extentOf(const TurnedBox& box) { return glm::length(box.center) + glm::length(box.halfSize); }

bool isUsable(const TurnedBox& box) {
  // Far from where products of three coordinates overflow.
  constexpr double kFarthest = 1e12;
  return extentOf(box) < kFarthest && std::isfinite(box.yaw) && largestComponent(-box.halfSize) <= 0;
}

/// The tube's edge lies just outside the boxes, so the witness is its like from within them.
ShieldAnswer sightBeside(const Sheets& sheets, const TurnedBox& from, const TurnedBox& to, const Segment& edge,
                         double margin) {
  constexpr double kInwards = 0.02;
  const Segment line = {glm::mix(from.nearestTo(edge[0]), from.center, kInwards),
                        glm::mix(to.nearestTo(edge[1]), to.center, kInwards)};
  return sheets.triangles().leaveFree(line, margin) ? ShieldAnswer{{Sight::Visible, line, {}}, {}} : ShieldAnswer{};
}

ShieldAnswer sightBetween(const Sheets& sheets, const TurnedBox& from, const TurnedBox& to) {
  if (!isUsable(from) || !isUsable(to)) return {};
  const double margin = tolerance::slack(static_cast<float>(std::max(extentOf(from), extentOf(to))));
  if (exact::pointInBoth(from.grown(Tube::kReach * margin), to.grown(Tube::kReach * margin))) return {};
  for (std::uint32_t seed = 0; seed < kPerturbations; ++seed) {
    const std::optional<Tube> tube = Tube::around(from, to, margin, seed);
    if (!tube) continue;
    Finding finding = findShield(sheets, *tube);
    if (finding.outcome == Outcome::Degenerate) continue;
    if (finding.outcome == Outcome::NothingStabbed) return sightBeside(sheets, from, to, tube->firstEdge(), margin);
    if (finding.outcome == Outcome::NoShield) break;
    return {{Sight::Hidden, {}, std::move(finding.objects)}, std::move(finding.loop)};
  }
  return {};
}

}  // namespace
}  // namespace shield

ShieldTest::ShieldTest(const Scene& scene) : sheets_(std::make_unique<shield::Sheets>(scene)) {}
ShieldTest::~ShieldTest() = default;

ShieldAnswer ShieldTest::between(const TurnedBox& from, const TurnedBox& to) const {
  return shield::sightBetween(*sheets_, from, to);
}

}  // namespace sightline
