#include "core/demo/city/landmarks.h"

#include "core/demo/city/walls.h"

namespace sightline::demo {
namespace {

constexpr std::uint32_t kSandstone = 0xE3CFA8;
constexpr std::uint32_t kPaleStone = 0xF1E8D4;
constexpr std::uint32_t kVerdigris = 0x5FA38C;
constexpr std::uint32_t kRedTiles = 0xB9573A;

float towerWidthOf(const Church& church) { return church.length * 0.23F; }

Outline squareRound(const Frame& frame, float half) {
  const Frame turned{frame.origin, frame.along, inwardOf(frame.along)};
  return {turned.ground(-half, -half), turned.ground(half, -half), turned.ground(half, half),
          turned.ground(-half, half)};
}

Openings recesses(std::vector<Interval> columns, const Interval& row, Picture picture) {
  const Pane pane{picture, rgb(picture == Picture::Door ? 0x7A4A2E : kPaleStone)};
  return {std::move(columns), {row}, 0.4F, rgb(kPaleStone), [pane](std::size_t) { return pane; }};
}

/// The openings in one side of a tower: from the ground up a door, a tall window, a clock and the belfry.
Openings towerOpenings(int stage, const Segment& side, const Interval& height) {
  const float width = side.length();
  const auto central = [width](float share) {
    return std::vector<Interval>{{width * (1 - share) / 2, width * (1 + share) / 2}};
  };
  if (stage == 0) return recesses(central(0.32F), {0.3F, 0.55F * width}, Picture::Door);
  if (stage == 1) return recesses(central(0.3F), {height.low + 1.2F, height.high - 1.5F}, Picture::Lancet);
  if (stage == 2)
    return recesses(central(0.54F), {height.middle() - 0.27F * width, height.middle() + 0.27F * width}, Picture::Clock);
  return recesses(evenColumns(side, width * 0.3F, width * 0.2F), {height.low + 1.2F, height.high - 1.8F},
                  Picture::Lancet);
}

void addSteeple(MeshMaker& maker, const Frame& frame, Steeple steeple, float half, float foot) {
  const auto at = [=](float radius, float height) { return Vec2(radius * half, foot + height * half); };
  const Paint copper{rgb(kVerdigris)};
  if (steeple == Steeple::Spire) {
    maker.addLathe(frame, {at(0.98F, 0), at(0.66F, 0.6F), at(0.02F, 4.6F)}, 8, copper);
    for (const Vec2& corner : squareRound(frame, half * 0.88F)) {
      const Frame pinnacle{corner, frame.along, frame.out};
      maker.addLathe(pinnacle, {at(0.15F, 0), at(0.15F, 0.5F), at(0.2F, 0.55F)}, 8, {rgb(kPaleStone)});
      maker.addLathe(pinnacle, {at(0.2F, 0.55F), at(0, 1.5F)}, 8, copper);
    }
  } else {
    maker.addLathe(frame,
                   {at(1, 0), at(0.65F, 0.35F), at(0.92F, 0.7F), at(1, 1.1F), at(0.85F, 1.5F), at(0.4F, 1.9F),
                    at(0.25F, 2.2F), at(0.25F, 2.8F), at(0.42F, 3), at(0.36F, 3.3F), at(0.1F, 3.6F), at(0.02F, 4.6F)},
                   12, copper);
  }
  maker.addLathe(frame, {at(0, 4.5F), at(0.1F, 4.6F), at(0.1F, 4.68F), at(0.02F, 4.78F), at(0, 5.3F)}, 6,
                 {rgb(0xF0C24B)});
}

void addButtresses(MeshMaker& maker, const Segment& side, const std::vector<Interval>& windows, float height) {
  const Frame frame = Frame::on(side);
  for (std::size_t i = 1; i < windows.size(); ++i) {
    const float x = (windows[i - 1].high + windows[i].low) / 2 - 0.4F;
    maker.addPrism({frame.at(x, 0, -0.1F), frame.at(x, 0, 1.3F), frame.at(x, height * 0.7F, 1.1F),
                    frame.at(x, height * 0.92F, -0.1F)},
                   lifted(frame.along * 0.8F), {rgb(kPaleStone)});
  }
}

}  // namespace

Mesh buildNave(const Church& church) {
  const Frame frame{church.frame.origin, church.frame.along, inwardOf(church.frame.along)};
  const float half = church.length * 0.19F;
  const float west = towerWidthOf(church) * 0.8F - church.length / 2;
  const float east = church.length / 2;
  const float choir = east - half * 0.7F;
  const float eaves = church.length * 0.38F;
  const Outline plan{frame.ground(west, -half),        frame.ground(choir, -half), frame.ground(east, -half * 0.45F),
                     frame.ground(east, half * 0.45F), frame.ground(choir, half),  frame.ground(west, half)};
  const Vec3 westPeak = frame.at(west, eaves + half * 1.5F);
  const Vec3 eastPeak = frame.at(choir - 1, westPeak.y);

  MeshMaker maker;
  maker.addPolygon(lifted(plan, 0), {rgb(kSandstone)});
  for (std::size_t i = 0; i < plan.size(); ++i) {
    const Segment side = edgeOf(plan, i);
    const bool isWestFront = i + 1 == plan.size();
    const std::vector<Interval> windows = isWestFront ? std::vector<Interval>{} : evenColumns(side, 4.2F, 2.1F);
    addWall(maker, {side, {0, eaves}, rgb(kSandstone)}, recesses(windows, {3.5F, eaves - 2}, Picture::Lancet));
    addButtresses(maker, side, windows, eaves);
    addLedge(maker, Frame::on(side), {0, side.length()}, eaves, 0.45F, rgb(kPaleStone));
    std::vector<Vec3> slope{lifted(side.from, eaves), lifted(side.to, eaves)};
    if (i == 4 || isWestFront) slope.push_back(westPeak);
    if (!isWestFront) slope.push_back(eastPeak);
    if (i == 0) slope.push_back(westPeak);
    maker.addPolygon(slope, isWestFront ? Paint{rgb(kSandstone)} : tiles(rgb(kRedTiles)));
  }
  return maker.finish();
}

Mesh buildChurchTower(const Church& church) {
  constexpr int kStages = 4;
  const float half = towerWidthOf(church) / 2;
  const float stageHeight = 2 * half;
  const Frame frame{church.frame.ground(half - church.length / 2, 0), church.frame.along, church.frame.out};
  const Outline plan = squareRound(frame, half);
  const float top = stageHeight * kStages;

  MeshMaker maker;
  for (const float level : {0.0F, top}) maker.addPolygon(lifted(plan, level), {rgb(kSandstone)});
  for (int stage = 0; stage < kStages; ++stage) {
    const Interval height{top * ratio(stage, kStages), top * ratio(stage + 1, kStages)};
    for (std::size_t i = 0; i < plan.size(); ++i)
      addWall(maker, {edgeOf(plan, i), height, rgb(kSandstone)}, towerOpenings(stage, edgeOf(plan, i), height));
    maker.addLathe(frame,
                   {{half, height.high - 0.7F},
                    {half + 0.55F, height.high - 0.2F},
                    {half + 0.55F, height.high},
                    {half - 0.1F, height.high + 0.3F}},
                   4, {rgb(kPaleStone)});
  }
  for (const Vec2& corner : squareRound(frame, half - 0.3F))
    maker.addLathe({corner, frame.along, frame.out},
                   {{0.8F, 0}, {0.8F, stageHeight * 0.8F}, {0.55F, stageHeight * 0.9F}, {0.55F, top - 0.1F}}, 4,
                   {rgb(0xC9A47E)});
  addSteeple(maker, frame, church.steeple, half, top);
  return maker.finish();
}

Mesh buildRampart(const Segment& line) {
  const Frame frame = Frame::on(line);
  const Paint masonry = stones(rgb(0xC2B298), 0.9F);
  const float height = 7;
  MeshMaker maker;
  maker.addBox(frame, {0, 0, 0}, {line.length(), height, 2}, masonry);
  for (const Interval& merlon : evenColumns(line, 3.4F, 1.9F))
    maker.addBox(frame, {merlon.low, height - 0.1F, 1.3F}, {merlon.high, height + 1.1F, 1.95F}, masonry);
  const Frame tower{frame.ground(line.length() / 2, 4.1F), frame.along, frame.out};
  maker.addLathe(tower, {{0, 0}, {4, 0}, {3.8F, 15}, {4.4F, 16}, {4.4F, 18.5F}, {4.9F, 18.6F}}, 12, masonry);
  maker.addLathe(tower, {{4.9F, 18.6F}, {0, 27}}, 12, tiles(rgb(kRedTiles)));
  return maker.finish();
}

}  // namespace sightline::demo
