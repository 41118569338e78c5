#include "core/io/osm/landscape.h"

#include <fmt/core.h>

#include "core/demo/city/props.h"
#include "core/demo/kit/placing.h"
#include "core/scene/mesh_editing.h"

namespace sightline::osm {
namespace {

using demo::lifted;
using demo::MeshMaker;
using demo::rgb;

constexpr float kPavementWidth = 1.8F;
/// A street is divided at its nodes into objects about this long, so that they can be culled.
constexpr float kRunLength = 120;

/// Each surfacing has one height and one colour, so overlapping streets cannot flicker.
float heightOf(Surfacing surfacing) { return 0.02F * (1 + static_cast<float>(surfacing)); }

demo::Color colorOf(Surfacing surfacing) {
  constexpr auto kColors = std::to_array<std::uint32_t>({0xB3A184, 0xBDB7AC, 0x6B6C70});
  return rgb(kColors.at(static_cast<std::size_t>(surfacing)));
}

/// A band of one surfacing along a street.
class Ribbon {
 public:
  Ribbon(const Line& line, float width, Surfacing surfacing)
      : border_(lifted(stripAlong(line, width, 0), heightOf(surfacing))), paint_{colorOf(surfacing)} {}

  /// Covers the line from one of its points to a later one.
  void addRun(MeshMaker& maker, std::size_t first, std::size_t last) const {
    if (first == 0) addCap(maker, left(0), right(0));
    for (std::size_t i = first; i < last; ++i) maker.addPolygon({left(i), left(i + 1), right(i + 1), right(i)}, paint_);
    if (2 * (last + 1) == border_.size()) addCap(maker, right(last), left(last));
  }

 private:
  const Vec3& left(std::size_t point) const { return border_[point]; }
  const Vec3& right(std::size_t point) const { return border_[border_.size() - 1 - point]; }

  /// Fills the wedge that opens where one street goes on as another, at an angle.
  void addCap(MeshMaker& maker, const Vec3& from, const Vec3& to) const {
    const Vec3 across = to - from;
    const Vec3 out = Vec3(across.z, 0, -across.x) * 0.43F;
    maker.addPolygon({from, from + across * 0.25F + out, to - across * 0.25F + out, to}, paint_);
  }

  std::vector<Vec3> border_;
  demo::Paint paint_;
};

void addStreet(SceneDraft& draft, const Street& street) {
  std::vector<Ribbon> ribbons{{street.line, street.form.width, street.form.surfacing}};
  if (street.form.hasPavements)
    ribbons.emplace_back(street.line, street.form.width + 2 * kPavementWidth, Surfacing::Paving);
  for (std::size_t first = 0, last = 1; last < street.line.size(); ++last) {
    if (last + 1 < street.line.size() && glm::distance(street.line[first], street.line[last + 1]) < kRunLength)
      continue;
    MeshMaker maker;
    for (const Ribbon& ribbon : ribbons) ribbon.addRun(maker, first, last);
    demo::addObject(draft, street.name, maker.finish());
    first = last;
  }
}

Mesh buildConifer() {
  MeshMaker maker;
  maker.addLathe({}, {{0.22F, 0}, {0.14F, 2.4F}}, 5, {rgb(0x6B5540)});
  maker.addLathe({}, {{0, 2.4F}, {1.8F, 2.2F}, {0.8F, 4.4F}, {1.35F, 4.3F}, {0.5F, 6.3F}, {0.9F, 6.2F}, {0, 9}}, 7,
                 {rgb(0x44743F)});
  return maker.finish();
}

}  // namespace

void addStreets(SceneDraft& draft, const Town& town) {
  for (const Street& street : town.streets) addStreet(draft, street);
  for (const Square& square : town.squares) {
    MeshMaker maker;
    if (addLevelFace(maker, square.polygon, heightOf(square.surfacing), colorOf(square.surfacing)))
      demo::addObject(draft, square.name, maker.finish());
  }
}

void addTrees(SceneDraft& draft, std::span<const Tree> trees) {
  Random shapes(1);
  const std::array<MeshId, 3> models{demo::addMesh(draft, demo::buildStreetTree(shapes)),
                                     demo::addMesh(draft, demo::buildStreetTree(shapes)),
                                     demo::addMesh(draft, buildConifer())};
  for (const Tree& tree : trees) {
    Random random(tree.seed);
    const MeshId model = models.at(tree.form.isConifer ? 2 : random.below(2));
    const float height = tree.form.height.value_or(random.between(7, 10));
    const float scale = height / sightline::boundsOf(draft.meshes[indexOf(model)]).max.y;
    const Vec2 heading = glm::normalize(Vec2{random.between(-1, 1), random.between(0.1F, 1)});
    draft.instances.push_back(
        {.name = tree.name, .mesh = model, .transform = demo::standingAt(lifted(tree.foot), heading, scale)});
  }
}

void addGround(SceneDraft& draft, const Town& town) {
  constexpr float kMargin = 50;
  constexpr float kLeastTile = 100;
  constexpr float kMostTilesAcross = 64;
  const std::vector<Box> meshBounds = sightline::boundsOf(draft.meshes);
  Box bounds;
  for (const Instance& instance : draft.instances)
    bounds.add(meshBounds[indexOf(instance.mesh)].transformed(Transform(instance.transform)));
  const Vec2 low = glm::floor(demo::flattened(bounds.min) - kMargin);
  const Vec2 size = demo::flattened(bounds.max) + kMargin - low;
  const glm::ivec2 tiles(glm::min(glm::ceil(size / kLeastTile), kMostTilesAcross));
  const auto corner = [&](int x, int z) { return lifted(low + glm::ceil(size / Vec2(tiles)) * Vec2(x, z)); };

  MeshMaker maker;
  const demo::Paint paint{rgb(0x98A57C)};
  for (int z = 0; z < tiles.y; ++z)
    for (int x = 0; x < tiles.x; ++x)
      maker.addPolygon({corner(x, z), corner(x + 1, z), corner(x + 1, z + 1), corner(x, z + 1)}, paint);
  demo::addObject(draft, fmt::format("Ground, origin {:.7f},{:.7f}", town.origin.x, town.origin.y), maker.finish());
}

}  // namespace sightline::osm
