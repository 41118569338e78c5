#include "core/demo/city/props.h"

namespace sightline::demo {
namespace {

constexpr std::uint32_t kIron = 0x2F3A38;
constexpr std::uint32_t kTimber = 0x94693F;

/// A lumpy ball of foliage, darker below.
void addClump(MeshMaker& maker, const Vec3& middle, float radius, const Color& color, Random& random) {
  constexpr std::size_t kSides = 6;
  const auto vertexAt = [&](float turn, float latitude) {
    const Vec3 spoke = lifted(headingOf(turn) * std::cos(latitude), std::sin(latitude));
    return MeshMaker::Vertex{middle + spoke * radius * random.between(0.85F, 1.15F), color * (0.85F + 0.35F * spoke.y)};
  };
  std::array<std::vector<MeshMaker::Vertex>, 3> rings;
  for (std::size_t ring = 0; ring < rings.size(); ++ring)
    for (std::size_t i = 0; i < kSides; ++i)
      rings.at(ring).push_back(vertexAt(kPi * ratio(2 * i + ring, kSides), 0.75F * (static_cast<float>(ring) - 1)));
  const MeshMaker::Vertex bottom = vertexAt(0, -kPi / 2);
  const MeshMaker::Vertex top = vertexAt(0, kPi / 2);
  for (std::size_t i = 0; i < kSides; ++i) {
    const std::size_t next = (i + 1) % kSides;
    maker.addFace({bottom, rings[0][i], rings[0][next]});
    for (std::size_t ring = 1; ring < rings.size(); ++ring)
      maker.addFace({rings.at(ring - 1)[next], rings.at(ring - 1)[i], rings.at(ring)[i], rings.at(ring)[next]});
    maker.addFace({top, rings[2][next], rings[2][i]});
  }
}

}  // namespace

Mesh buildStreetTree(Random& random) {
  constexpr auto kGreens = std::to_array<std::uint32_t>({0x6F9E3F, 0x7FA845, 0x5E9140});
  constexpr int kBoughs = 5;
  const Paint bark{rgb(0x6B5540)};
  const Vec3 fork(0, 2.7F, 0);
  MeshMaker maker;
  maker.addLathe({}, {{0.26F, 0}, {0.17F, 0.4F}, {0.13F, fork.y}, {0.05F, 5.5F}}, 6, bark);
  addClump(maker, {0, 6, 0}, 1.55F, pickColor(kGreens, random), random);
  for (int i = 0; i < kBoughs; ++i) {
    const Vec3 tip = lifted(headingOf(kFullTurn * ratio(i, kBoughs)) * 1.25F, random.between(4.2F, 5.3F));
    maker.addRod(fork, tip, {0.08F, 0.04F}, 3, bark);
    addClump(maker, tip, 1.2F, pickColor(kGreens, random), random);
  }
  return maker.finish();
}

Mesh buildLamp() {
  const Paint iron{rgb(kIron)};
  MeshMaker maker;
  maker.addLathe({}, {{0.11F, 0}, {0.09F, 0.8F}, {0.045F, 1}, {0.035F, 3.3F}, {0.12F, 3.45F}}, 5, iron);
  maker.addLathe({}, {{0.1F, 3.43F}, {0.19F, 3.9F}}, 4, {rgb(0xFFF2C4)});
  maker.addLathe({}, {{0, 3.9F}, {0.25F, 3.9F}, {0, 4.2F}}, 4, iron);
  return maker.finish();
}

Mesh buildFountain() {
  const Paint stone{rgb(0xD6CCB8)};
  const Paint water{rgb(0x6FAFC4)};
  MeshMaker maker;
  maker.addLathe({},
                 {{3.7F, 0}, {3.7F, 0.15F}, {3.2F, 0.15F}, {3.2F, 0.65F}, {3.35F, 0.8F}, {2.9F, 0.8F}, {2.9F, 0.5F}}, 8,
                 stone);
  maker.addLathe({}, {{2.95F, 0.6F}, {0, 0.6F}}, 8, water);
  maker.addLathe({},
                 {{0.7F, 0.5F},
                  {0.35F, 1.2F},
                  {0.4F, 1.8F},
                  {1.4F, 2.2F},
                  {1.45F, 2.35F},
                  {0.25F, 2.3F},
                  {0.18F, 3.2F},
                  {0.75F, 3.55F},
                  {0.1F, 3.6F}},
                 10, stone);
  maker.addLathe({}, {{0.1F, 3.6F}, {0.28F, 4}, {0.08F, 4.4F}, {0, 5}}, 8, {rgb(0xE0B245)});
  for (int i = 0; i < 8; ++i) {
    const Vec2 spoke = headingOf(kFullTurn * ratio(i, 8));
    const Paint spray{rgb(0xD5ECF4)};
    maker.addRod(lifted(spoke * 1.4F, 2.3F), lifted(spoke * 1.85F, 1.8F), {0.03F, 0.035F}, 3, spray);
    maker.addRod(lifted(spoke * 1.85F, 1.8F), lifted(spoke * 2.15F, 0.55F), {0.035F, 0.05F}, 3, spray);
  }
  return maker.finish();
}

Mesh buildBench() {
  MeshMaker maker;
  maker.addBox({}, {-0.22F, 0.42F, -0.9F}, {0.25F, 0.47F, 0.9F}, {rgb(kTimber)});
  maker.addBox({}, {-0.27F, 0.58F, -0.9F}, {-0.22F, 0.88F, 0.9F}, {rgb(kTimber)});
  for (const float z : {-0.75F, 0.7F}) {
    maker.addBox({}, {-0.32F, 0, z}, {-0.26F, 0.85F, z + 0.05F}, {rgb(kIron)});
    maker.addBox({}, {0.14F, 0, z}, {0.2F, 0.43F, z + 0.05F}, {rgb(kIron)});
  }
  return maker.finish();
}

Mesh buildStall(const Color& cloth) {
  constexpr auto kProduce = std::to_array<std::uint32_t>({0xD8452F, 0xF0A030, 0x7DAE3C, 0xEBD24E});
  constexpr int kStripes = 9;
  MeshMaker maker;
  maker.addBox({}, {0, 0, -1.4F}, {0.9F, 0.85F, 1.4F}, {rgb(kTimber)});
  for (std::size_t i = 0; i < kProduce.size(); ++i) {
    const Frame heap{{0.45F, 2.7F * ratio(i, kProduce.size()) - 1}};
    maker.addLathe(heap, {{0.3F, 0.85F}, {0.22F, 1.02F}, {0, 1.12F}}, 6, {rgb(kProduce.at(i))});
  }
  for (const Vec2& foot : {Vec2(-1, -1.5F), Vec2(-1, 1.5F), Vec2(1, -1.5F), Vec2(1, 1.5F)})
    maker.addRod(lifted(foot), lifted(foot, 2.4F), {0.04F, 0.04F}, 4, {rgb(kTimber)});
  for (int i = 0; i < kStripes; ++i) {
    const float near = 3.3F * (ratio(i, kStripes) - 0.5F);
    const float far = 3.3F * (ratio(i + 1, kStripes) - 0.5F);
    const Paint stripe{i % 2 == 0 ? cloth : rgb(0xF5F0E4)};
    for (const float x : {-1.3F, 1.3F}) {
      maker.addPolygon({{0, 2.95F, near}, {0, 2.95F, far}, {x, 2.25F, far}, {x, 2.25F, near}}, stripe);
      maker.addPolygon({{x, 2.25F, near}, {x, 2.25F, far}, {x, 2.02F, (near + far) / 2}}, stripe);
    }
  }
  return maker.finish();
}

}  // namespace sightline::demo
