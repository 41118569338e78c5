#include "core/demo/city/roofs.h"

#include <ranges>

#include "core/demo/city/walls.h"

namespace sightline::demo {
namespace {

constexpr float kOverhang = 0.45F;
constexpr float kCorniceHeight = 0.35F;
constexpr float kMansardKneeHeight = 3.1F;

/// From the top of the front wall over the ridge to the top of the back wall.
std::vector<Vec3> raftersOver(const Segment& section, const Roof& roof) {
  std::vector<Vec2> slope{{-kOverhang, kCorniceHeight}};
  if (roof.shape == RoofShape::Mansard) slope.emplace_back(1.0F, kMansardKneeHeight);
  std::vector<Vec3> rafters{lifted(section.from, roof.eaves)};
  for (const Vec2& point : slope) rafters.push_back(lifted(section.at(point.x / kHouseDepth), roof.eaves + point.y));
  rafters.push_back(lifted(section.at(0.5F), roof.eaves + roof.rise));
  for (const Vec2& point : std::views::reverse(slope))
    rafters.push_back(lifted(section.at(1 - point.x / kHouseDepth), roof.eaves + point.y));
  rafters.push_back(lifted(section.to, roof.eaves));
  return rafters;
}

void addRoofEnd(MeshMaker& maker, std::vector<Vec3> rafters, const Roof& roof) {
  const auto ridge = rafters.begin() + std::ssize(rafters) / 2;
  maker.addPolygon({ridge[-1], ridge[0], ridge[1]},
                   roof.shape == RoofShape::Hip ? tiles(roof.tiles) : Paint{roof.wall});
  rafters.erase(ridge);
  maker.addPolygon(rafters, {roof.wall});
}

void addDormer(MeshMaker& maker, const Frame& frame, const Interval& across, const Roof& roof) {
  const float out = roof.shape == RoofShape::Mansard ? 0.05F : -0.45F;
  const Interval height{roof.eaves + 1, roof.eaves + 2.25F};
  const float depth = roof.shape == RoofShape::Mansard ? 1.1F : 3.4F;
  const auto front = rectangleOn(frame, across, height, out);
  const auto back = rectangleOn(frame, across, height, -depth);
  addPane(maker, front, {Picture::Window});
  maker.addPolygon({front[0], front[3], back[3], back[0]}, {roof.wall});
  maker.addPolygon({front[1], front[2], back[2], back[1]}, {roof.wall});
  const Vec3 peak = frame.at(across.middle(), height.high + 0.5F, out);
  maker.addPolygon({front[2], front[3], peak}, {roof.trim});
  for (const float side : {across.low - 0.15F, across.high + 0.15F})
    maker.addPolygon({frame.at(across.middle(), peak.y, out + 0.2F), frame.at(across.middle(), peak.y, -depth),
                      frame.at(side, height.high - 0.12F, -depth), frame.at(side, height.high - 0.12F, out + 0.2F)},
                     tiles(roof.tiles));
}

/// A roof whose ridge follows the street, round the corner if there is one.
void addLengthwiseRoof(MeshMaker& maker, const Lot& lot, const Roof& roof) {
  std::vector<std::vector<Vec3>> rafters;
  rafters.reserve(lot.sections.size());
  for (const Segment& section : lot.sections) rafters.push_back(raftersOver(section, roof));
  const std::size_t count = rafters[0].size();
  if (roof.shape == RoofShape::Hip) {
    const Segment first = lot.front();
    const Segment last = lot.front(lot.wings() - 1);
    rafters.front()[count / 2] += lifted((first.to - first.from) * 0.3F);
    rafters.back()[count / 2] -= lifted((last.to - last.from) * 0.3F);
  }
  for (std::size_t wing = 0; wing < lot.wings(); ++wing)
    for (std::size_t i = 1; i < count; ++i)
      maker.addPolygon({rafters[wing][i - 1], rafters[wing][i], rafters[wing + 1][i], rafters[wing + 1][i - 1]},
                       i == 1 || i + 1 == count ? Paint{roof.trim} : tiles(roof.tiles));
  addRoofEnd(maker, rafters.front(), roof);
  addRoofEnd(maker, rafters.back(), roof);
}

void addDormers(MeshMaker& maker, const Lot& lot, const Roof& roof) {
  for (std::size_t wing = 0; wing < lot.wings(); ++wing) {
    const Segment front = lot.front(wing);
    const float margin = roof.shape == RoofShape::Hip || lot.isCorner() ? 2.6F : 0;
    for (const Interval& column : evenColumns(front, roof.shape == RoofShape::Mansard ? 2.6F : 3.6F, 1.1F))
      if (column.low > margin && column.high < front.length() - margin)
        addDormer(maker, Frame::on(front), column, roof);
  }
}

/// One half of a gable's outline from its foot to its peak, in shares of half its width and of the roof's rise.
std::vector<Vec2> gableProfile(RoofShape shape) {
  if (shape == RoofShape::BellGable)
    return {{1, 0}, {1, 0.14F}, {0.8F, 0.27F}, {0.62F, 0.48F}, {0.5F, 0.85F}, {0.42F, 1.02F}, {0.2F, 1.13F}};
  std::vector<Vec2> steps;
  for (int i = 0; i < 5; ++i)
    for (const int level : {i, i + 1}) steps.emplace_back(1 - ratio(i, 4.6F), ratio(level, 4.5F));
  return steps;
}

void addShowGable(MeshMaker& maker, const Segment& front, const Roof& roof) {
  const Frame frame = Frame::on(front);
  const float half = front.length() / 2;
  const auto pointAt = [&](float x, float y) { return frame.at(half + x * half, roof.eaves + y * roof.rise, 0.1F); };
  const std::vector<Vec2> profile = gableProfile(roof.shape);
  std::vector<Vec3> outline{pointAt(0, 0)};
  for (const Vec2& point : profile) outline.push_back(pointAt(point.x, point.y));
  for (const Vec2& point : std::views::reverse(profile)) outline.push_back(pointAt(-point.x, point.y));
  std::vector<Vec3> behind = outline;
  for (Vec3& point : behind) point -= lifted(frame.out * 0.45F);
  maker.addPolygon(outline, {roof.wall});
  maker.addBand(outline, behind, {roof.trim});
  maker.addPolygon(behind, {roof.wall});
}

/// The eaves that project over a plain gable.
void addVerges(MeshMaker& maker, const Segment& front, const Vec3& peak, const Roof& roof) {
  const Vec3 out = lifted(-front.inward() * kOverhang);
  const Vec3 board(0, 0.3F, 0);
  for (const Vec3& foot : {lifted(front.from, roof.eaves), lifted(front.to, roof.eaves)}) {
    maker.addPolygon({foot, peak, peak + out, foot + out}, tiles(roof.tiles));
    maker.addPolygon({foot + out, peak + out, peak + out - board, foot + out - board}, {roof.trim});
  }
}

/// A roof whose ridge runs from the street to the yard.
void addGabledRoof(MeshMaker& maker, const Lot& lot, const Roof& roof) {
  const Segment front = lot.front();
  const Vec3 frontPeak = lifted(front.at(0.5F), roof.eaves + roof.rise);
  const Vec3 backPeak = lifted(lot.back().at(0.5F), roof.eaves + roof.rise);
  for (const Segment& side : lot.sections)
    maker.addPolygon({lifted(side.from, roof.eaves), lifted(side.to, roof.eaves), backPeak, frontPeak},
                     tiles(roof.tiles));
  maker.addPolygon({lifted(front.from, roof.eaves), lifted(front.to, roof.eaves), frontPeak}, {roof.wall});
  maker.addPolygon({lifted(lot.back().from, roof.eaves), lifted(lot.back().to, roof.eaves), backPeak}, {roof.wall});
  if (roof.shape == RoofShape::PlainGable)
    addVerges(maker, front, frontPeak, roof);
  else
    addShowGable(maker, front, roof);

  const Frame frame = Frame::on(front);
  const Interval across{front.length() / 2 - 0.55F, front.length() / 2 + 0.55F};
  const Interval height{roof.eaves + 0.8F, roof.eaves + 2.3F};
  const auto window = rectangleOn(frame, across, height, 0.18F);
  addPane(maker, window, {Picture::Window});
  maker.addBand(window, rectangleOn(frame, across, height, 0), {roof.trim});
}

void addChimney(MeshMaker& maker, const Lot& lot, const Roof& roof, Random& random) {
  const Frame frame = Frame::on(lot.front());
  const float x = lot.front().length() * (lot.isCorner() ? 0.2F : random.between(0.25F, 0.7F));
  const float z = -random.between(3.5F, 7);
  const float top = roof.eaves + roof.rise + random.between(0.3F, 1);
  const Color brick = rgb(random.chance(0.6F) ? 0x9A5B45 : 0xC9BFAE);
  maker.addBox(frame, {x - 0.3F, roof.eaves, z - 0.5F}, {x + 0.3F, top, z + 0.5F}, {brick});
  maker.addBox(frame, {x - 0.4F, top - 0.3F, z - 0.6F}, {x + 0.4F, top - 0.12F, z + 0.6F}, {brick * 0.6F});
}

}  // namespace

void addRoof(MeshMaker& maker, const Lot& lot, const Roof& roof, Random& random) {
  if (roof.shape >= RoofShape::PlainGable) {
    addGabledRoof(maker, lot, roof);
  } else {
    addLengthwiseRoof(maker, lot, roof);
    if (roof.shape == RoofShape::Mansard || random.chance(0.75F)) addDormers(maker, lot, roof);
  }
  addChimney(maker, lot, roof, random);
}

}  // namespace sightline::demo
