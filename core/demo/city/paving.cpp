#include "core/demo/city/paving.h"

#include <algorithm>

#include "core/demo/city/materials.h"
#include "core/demo/kit/placing.h"

namespace sightline::demo {
namespace {

constexpr float kKerbBend = 3.5F;
constexpr float kUnderWalls = 0.05F;  ///< how far the ground reaches into the houses, so that no seam shows

Paint flagstones() { return stones(rgb(0xC9C0B0), 0.7F); }

/// The part of a rounded outline from the middle of one bend to the middle of the next.
std::vector<Vec2> stretchOf(const Outline& roundedOutline, std::size_t side) {
  std::vector<Vec2> points;
  for (std::size_t i = 0; i <= kPointsPerBend; ++i)
    points.push_back(roundedOutline[(side * kPointsPerBend + kPointsPerBend / 2 + i) % roundedOutline.size()]);
  return points;
}

/// The ends of a centre line and the junctions on it, in order. With those as vertices, the tiles on both sides of the
/// line share their edges.
std::vector<Vec2> junctionsOn(const Segment& line, const StreetPlan& plan) {
  std::vector<Vec2> junctions;
  for (const Block& block : plan.blocks)
    for (const Vec2& corner : block.cell)
      if (line.distanceTo(corner) < 0.01F && std::ranges::find(junctions, corner) == junctions.end())
        junctions.push_back(corner);
  std::ranges::sort(junctions, {}, [&line](const Vec2& point) { return glm::distance(line.from, point); });
  return junctions;
}

/// Fills the ground between a stretch of kerb and a straight line.
void addVerge(MeshMaker& maker, const std::vector<Vec3>& kerb, const std::vector<Vec3>& line, const Paint& paint) {
  const std::size_t half = kerb.size() / 2;
  for (std::size_t i = 1; i < kerb.size(); ++i)
    maker.addPolygon({i <= half ? line.front() : line.back(), kerb[i - 1], kerb[i]}, paint);
  for (std::size_t i = 1; i < line.size(); ++i) maker.addPolygon({kerb[half], line[i - 1], line[i]}, paint);
}

void addStrip(MeshMaker& maker, const std::vector<Vec3>& first, const std::vector<Vec3>& second, const Paint& paint) {
  for (std::size_t i = 1; i < first.size(); ++i)
    maker.addPolygon({first[i - 1], first[i], second[i], second[i - 1]}, paint);
}

Outline pavementEndOf(const Block& block) { return inset(block.frontage, kUnderWalls); }

Mesh buildStreetTile(const StreetPlan& plan, const Block& block, std::size_t side) {
  const std::vector<Vec2> kerb = stretchOf(rounded(block.kerb, kKerbBend), side);
  const std::vector<Vec3> kerbBack =
      lifted(stretchOf(rounded(inset(block.kerb, 0.22F), kKerbBend - 0.2F), side), kKerbHeight);
  const Segment houses = edgeOf(pavementEndOf(block), side);
  MeshMaker maker;
  addVerge(maker, lifted(kerb, 0), lifted(junctionsOn(edgeOf(block.cell, side), plan), 0),
           stones(rgb(0x8B8782), 0.28F));
  addStrip(maker, lifted(kerb, 0), lifted(kerb, kKerbHeight), {rgb(0xA8A49C)});
  addStrip(maker, lifted(kerb, kKerbHeight), kerbBack, {rgb(0xCFCBC2)});
  addVerge(maker, kerbBack, {lifted(houses.from, kKerbHeight), lifted(houses.to, kKerbHeight)}, flagstones());
  return maker.finish();
}

/// Darker towards the houses, as if in their shade.
void addLawn(MeshMaker& maker, const Outline& outline) {
  const MeshMaker::Vertex middle{lifted(middleOf(outline), kKerbHeight), rgb(0x86A850)};
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const auto [from, to] = edgeOf(outline, i);
    maker.addFace({middle, {lifted(from, kKerbHeight), rgb(0x557F40)}, {lifted(to, kKerbHeight), rgb(0x557F40)}});
  }
}

/// A paved rim round a lawn or a paved square.
Mesh buildInnerGround(const Block& block) {
  const bool isYard = block.use == BlockUse::Houses;
  const Outline rim = isYard ? inset(block.yard, -kUnderWalls) : pavementEndOf(block);
  const Vec2 middle = middleOf(rim);
  Outline inner = rim;
  for (Vec2& corner : inner) corner = glm::mix(middle, corner, isYard ? 0.75F : 0.93F);
  MeshMaker maker;
  maker.addBand(lifted(rim, kKerbHeight), lifted(inner, kKerbHeight), stones(rgb(0xA39A8C), 0.3F));
  if (isYard)
    addLawn(maker, inner);
  else
    maker.addPolygon(lifted(inner, kKerbHeight), stones(rgb(0xCDB89C), 0.45F));
  return maker.finish();
}

/// A raised walk, mitred at its bends.
Mesh buildYardPath(const YardCrossing& crossing) {
  const std::array<Vec2, 4> path = crossing.path();
  std::vector<Vec2> left;
  std::vector<Vec2> right;
  for (std::size_t i = 0; i < path.size(); ++i) {
    const std::size_t leg = std::min(i, path.size() - 2);
    const std::size_t legBefore = std::max<std::size_t>(i, 1) - 1;
    const Vec2 side = Segment{path.at(leg), path.at(leg + 1)}.inward();
    const Vec2 sideBefore = Segment{path.at(legBefore), path.at(legBefore + 1)}.inward();
    const Vec2 mitre = (side + sideBefore) * (1.1F / (1 + glm::dot(side, sideBefore)));
    left.push_back(path.at(i) - mitre);
    right.push_back(path.at(i) + mitre);
  }
  const float top = kKerbHeight + 0.04F;
  MeshMaker maker;
  addStrip(maker, lifted(left, top), lifted(right, top), flagstones());
  left.insert(left.end(), right.rbegin(), right.rend());
  maker.addBand(lifted(left, kKerbHeight), lifted(left, top), {rgb(0xA8A49C)});
  return maker.finish();
}

Mesh buildMeadow(const Outline& outline, Random& random) {
  constexpr auto kCrops = std::to_array<std::uint32_t>({0x7BA04C, 0x6C9447, 0x8FAA55, 0xB9B062});
  MeshMaker maker;
  maker.addPolygon(lifted(outline, 0), {pickColor(kCrops, random)});
  return maker.finish();
}

}  // namespace

void addGround(SceneDraft& draft, const StreetPlan& plan, std::span<const Lot> lots) {
  for (const Block& block : plan.blocks) {
    for (std::size_t side = 0; side < block.cell.size(); ++side)
      addObject(draft, "Paving of " + plan.streets[block.streets[side]].name, buildStreetTile(plan, block, side));
    const char* kind = block.use == BlockUse::Houses ? "Courtyard off " : "Square on ";
    addObject(draft, kind + plan.streets[block.streets[0]].name, buildInnerGround(block));
  }
  for (const YardCrossing& crossing : yardCrossings(lots))
    addObject(draft, crossing.entrance->address + ", garden path", buildYardPath(crossing));
  Random crops(plan.meadows.size());
  for (const Outline& meadow : plan.meadows) addObject(draft, "Meadow", buildMeadow(meadow, crops));
}

}  // namespace sightline::demo
