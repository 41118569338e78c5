#include "core/demo/city/lots.h"

#include <algorithm>
#include <array>

namespace sightline::demo {
namespace {

constexpr float kUsualWidth = 8.8F;
constexpr float kNarrowest = 5.5F;

/// The party walls along one side of a block. The first and the last belong to corner houses.
std::vector<Segment> partyWalls(const Block& block, std::size_t side, Random& random) {
  const Segment back = edgeOf(block.yard, side);
  const auto wallAt = [&back](float along) {
    const Vec2 point = back.from + back.direction() * along;
    return Segment{point - back.inward() * kHouseDepth, point};
  };
  const float margin = 1.5F;
  const float room = back.length() - 2 * margin;
  if (room < kNarrowest) return {wallAt(back.length() / 2)};

  std::vector<float> ends{0};
  for (long i = std::max(1L, std::lround(room / kUsualWidth)); i > 0; --i)
    ends.push_back(ends.back() + random.between(0.75F, 1.3F));
  std::vector<Segment> walls;
  walls.reserve(ends.size());
  for (const float end : ends) walls.push_back(wallAt(margin + room * end / ends.back()));
  return walls;
}

bool isAmongTwoLongest(const Outline& outline, std::size_t side) {
  int longer = 0;
  for (std::size_t i = 0; i < outline.size(); ++i)
    if (edgeOf(outline, i).length() > edgeOf(outline, side).length()) ++longer;
  return longer < 2;
}

class Surveyor {
 public:
  Surveyor(const StreetPlan& plan, Random& random)
      : plan_(plan), random_(random), numbers_(plan.streets.size(), {1, 2}) {}

  void addBlock(std::size_t index, std::vector<Lot>& lots) {
    const Block& block = plan_.blocks[index];
    const std::size_t sides = block.cell.size();
    std::vector<std::vector<Segment>> walls;
    walls.reserve(sides);
    for (std::size_t side = 0; side < sides; ++side) walls.push_back(partyWalls(block, side, random_));
    for (std::size_t side = 0; side < sides; ++side) {
      const std::vector<Segment>& row = walls[side];
      const Segment mitre{block.frontage[side], block.yard[side]};
      lots.push_back(lotOn(index, side, {walls[(side + sides - 1) % sides].back(), mitre, row.front()}));
      for (std::size_t i = 1; i < row.size(); ++i) {
        lots.push_back(lotOn(index, side, {row[i - 1], row[i]}));
        lots.back().hasArchway = i == row.size() / 2 && isAmongTwoLongest(block.yard, side);
      }
    }
  }

 private:
  Lot lotOn(std::size_t index, std::size_t side, std::vector<Segment> sections) {
    const Block& block = plan_.blocks[index];
    const Street& street = plan_.streets[block.streets[side]];
    const Vec2 direction = edgeOf(block.cell, side).direction();
    int& number = numbers_[block.streets[side]].at(direction.x + direction.y > 0 ? 0 : 1);
    Lot lot{.address = street.name + ' ' + std::to_string(number),
            .sections = std::move(sections),
            .block = index,
            .onMainStreet = street.kind != StreetKind::Lane,
            .seed = random_.next()};
    number += 2;
    return lot;
  }

  const StreetPlan& plan_;
  Random& random_;
  std::vector<std::array<int, 2>> numbers_;  ///< the next odd and even house number in each street
};

}  // namespace

std::vector<Lot> divideIntoLots(const StreetPlan& plan, Random& random) {
  std::vector<Lot> lots;
  Surveyor surveyor(plan, random);
  for (std::size_t i = 0; i < plan.blocks.size(); ++i)
    if (plan.blocks[i].use == BlockUse::Houses) surveyor.addBlock(i, lots);
  return lots;
}

std::array<Vec2, 4> YardCrossing::path() const {
  const auto behind = [](const Lot* lot, float distance) {
    return lot->back().at(0.5F) - lot->back().inward() * distance;
  };
  return {behind(entrance, 0), behind(entrance, 3), behind(exit, 3), behind(exit, 0)};
}

std::vector<YardCrossing> yardCrossings(std::span<const Lot> lots) {
  std::vector<YardCrossing> crossings;
  const Lot* previous = nullptr;
  for (const Lot& lot : lots) {
    if (!lot.hasArchway) continue;
    if (previous != nullptr && previous->block == lot.block) crossings.push_back({previous, &lot});
    previous = &lot;
  }
  return crossings;
}

}  // namespace sightline::demo
