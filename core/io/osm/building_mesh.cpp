#include "core/io/osm/building_mesh.h"

#include <algorithm>

#include "core/demo/kit/painting.h"

namespace sightline::osm {
namespace {

using demo::Color;
using demo::lifted;

constexpr MaterialId kFacade{1};
constexpr float kBayWidth = 3;
constexpr float kPassageHeight = 3.5F;

constexpr auto kWallColors =
    std::to_array<std::uint32_t>({0xF0E4CC, 0xEAD2A8, 0xE8C4A4, 0xF2EDE2, 0xDDB79E, 0xE4D9B4, 0xD3D6D2, 0xE9CDBE});
constexpr auto kRoofColors = std::to_array<std::uint32_t>({0xB0705A, 0xA5664F, 0xBD8468, 0x8C8A88, 0x9C958A});

/// Paints one bay of one level.
Vec3 facadeAt(const Vec2& point) {
  const Vec2 offset = glm::abs(point - Vec2(0.5F, 0.55F));
  if (offset.x < 0.16F && offset.y < 0.23F)
    return offset.x < 0.012F ? Vec3(0.9F) : glm::mix(Vec3(0.16F, 0.22F, 0.3F), Vec3(0.45F, 0.6F, 0.78F), point.y);
  if (offset.x < 0.19F && offset.y < 0.26F) return Vec3(1);
  const bool isSillShadow = offset.x < 0.2F && point.y > 0.26F && point.y < 0.3F;
  return Vec3(isSillShadow ? 0.72F : 0.94F);
}

class Mason {
 public:
  explicit Mason(const Building& building) : building_(building), form_(building.form), random_(building.seed) {}

  Mesh build() {
    const Color roof = demo::pickColor(kRoofColors, random_);
    if (!addLevelFace(maker_, building_.footprint, form_.top, roof)) return {};
    // The ceiling of a passage spans the whole building, in which the rest of it cannot be seen.
    if (form_.bottom > 0) addLevelFace(maker_, building_.footprint, form_.bottom, color_);
    if (hasPassages()) addLevelFace(maker_, building_.footprint, lintel(), color_);
    for (const Ring& ring : building_.footprint)
      for (std::size_t i = 0; i < ring.size(); ++i) addWall(demo::edgeOf(ring, i));
    if (hasPassages())
      for (const Polygon& passage : building_.passages) addLining(passage);
    if (form_.isCanopy && form_.bottom > 0 && !form_.isPart) addPosts();
    return maker_.finish();
  }

 private:
  float lintel() const { return std::min(kPassageHeight, form_.top * 0.85F); }
  bool hasPassages() const { return !building_.passages.empty() && form_.bottom < lintel() && !form_.isCanopy; }

  /// What is left of a stretch of an edge by all passages but one.
  std::vector<Stretch> solidStretches(const Segment& edge, Stretch rest, const Polygon* spared = nullptr) const {
    std::vector<Stretch> gaps{{rest.to, rest.to}};
    for (const Polygon& passage : building_.passages)
      if (&passage != spared) std::ranges::copy(stretchesInside(passage, edge), std::back_inserter(gaps));
    std::ranges::sort(gaps, {}, &Stretch::from);
    std::vector<Stretch> solid;
    for (const Stretch& gap : gaps) {
      if (rest.from < std::min(gap.from, rest.to)) solid.push_back({rest.from, std::min(gap.from, rest.to)});
      rest.from = std::max(rest.from, gap.to);
    }
    return solid;
  }

  void addWall(const Segment& edge) {
    addFacade(edge, {}, hasPassages() ? lintel() : form_.bottom, form_.top);
    if (hasPassages())
      for (const Stretch& solid : solidStretches(edge, {})) addFacade(edge, solid, form_.bottom, lintel());
  }

  void addLining(const Polygon& passage) {
    for (std::size_t i = 0; i < passage[0].size(); ++i) {
      const Segment side = demo::edgeOf(passage[0], i);
      for (const Stretch& inside : stretchesInside(building_.footprint, side))
        for (const Stretch& solid : solidStretches(side, inside, &passage))
          addPlainWall({side.at(solid.from), side.at(solid.to)}, form_.bottom, lintel());
    }
  }

  void addPlainWall(const Segment& foot, float low, float high) {
    maker_.addPolygon({lifted(foot.from, low), lifted(foot.to, low), lifted(foot.to, high), lifted(foot.from, high)},
                      {color_ * 0.87F});  // as light as the wall in the texture
  }

  /// The numbers of the bays at the two ends of an edge. A whole number of them fits, unless there is an anchor.
  Vec2 baysAlong(const Segment& edge) const {
    if (!building_.anchor) return {0, std::floor(edge.length() / kBayWidth + 0.3F)};
    const auto bayAt = [&](const Vec2& end) { return glm::dot(end - *building_.anchor, edge.direction()) / kBayWidth; };
    return {bayAt(edge.from), bayAt(edge.to)};  // a bay is symmetric, so the edge's direction does not matter
  }

  void addFacade(const Segment& edge, const Stretch& stretch, float low, float high) {
    const Vec2 bays = baysAlong(edge);
    const float levels = std::floor(form_.top / kLevelHeight + 0.2F);
    if (bays.x == bays.y || levels == 0 || form_.isCanopy) {
      addPlainWall({edge.at(stretch.from), edge.at(stretch.to)}, low, high);
      return;
    }
    const float levelHeight = building_.anchor ? kLevelHeight : form_.top / levels;
    const auto corner = [&](float share, float height) {
      return demo::MeshMaker::Vertex{
          lifted(edge.at(share), height), color_, {glm::mix(bays.x, bays.y, share), -height / levelHeight}};
    };
    maker_.addFace(
        {corner(stretch.from, low), corner(stretch.to, low), corner(stretch.to, high), corner(stretch.from, high)},
        kFacade);
  }

  void addPosts() {
    constexpr float kLeastSpacing = 3;
    const Ring& ring = building_.footprint[0];
    const Vec2* previous = nullptr;
    for (const Vec2& corner : ring) {
      if (previous != nullptr && glm::distance(*previous, corner) < kLeastSpacing) continue;
      maker_.addRod(lifted(corner), lifted(corner, form_.bottom), Vec2(0.1F), 4, {color_ * 0.5F});
      previous = &corner;
    }
  }

  const Building& building_;
  const BuildingForm& form_;
  Random random_;
  Color color_ = demo::pickColor(kWallColors, random_);
  demo::MeshMaker maker_;
};

}  // namespace

void addMaterials(SceneDraft& draft) {
  draft.textures = {demo::paintImage(64, 64, facadeAt)};
  draft.materials = {{"Paint", Vec4(1)}, {"Facade", Vec4(1), TextureId{0}}};
}

Mesh buildBuilding(const Building& building) { return Mason(building).build(); }

}  // namespace sightline::osm
