#include "core/io/osm/overlaps.h"

#include <algorithm>

namespace sightline::osm {
namespace {

/// Where only a tower or a porch is mapped as a part, the rest of the building must not vanish.
constexpr double kLeastShareOfParts = 0.5;
constexpr float kWidestPassage = 6;

/// Calls `visit(item)` for each footprint whose bounds meet a box.
template <class Visit>
void forFootprintsAt(const Box& box, const BoxTree& index, Effort& effort, const Visit& visit) {
  const auto meets = [&](const Box& bounds) {
    effort.spend(2);
    return bounds.overlaps(box);
  };
  index.search(meets, visit);
}

/// The smallest of the outlines round a part.
std::optional<std::size_t> outlineOf(const Building& part, std::span<const Building> buildings, const BoxTree& index,
                                     Effort& effort) {
  const Vec2 point = pointInside(part.footprint);
  std::optional<std::pair<double, std::size_t>> best;
  forFootprintsAt(boundsOf({&point, 1}), index, effort, [&](std::size_t item) {
    const Building& outline = buildings[item];
    if (outline.form.isPart) return;
    effort.spend(2 * cornersOf(outline.footprint));
    if (!contains(outline.footprint, point)) return;
    const std::pair candidate(areaOf(outline.footprint), item);
    best = std::min(best.value_or(candidate), candidate);
  });
  return best ? std::optional(best->second) : std::nullopt;
}

void inherit(Building& part, const Building& outline) {
  if (!part.isNamed && outline.isNamed) part.name = outline.name;
  part.seed = outline.seed;
  part.anchor = outline.anchor;
  part.isInBox = outline.isInBox;
  if (!part.form.hasDefaultHeight || part.form.isCanopy || outline.form.top <= part.form.bottom) return;
  part.form.top = outline.form.top;
  part.form.hasDefaultHeight = outline.form.hasDefaultHeight;
}

/// A passage that only ends at a wall does not enter.
bool enters(const Line& line, const Polygon& footprint) {
  constexpr float kLeastDepth = 0.3F;
  float depth = 0;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Segment segment{line[i - 1], line[i]};
    for (const Stretch& inside : stretchesInside(footprint, segment))
      depth += (inside.to - inside.from) * segment.length();
  }
  return depth > kLeastDepth;
}

}  // namespace

BoxTree indexOfFootprints(std::span<const Building> buildings) {
  std::vector<Box> bounds(buildings.size());
  std::ranges::transform(buildings, bounds.begin(), [](const Building& one) { return boundsOf(one.footprint[0]); });
  return BoxTree(bounds);
}

void resolveParts(std::vector<Building>& buildings, Effort& effort) {
  const BoxTree index = indexOfFootprints(buildings);
  std::vector<double> areaOfParts(buildings.size());
  for (Building& part : buildings) {
    const std::optional<std::size_t> item = part.form.isPart ? outlineOf(part, buildings, index, effort) : std::nullopt;
    if (!item) continue;
    Building& outline = buildings[*item];
    outline.anchor = outline.footprint[0][0];
    inherit(part, outline);
    areaOfParts[*item] += areaOf(part.footprint);
  }
  for (std::size_t i = 0; i < buildings.size(); ++i)
    if (buildings[i].anchor && !buildings[i].form.isPart &&
        areaOfParts[i] >= kLeastShareOfParts * areaOf(buildings[i].footprint))
      buildings[i].footprint.clear();
  std::erase_if(buildings, [](const Building& building) { return building.footprint.empty(); });
}

void findPassages(std::vector<Building>& buildings, std::span<const Street> passages, Effort& effort) {
  constexpr std::uint64_t kEffortPerCut = 20;
  const BoxTree index = indexOfFootprints(buildings);
  for (const Street& passage : passages) {
    const float width = std::min(passage.form.width, kWidestPassage);
    const Ring strip = stripAlong(passage.line, width, width);  // runs on, to get through a slanting wall
    forFootprintsAt(boundsOf(passage.line), index, effort, [&](std::size_t item) {
      Building& building = buildings[item];
      std::size_t corners = cornersOf(building.footprint);
      effort.spend(corners * strip.size());
      if (!enters(passage.line, building.footprint)) return;
      for (const Polygon& other : building.passages) corners += cornersOf(other);
      effort.spend(corners * strip.size() * kEffortPerCut);
      building.passages.push_back({strip});
    });
  }
}

}  // namespace sightline::osm
