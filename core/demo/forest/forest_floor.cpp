#include "core/demo/forest/forest_floor.h"

#include "core/demo/kit/mesh_maker.h"
#include "core/demo/kit/placing.h"

namespace sightline::demo {
namespace {

constexpr int kTileSize = 6;
/// Tiles by a trail are made of squares this many to a side, so that their vertex colours can draw it.
constexpr int kFineSquares = 8;
constexpr std::uint32_t kDeepMoss = 0x3D4F28;

MeshMaker::Vertex soilAt(const Vec2& point, const Trails& trails) {
  Random random(static_cast<std::uint64_t>(std::lround(point.x * 4) * 7919 + std::lround(point.y * 4)));
  const float distance = trails.distanceFrom(point) + random.between(-0.25F, 0.25F);
  const Color moss = glm::mix(rgb(0x5E8238), rgb(kDeepMoss), glm::smoothstep(0.0F, 2.5F, distance));
  const Color soil = glm::mix(rgb(0xA88A60), moss, glm::smoothstep(-0.6F, 0.1F, distance));
  return {lifted(point), soil * random.between(0.85F, 1.1F)};
}

Mesh buildTile(const Vec2& corner, const Trails& trails) {
  const int squares = trails.distanceFrom(corner + kTileSize / 2.0F) < kTileSize ? kFineSquares : 1;
  const auto at = [&](int x, int z) { return soilAt(corner + Vec2(x, z) * ratio(kTileSize, squares), trails); };
  MeshMaker maker;
  for (int x = 0; x < squares; ++x)
    for (int z = 0; z < squares; ++z) maker.addFace({at(x, z), at(x + 1, z), at(x + 1, z + 1), at(x, z + 1)});
  return maker.finish();
}

}  // namespace

void addForestFloor(SceneDraft& draft, const Trails& trails, float halfSize) {
  const int tiles = static_cast<int>(std::ceil(halfSize / kTileSize));
  for (int x = -tiles; x < tiles; ++x)
    for (int z = -tiles; z < tiles; ++z)
      addObject(draft, "Forest floor", buildTile(Vec2(x * kTileSize, z * kTileSize), trails));
}

void addOuterFloor(SceneDraft& draft, float halfSize) {
  constexpr float kSide = Trails::kHalfSize;
  MeshMaker maker;
  maker.addPolygon({{0, 0, 0}, {kSide, 0, 0}, {kSide, 0, kSide}, {0, 0, kSide}}, {rgb(kDeepMoss)});
  const MeshId tile = addMesh(draft, maker.finish());
  const int tiles = static_cast<int>(std::ceil(halfSize / kSide));
  for (int x = -tiles; x < tiles; ++x)
    for (int z = -tiles; z < tiles; ++z)
      if (std::min(x, z) < -1 || std::max(x, z) > 0)
        draft.instances.push_back({"Forest floor", tile, standingAt(lifted(Vec2(x, z) * kSide), {1, 0})});
}

}  // namespace sightline::demo
