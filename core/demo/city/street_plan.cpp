#include "core/demo/city/street_plan.h"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <string_view>
#include <utility>

namespace sightline::demo {
namespace {

constexpr float kDistrictSide = 80;
constexpr float kTownRadius = 510;
constexpr float kMeadowRadius = 660;
constexpr float kSquareSpacing = 200;
constexpr float kLargestBlock = 7400;  ///< square metres

constexpr auto kNames = std::to_array<std::string_view>(
    {"Linden",  "Baker",   "Cooper", "Tanner",  "Weaver",   "Miller",  "Chapel", "Castle",  "Abbey",   "Bridge",
     "Orchard", "Rose",    "Elm",    "Willow",  "Chestnut", "Hazel",   "Swan",   "Heron",   "Falcon",  "Stork",
     "Fox",     "Hart",    "Bell",   "Candle",  "Copper",   "Silver",  "Amber",  "Salt",    "Pepper",  "Honey",
     "Barley",  "Vine",    "Well",   "Spring",  "Guild",    "Mint",    "Glover", "Mason",   "Potter",  "Saddler",
     "Dyer",    "Printer", "Friar",  "Pilgrim", "Scholar",  "Lantern", "Crown",  "Juniper", "Compass", "Anchor"});
constexpr auto kPrefixes = std::to_array<std::string_view>({"", "Old ", "Upper ", "Lower ", "Little ", "New "});

/// A point of the honeycomb, in steps of half a side along x and half a district's width along z.
using Knot = std::pair<int, int>;
constexpr std::array<Knot, 6> kDistrictCorners{{{2, 0}, {1, 1}, {-1, 1}, {-2, 0}, {-1, -1}, {1, -1}}};

Vec2 regularPlaceOf(const Knot& knot) {
  return Vec2(knot.first, knot.second) * Vec2(1, std::numbers::sqrt3_v<float>) * (kDistrictSide / 2);
}

bool inTown(const Knot& district) { return glm::length(regularPlaceOf(district)) < kTownRadius; }

/// Whether houses fit all round: no corner is sharp, and the yard keeps every edge.
bool holdsHouses(const Block& block) {
  for (std::size_t i = 0; i < block.cell.size(); ++i) {
    const Vec2 direction = edgeOf(block.cell, i).direction();
    const float turn = glm::dot(direction, edgeOf(block.cell, i + 1).direction());
    const Segment back = edgeOf(block.yard, i);
    if (turn < -0.45F || glm::dot(back.to - back.from, direction) < 4) return false;
  }
  return true;
}

class Planner {
 public:
  explicit Planner(Random& random) : random_(random) {}

  StreetPlan plan() && {
    for (int column = -6; column <= 6; ++column)
      for (int row = -6; row <= 6; ++row) addDistrict({3 * column, 2 * row + (column % 2)});
    return std::move(plan_);
  }

 private:
  Vec2 placeOf(const Knot& knot) {
    const Vec2 regular = regularPlaceOf(knot);
    const bool isOnRim = glm::length(regular) > kTownRadius + kDistrictSide;
    if (isOnRim) return glm::normalize(regular) * (kMeadowRadius + kDistrictSide / 2);
    const auto [place, isNew] = places_.try_emplace(knot, regular);
    if (isNew && glm::length(regular) > 2.1F * kDistrictSide) {
      const Vec2 direction = headingOf(random_.between(0, kFullTurn));
      place->second += direction * random_.between(6, 17);
    }
    return place->second;
  }

  std::uint32_t addStreet(StreetKind kind, bool isMain) {
    const std::size_t count = namesUsed_.at(static_cast<std::size_t>(kind))++;
    const std::string name = std::string(kPrefixes.at(count / kNames.size())).append(kNames.at(count % kNames.size()));
    if (kind == StreetKind::Avenue) plan_.streets.push_back({name + " Avenue", kind, 3.7F, 4.6F});
    if (kind == StreetKind::Street) plan_.streets.push_back({name + " Street", kind, 3.5F, isMain ? 2.8F : 2.1F});
    if (kind == StreetKind::Lane) plan_.streets.push_back({name + " Lane", kind, 3.2F, 1.4F});
    return static_cast<std::uint32_t>(plan_.streets.size() - 1);
  }

  std::uint32_t streetBetween(const Knot& a, const Knot& b) {
    const auto [street, isNew] = mainStreets_.try_emplace(std::minmax(a, b));
    const bool leadsToCathedral = street->first == std::pair<Knot, Knot>({2, 0}, {4, 0});
    if (isNew)
      street->second =
          addStreet(leadsToCathedral || random_.chance(0.3F) ? StreetKind::Avenue : StreetKind::Street, true);
    return street->second;
  }

  void addDistrict(const Knot& middle) {
    if (glm::length(regularPlaceOf(middle)) > kMeadowRadius) return;
    Block district;
    for (std::size_t i = 0; i < kDistrictCorners.size(); ++i) {
      const auto [x, z] = kDistrictCorners.at(i);
      const auto [nextX, nextZ] = kDistrictCorners.at((i + 1) % kDistrictCorners.size());
      const Knot from{middle.first + x, middle.second + z};
      const Knot to{middle.first + nextX, middle.second + nextZ};
      district.cell.push_back(placeOf(from));
      if (!inTown(middle)) continue;
      district.streets.push_back(streetBetween(from, to));
      if (!inTown({from.first + nextX, from.second + nextZ})) plan_.boundary.push_back({placeOf(from), placeOf(to)});
    }
    if (!inTown(middle))
      plan_.meadows.push_back(district.cell);
    else if (middle == Knot(0, 0))
      addCathedralDistrict(district);
    else
      divide(withOutlines(district));
  }

  void addCathedralDistrict(const Block& district) {
    const std::uint32_t street = addStreet(StreetKind::Lane, false);
    auto [square, rest] = halves(district, {{0, 1}, {0, -1}}, street);
    square.use = BlockUse::CathedralSquare;
    plan_.blocks.push_back(square);
    divide(rest);
  }

  Block withOutlines(Block block) const {
    std::vector<float> toKerb;
    std::vector<float> toHouses;
    for (const std::uint32_t street : block.streets) {
      toKerb.push_back(plan_.streets[street].roadway);
      toHouses.push_back(toKerb.back() + plan_.streets[street].pavement);
    }
    block.kerb = inset(block.cell, toKerb);
    block.frontage = inset(block.cell, toHouses);
    block.yard = inset(block.frontage, kHouseDepth);
    return block;
  }

  /// The parts on the inner and the outer side of a line that runs through the block.
  std::array<Block, 2> halves(const Block& block, const Segment& line, std::uint32_t street) const {
    std::array<Block, 2> parts;
    const auto add = [&parts](bool inner, const Vec2& corner, std::uint32_t streetAhead) {
      parts.at(inner ? 0 : 1).cell.push_back(corner);
      parts.at(inner ? 0 : 1).streets.push_back(streetAhead);
    };
    for (std::size_t i = 0; i < block.cell.size(); ++i) {
      const Segment edge = edgeOf(block.cell, i);
      const float from = line.depthOf(edge.from);
      const float to = line.depthOf(edge.to);
      add(from > 0, edge.from, block.streets[i]);
      if ((from > 0) == (to > 0)) continue;
      add(from > 0, edge.at(from / (from - to)), street);
      add(to > 0, edge.at(from / (from - to)), block.streets[i]);
    }
    return {withOutlines(parts[0]), withOutlines(parts[1])};
  }

  /// The shortest of some random cuts that leave room for houses on both sides.
  std::optional<std::array<Block, 2>> bestHalves(const Block& block, std::uint32_t street) {
    std::optional<std::array<Block, 2>> best;
    float bestLength = 0;
    for (int attempt = 0; attempt < 60; ++attempt) {
      const Vec2 through = middleOf(block.cell) + Vec2{random_.between(-11, 11), random_.between(-11, 11)};
      const auto parts = halves(block, {through, through + headingOf(random_.between(0, kPi))}, street);
      if (!holdsHouses(parts[0]) || !holdsHouses(parts[1])) continue;
      const auto cut = static_cast<std::size_t>(std::ranges::find(parts[0].streets, street) - parts[0].streets.begin());
      const float length = edgeOf(parts[0].cell, cut).length();
      if (best && length >= bestLength) continue;
      best = parts;
      bestLength = length;
    }
    return best;
  }

  /// Squares are small and far apart, as in a town where land is dear.
  BlockUse chooseUse(const Block& block) {
    const Vec2 middle = middleOf(block.frontage);
    const float room = depthIn(block.frontage, middle);
    const auto isNear = [&middle](const Vec2& square) { return glm::distance(square, middle) < kSquareSpacing; };
    if (room < 16 || areaOf(block.frontage) > 3400 || std::ranges::any_of(squares_, isNear)) return BlockUse::Houses;
    squares_.push_back(middle);
    return room > 19 && random_.chance(0.7F) ? BlockUse::Churchyard : BlockUse::Market;
  }

  void divide(Block block) {
    const float area = areaOf(block.cell);
    if (area > kLargestBlock) {
      const StreetKind kind = area > 1.7F * kLargestBlock ? StreetKind::Street : StreetKind::Lane;
      if (const auto parts = bestHalves(block, addStreet(kind, false))) {
        for (const Block& part : *parts) divide(part);
        return;
      }
    }
    block.use = chooseUse(block);
    plan_.blocks.push_back(std::move(block));
  }

  Random& random_;
  StreetPlan plan_;
  std::vector<Vec2> squares_{Vec2(0)};
  std::map<Knot, Vec2> places_;
  std::map<std::pair<Knot, Knot>, std::uint32_t> mainStreets_;
  std::array<std::size_t, 3> namesUsed_{};  ///< for each kind of street
};

}  // namespace

StreetPlan planStreets(Random& random) { return Planner(random).plan(); }

}  // namespace sightline::demo
