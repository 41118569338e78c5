#include "core/demo/city/house.h"

#include <algorithm>

#include "core/demo/city/roofs.h"
#include "core/demo/city/walls.h"

namespace sightline::demo {
namespace {

constexpr float kGroundStorey = 4.1F;

constexpr auto kPlasters = std::to_array<std::uint32_t>({0xF0DDB0, 0xE9C06E, 0xE2A077, 0xF2EADA, 0xD98E78, 0xB9CBA8,
                                                         0xA9C1D1, 0xEBC5B5, 0xF3D78E, 0xB8674E, 0xDDD0B8, 0xE6B080});
constexpr auto kStones = std::to_array<std::uint32_t>({0xCFC4B0, 0xB8AE9F, 0xDCCFB4, 0xBF9F88});
constexpr auto kTiles = std::to_array<std::uint32_t>({0xC2623E, 0xB5533A, 0xCE7547, 0x9C4C38, 0xB96A48, 0x85564A});
constexpr auto kSlates = std::to_array<std::uint32_t>({0x68717F, 0x575E6B, 0x7A7F86});
constexpr auto kWoodwork = std::to_array<std::uint32_t>({0x4F7F62, 0x9A4038, 0x4B6F94, 0x86603F, 0x5E8C8C});
constexpr std::array kRoofShapes{RoofShape::Saddle,      RoofShape::Saddle,     RoofShape::Hip,
                                 RoofShape::Mansard,     RoofShape::PlainGable, RoofShape::BellGable,
                                 RoofShape::SteppedGable};

class HouseBuilder {
 public:
  explicit HouseBuilder(const Lot& lot) : lot_(lot), random_(lot.seed) {
    chooseRoof();
    base_ = random_.chance(0.55F) ? pickColor(kStones, random_) : roof_.wall * 0.8F;
  }

  Mesh build() && {
    addFloor();
    for (const Segment& side : {Segment{lot_.sections.front().to, lot_.sections.front().from}, lot_.sections.back()}) {
      addWall(maker_, lowerWall(side));
      addWall(maker_, upperWall(side));
    }
    for (std::size_t wing = 0; wing < lot_.wings(); ++wing) {
      addGroundStorey(wing);
      addUpperFront(lot_.front(wing));
      addBackWindows(upperWall(lot_.back(wing)), windowRows());
    }
    addRoof(maker_, lot_, roof_, random_);
    if (lot_.isCorner() && random_.chance(0.3F)) addTurret();
    return maker_.finish();
  }

 private:
  void chooseRoof() {
    const bool gableFits = !lot_.isCorner() && lot_.front().length() < 10.5F;
    roof_.shape = kRoofShapes.at(random_.below(gableFits ? kRoofShapes.size() : 4));
    roof_.eaves = kGroundStorey + storeyHeight_ * static_cast<float>(upperStoreys_) + 0.2F;
    roof_.rise = random_.between(4.6F, 6);
    const bool slated = random_.chance(roof_.shape == RoofShape::Mansard ? 0.7F : 0.08F);
    roof_.tiles = slated ? pickColor(kSlates, random_) : pickColor(kTiles, random_);
    roof_.wall = pickColor(kPlasters, random_);
    roof_.trim = rgb(0xF4EFE4);
  }

  Wall lowerWall(const Segment& base) const { return {base, {0, kGroundStorey}, base_}; }
  Wall upperWall(const Segment& base) const { return {base, {kGroundStorey, roof_.eaves}, roof_.wall}; }

  std::vector<Interval> windowRows() const {
    std::vector<Interval> rows;
    for (std::uint32_t i = 0; i < upperStoreys_; ++i) {
      const float floor = kGroundStorey + storeyHeight_ * static_cast<float>(i);
      rows.push_back({floor + 0.75F, floor + storeyHeight_ - 0.5F});
    }
    return rows;
  }

  Pane anyWindow() { return {random_.chance(0.4F) ? Picture::CurtainedWindow : Picture::Window}; }

  void addFloor() {
    for (std::size_t wing = 0; wing < lot_.wings(); ++wing)
      maker_.addPolygon({lifted(lot_.front(wing).from), lifted(lot_.front(wing).to), lifted(lot_.back(wing).from),
                         lifted(lot_.back(wing).to)},
                        {base_});
  }

  void addBackWindows(const Wall& wall, std::vector<Interval> rows) {
    addWall(maker_, wall,
            {.columns = evenColumns(wall.base, 2.9F, 1.15F), .rows = std::move(rows), .paneFor = [this](std::size_t) {
               return anyWindow();
             }});
  }

  void addGroundStorey(std::size_t wing) {
    const Segment front = lot_.front(wing);
    addLedge(maker_, Frame::on(front), {0, front.length()}, kGroundStorey + 0.12F, 0.16F, roof_.trim);
    if (lot_.hasArchway) {
      addArchway(maker_, lowerWall(front), lowerWall(lot_.back()), roof_.trim);
      return;
    }
    addBackWindows(lowerWall(lot_.back(wing)), {{1.2F, 3}});
    std::vector<Interval> columns = isShop_ ? evenColumns(front, 2.7F, 2.2F) : evenColumns(front, baySpacing_, 1.2F);
    const std::size_t door = random_.below(std::max<std::size_t>(columns.size(), 1));
    if (isShop_ && !columns.empty()) {
      columns[door] = {columns[door].middle() - 0.7F, columns[door].middle() + 0.7F};
      addShopFittings(front, columns);
    }
    const Pane window =
        isShop_ ? Pane{Picture::Shop, glm::mix(woodwork_, Color(1), 0.55F)} : Pane{Picture::PanelledWindow};
    addWall(maker_, lowerWall(front), {columns, {{kKerbHeight + 0.1F, 3}}, 0.25F, roof_.trim, [&](std::size_t column) {
                                         return column == door ? Pane{Picture::Door, woodwork_} : window;
                                       }});
  }

  /// A striped awning, or else a name board.
  void addShopFittings(const Segment& front, const std::vector<Interval>& columns) {
    const Frame frame = Frame::on(front);
    const Interval across{columns.front().low - 0.1F, columns.back().high + 0.1F};
    if (random_.chance(0.5F)) {
      maker_.addBox(frame, {across.low, 3.15F, -0.05F}, {across.high, 3.7F, 0.1F}, {woodwork_});
      return;
    }
    const int stripes = 2 * static_cast<int>((across.high - across.low) / 1.3F) + 1;
    for (int i = 0; i < stripes; ++i) {
      const Interval stripe{glm::mix(across.low, across.high, ratio(i, stripes)),
                            glm::mix(across.low, across.high, ratio(i + 1, stripes))};
      const Paint cloth{i % 2 == 0 ? woodwork_ * 1.3F : roof_.trim};
      const auto valance = rectangleOn(frame, stripe, {2.75F, 2.95F}, 1.1F);
      maker_.addPolygon(valance, cloth);
      maker_.addPolygon({valance[3], valance[2], frame.at(stripe.high, 3.6F), frame.at(stripe.low, 3.6F)}, cloth);
    }
  }

  void addUpperFront(const Segment& front) {
    const Openings windows{evenColumns(front, baySpacing_, 1.1F), windowRows(), 0.16F, roof_.trim,
                           [this](std::size_t) { return anyWindow(); }};
    addWall(maker_, upperWall(front), windows);
    const Frame frame = Frame::on(front);
    for (const Interval& row : windows.rows) {
      if (hasShutters_) addLedge(maker_, frame, {0, front.length()}, row.low, 0.09F, roof_.trim);
      for (const Interval& column : windows.columns) addWindowDressing(frame, column, row);
    }
  }

  void addFlowerBox(const Frame& frame, const Interval& column, float sill) {
    constexpr auto kBlossoms = std::to_array<std::uint32_t>({0xD9363E, 0xE86A9A, 0x5E9A3E});
    addLedge(maker_, frame, column, sill + 0.05F, 0.26F, rgb(0x4F7A38));
    maker_.addPrism(
        {frame.at(column.low + 0.08F, sill + 0.03F, 0.02F), frame.at(column.low + 0.08F, sill + 0.03F, 0.24F),
         frame.at(column.low + 0.08F, sill + 0.22F, 0.22F)},
        lifted(frame.along * (column.high - column.low - 0.16F)), {pickColor(kBlossoms, random_)});
  }

  void addWindowDressing(const Frame& frame, const Interval& column, const Interval& row) {
    const bool isFirstFloor = row.low < kGroundStorey + storeyHeight_;
    if (!hasShutters_) {
      if (isFirstFloor)
        addLedge(maker_, frame, {column.low - 0.2F, column.high + 0.2F}, row.high + 0.38F, 0.2F, roof_.trim);
      addLedge(maker_, frame, {column.low - 0.15F, column.high + 0.15F}, row.low, 0.15F, roof_.trim);
      return;
    }
    if (isFirstFloor && random_.chance(0.5F)) addFlowerBox(frame, column, row.low);
    for (const float start : {column.low - 0.5F, column.high})
      addPane(maker_, rectangleOn(frame, {start, start + 0.5F}, row, 0.06F), {Picture::Shutter, woodwork_});
  }

  /// An eight-sided bay that hangs on the corner and ends in a spire.
  void addTurret() {
    const Segment mitre = lot_.sections[1];
    const Frame frame{mitre.from + mitre.direction() * 0.5F, mitre.direction(), mitre.inward()};
    const float radius = 1.4F;
    const float top = roof_.eaves + 1.6F;
    maker_.addLathe(frame, {{0, 3.2F}, {radius, kGroundStorey + 0.3F}}, 8, {roof_.trim});
    maker_.addLathe(frame, {{radius, kGroundStorey + 0.3F}, {radius, top}, {radius + 0.3F, top + 0.2F}}, 8,
                    {roof_.wall});
    maker_.addLathe(frame, {{radius + 0.3F, top + 0.2F}, {0.7F, top + 1.8F}, {0, top + 5.5F}}, 8, {rgb(0x5E9C86)});
    for (int side = 3; side <= 5; ++side) {
      const Vec2 spoke = headingOf(kFullTurn * ratio(side, 8));
      const Vec2 out = frame.along * spoke.x + frame.out * spoke.y;
      for (const Interval& row : windowRows())
        addPane(maker_, rectangleOn({frame.origin, inwardOf(out), out}, {-0.42F, 0.42F}, row, radius + 0.04F),
                anyWindow());
    }
  }

  const Lot& lot_;
  Random random_;
  std::uint32_t upperStoreys_ = 2 + random_.below(lot_.onMainStreet ? 3 : 2);
  float storeyHeight_ = random_.between(2.85F, 3.2F);
  float baySpacing_ = random_.between(2.15F, 2.6F);
  bool isShop_ = random_.chance(lot_.onMainStreet ? 0.6F : 0.2F);
  bool hasShutters_ = random_.chance(0.45F);
  Color woodwork_ = pickColor(kWoodwork, random_);
  Color base_{1};  ///< of the ground storey
  Roof roof_;
  MeshMaker maker_;
};

}  // namespace

Mesh buildHouse(const Lot& lot) { return HouseBuilder(lot).build(); }

}  // namespace sightline::demo
