#include "core/demo/forest/plants.h"

#include <algorithm>

namespace sightline::demo {
namespace {

constexpr float kLongestLeaf = 0.99F;
constexpr float kHeadroom = 2.2F;
/// Successive leaves at this angle spread evenly round a stem.
constexpr float kGoldenAngle = 2.39996F;
constexpr Vec3 kUp(0, 1, 0);

Plant finished(std::string name, const MeshMaker& maker) {
  Plant plant{std::move(name), maker.finish()};
  for (const Vec3& position : plant.mesh.positions)
    if (position.y < kHeadroom) plant.reach = std::max(plant.reach, glm::length(flattened(position)));
  return plant;
}

struct Leaf {
  Vec3 middle{0};
  Vec3 along{0};   ///< from the stalk to the tip
  Vec3 across{0};  ///< of unit length
  Color color{1};
};

/// A leaf that points away from the stem at `bearing`, hangs down by `droop` and is rolled about its midrib.
Leaf hangingLeaf(Vec3 middle, float bearing, float droop, float length, Random& random) {
  const Vec2 outward = headingOf(bearing + random.between(-0.6F, 0.6F));
  const Vec3 along = lifted(outward * std::cos(droop), -std::sin(droop));
  const Vec3 level = lifted(inwardOf(outward));
  const Vec2 roll = headingOf(random.between(-0.5F, 0.5F));
  const Vec3 across = level * roll.x + glm::cross(along, level) * roll.y;
  // The lowest leaves touch the ground, and none reaches under it.
  middle.y = std::max(middle.y, length * std::max(0.5F * std::abs(along.y), 0.43F * std::abs(across.y)));
  return {middle, along * length, across};
}

/// Small leaves that fan out over the place of a large one, with the same area in all.
std::vector<Leaf> twigFor(const Leaf& large, int count, Random& random) {
  if (count == 1) return {large};
  const float length = glm::length(large.along);
  const Vec3 along = large.along / length;
  const Vec3 normal = glm::cross(along, large.across);
  std::vector<Leaf> leaves;
  for (int i = 0; i < count; ++i) {
    const Vec2 spot = headingOf(kGoldenAngle * static_cast<float>(i)) * 0.45F * std::sqrt(ratio(i, count));
    const Vec2 turn = headingOf(2 * spot.y + random.between(-0.4F, 0.4F));
    const Vec3 tipward = glm::normalize(along * turn.x + large.across * turn.y + normal * random.between(-0.4F, 0.4F));
    Leaf& leaf = leaves.emplace_back(Leaf{large.middle + (along * spot.x + large.across * spot.y) * length,
                                          tipward * length / std::sqrt(static_cast<float>(count)),
                                          glm::normalize(glm::cross(normal, tipward))});
    leaf.middle += normal * random.between(-0.1F, 0.1F);
    leaf.middle.y = std::max(leaf.middle.y, 0.6F * glm::length(leaf.along));
    leaf.color = large.color * (1 + 0.6F * spot.x) * random.between(0.85F, 1.15F);
  }
  return leaves;
}

/// Two triangles in one plane, of two shades so that the midrib shows.
void addBroadLeaf(MeshMaker& maker, const Leaf& leaf, float breadth) {
  const MeshMaker::Vertex stalk{leaf.middle - leaf.along * 0.5F, leaf.color * 0.55F};
  const MeshMaker::Vertex tip{leaf.middle + leaf.along * 0.5F, leaf.color * 1.25F};
  const Vec3 widest = leaf.middle - leaf.along * 0.1F;
  const Vec3 side = leaf.across * (glm::length(leaf.along) * breadth / 2);
  maker.addFace({stalk, {widest + side, leaf.color * 1.2F}, tip, {widest - side, leaf.color * 0.7F}}, kLeaves);
}

/// One triangle, dark where it leaves the bough and fresh at its tip.
void addSpray(MeshMaker& maker, const Leaf& leaf) {
  const Vec3 side = leaf.across * (glm::length(leaf.along) * 0.42F);
  const Vec3 root = leaf.middle - leaf.along * 0.45F;
  maker.addFace({{root - side, leaf.color * 0.45F},
                 {root + side, leaf.color * 0.6F},
                 {leaf.middle + leaf.along * 0.45F, leaf.color * Color(1.9F, 1.6F, 1.2F)}},
                kLeaves);
}

/// An egg of broad leaves, thickest near its surface.
struct Crown {
  float bottom = 0;
  float top = 0;
  float radius = 0;
  int leaves = kLeafTrianglesPerTree / 2;
  float shortestLeaf = 0.85F;
  Color color{1};
  int fineness = 1;
};

void addCrown(MeshMaker& maker, const Crown& crown, Random& random) {
  for (int i = 0; i < crown.leaves; ++i) {
    const float level = 0.5F * ratio(i, crown.leaves) * (1.5F + 0.5F * ratio(i, crown.leaves));
    const float bearing = kGoldenAngle * static_cast<float>(i);
    const float girth =
        std::sqrt(1 - std::pow(1.7F * level - 0.7F, 2.0F)) * (1 + 0.12F * std::sin(3 * bearing + 9 * level));
    const float outness = std::sqrt(random.between(0.12F, 1));
    const Vec3 middle =
        lifted(headingOf(bearing) * crown.radius * girth * outness, glm::mix(crown.bottom, crown.top, level));
    const float droop = random.between(0.75F, 1.55F) - 0.5F * level * level;
    const float length = random.between(crown.shortestLeaf, kLongestLeaf);
    Leaf leaf = hangingLeaf(middle, bearing, droop, length, random);
    leaf.color = crown.color * (0.45F + 0.55F * outness) * (0.85F + 0.35F * level);
    leaf.color *= Color{random.between(0.75F, 1.35F), random.between(0.85F, 1.15F), 1};
    for (const Leaf& small : twigFor(leaf, crown.fineness, random)) addBroadLeaf(maker, small, 0.76F);
  }
}

void addTrunk(MeshMaker& maker, float radius, float height, const Color& bark) {
  maker.addLathe({}, {{radius * 1.6F, 0}, {radius * 1.1F, 0.35F}}, 7, {glm::mix(bark, rgb(0x55703A), 0.6F)});
  maker.addLathe({}, {{radius * 1.1F, 0.35F}, {radius * 0.8F, height * 0.45F}, {0, height}}, 7, {bark});
}

/// The dark scars of a birch, which lie just proud of its bark.
void addScars(MeshMaker& maker, float trunkRadius, Random& random) {
  for (int i = 0; i < 14; ++i) {
    const float height = 0.55F + 0.2F * static_cast<float>(i);
    const Vec2 out = headingOf(kFullTurn * ratio(random.below(7), 7));
    const Frame side{out * trunkRadius * (1.17F - 0.082F * height), inwardOf(out), out};
    const float half = trunkRadius * 0.45F;
    maker.addPolygon({side.at(-half, height), side.at(half, height + 0.01F), side.at(0, height + 0.07F)},
                     {rgb(0x3A3632)});
  }
}

/// A bare stem that forks into a high crown.
void addStandard(MeshMaker& maker, const Crown& crown, float trunkRadius, const Color& bark, Random& random) {
  addTrunk(maker, trunkRadius, crown.top - 0.5F, bark);
  for (int i = 0; i < 4; ++i) {
    const Vec3 fork = kUp * (crown.bottom - 0.7F + 0.35F * static_cast<float>(i));
    const Vec2 spread = headingOf(kGoldenAngle * static_cast<float>(i)) * crown.radius * 0.6F;
    maker.addRod(fork, fork + lifted(spread, 2), Vec2(0.45F, 0.15F) * trunkRadius, 4, {bark});
  }
  addCrown(maker, crown, random);
}

}  // namespace

Plant growFir(Random& random, int fineness) {
  const float height = random.between(7.3F, 7.9F);
  const Color needles = pickColor(std::array{0x4A8050U, 0x447A58U, 0x528545U}, random);
  MeshMaker maker;
  addTrunk(maker, 0.16F, height, rgb(0x6A4B36));
  for (int i = 0; i < kLeafTrianglesPerTree; ++i) {
    const float level = 1 - std::pow(1 - ratio(i, kLeafTrianglesPerTree), 0.6F);
    const float tier = glm::fract(level * 9);
    const float outness = std::sqrt(random.between(0.1F, 1));
    const float bearing = kGoldenAngle * static_cast<float>(i);
    const float radius = 1.95F * std::pow(1 - level, 0.75F) * (1 - 0.3F * tier) * outness;
    const float droop = random.between(0.7F, 1.4F);
    Leaf spray =
        hangingLeaf(lifted(headingOf(bearing) * radius, level * height - 0.2F), bearing, droop, kLongestLeaf, random);
    spray.color = needles * (0.45F + 0.55F * outness) * random.between(0.8F, 1.2F);
    for (const Leaf& small : twigFor(spray, fineness, random)) addSpray(maker, small);
  }
  return finished("Fir", maker);
}

Plant growHornbeam(Random& random, int fineness) {
  const Color green = pickColor(std::array{0x6FA040U, 0x7FA63CU, 0x5F9A45U}, random);
  MeshMaker maker;
  addTrunk(maker, 0.13F, 6.5F, rgb(0x7A6F5E));
  addCrown(maker, {.bottom = -0.1F, .top = 7.2F, .radius = 1.55F, .color = green, .fineness = fineness}, random);
  return finished("Hornbeam", maker);
}

Plant growBeech(Random& random, int fineness) {
  const Color green = pickColor(std::array{0x76A83EU, 0x8AAE3CU}, random);
  MeshMaker maker;
  addStandard(maker, {.bottom = 3.3F, .top = 7.7F, .radius = 2, .color = green, .fineness = fineness}, 0.2F,
              rgb(0x86705A), random);
  return finished("Beech", maker);
}

Plant growBirch(Random& random, int fineness) {
  const Color green = pickColor(std::array{0xA9BE4AU, 0xC2B845U}, random);
  MeshMaker maker;
  addStandard(maker, {.bottom = 3.1F, .top = 7.8F, .radius = 1.7F, .color = green, .fineness = fineness}, 0.12F,
              rgb(0xF0ECE0), random);
  addScars(maker, 0.12F, random);
  return finished("Birch", maker);
}

Plant growHazel(Random& random, int fineness) {
  const Color green = pickColor(std::array{0x669C42U, 0x7AA847U, 0x548C45U}, random);
  MeshMaker maker;
  for (int i = 0; i < 3; ++i)
    maker.addRod({0, 0.03F, 0}, lifted(headingOf(kFullTurn * ratio(i, 3)) * 0.5F, 2.2F), {0.035F, 0.01F}, 3,
                 {rgb(0x6E5940)});
  addCrown(maker,
           {.bottom = 0,
            .top = 3,
            .radius = 0.8F,
            .leaves = 90,
            .shortestLeaf = 0.55F,
            .color = green,
            .fineness = fineness},
           random);
  return finished("Hazel", maker);
}

Plant growFern(Random& random) {
  constexpr int kFronds = 14;
  MeshMaker maker;
  for (int i = 0; i < kFronds; ++i) {
    const Vec2 outward = headingOf(kGoldenAngle * static_cast<float>(i));
    const Vec2 pitch = headingOf(0.45F + 0.85F * ratio(i, kFronds)) * random.between(0.5F, 0.7F);
    const Vec3 along = lifted(outward * pitch.x, pitch.y);
    addBroadLeaf(
        maker,
        {along / 2.0F + kUp * 0.01F, along, lifted(inwardOf(outward)), rgb(0x79B04A) * random.between(0.7F, 1.1F)},
        0.24F);
  }
  return finished("Fern", maker);
}

Plant growFlowers(Random& random) {
  const Color petals = pickColor(std::array{0xF5F2E6U, 0x8A7FE0U, 0xF2D24AU}, random);
  MeshMaker maker;
  for (int i = 0; i < 7; ++i) {
    const Vec2 outward = headingOf(kGoldenAngle * static_cast<float>(i));
    const Vec2 spot = outward * random.between(0.08F, 0.4F);
    const float height = random.between(0.18F, 0.38F);
    addBroadLeaf(maker, {lifted(spot, height / 2), kUp * height, lifted(outward), rgb(0x6FA545)}, 0.14F);
    maker.addLathe({spot}, {{0, height - 0.03F}, {0.04F, height}}, 5, {petals});
  }
  return finished("Flowers", maker);
}

}  // namespace sightline::demo
