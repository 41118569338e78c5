#include "core/demo/city/furnishing.h"

#include <algorithm>

#include "core/demo/city/landmarks.h"
#include "core/demo/city/props.h"
#include "core/demo/city/walls.h"
#include "core/demo/kit/placing.h"

namespace sightline::demo {
namespace {

constexpr auto kSaints = std::to_array<const char*>({"Anne", "Martin", "Clare", "Nicholas", "Barbara", "George",
                                                     "Ursula", "James", "Agnes", "Luke", "Hedwig", "Giles"});

class Furnisher {
 public:
  Furnisher(SceneDraft& draft, std::span<const Lot> lots, std::span<const Vec2> footpath, Random& random)
      : draft_(draft), footpath_(footpath), random_(random), crossings_(yardCrossings(lots)) {
    for (MeshId& tree : trees_) tree = addMesh(draft, buildStreetTree(random));
    for (const std::uint32_t cloth : {0xC23B32U, 0x2F7D5BU, 0x2F62A0U})
      stalls_.push_back(addMesh(draft, buildStall(rgb(cloth))));
    for (const Lot& lot : lots)
      if (lot.hasArchway) archways_.push_back(lot.front().at(0.5F));
  }

  void furnish(const Block& block, const StreetPlan& plan) {
    for (std::size_t side = 0; side < block.cell.size(); ++side)
      lineStreet(edgeOf(block.kerb, side), plan.streets[block.streets[side]]);
    const std::string& street = plan.streets[block.streets[0]].name;
    if (block.use == BlockUse::Houses) {
      plantGrove(block.yard, "Tree behind " + street, 2 + static_cast<int>(areaOf(block.yard) / 220), kKerbHeight);
      return;
    }
    for (std::size_t side = 0; side < block.cell.size(); ++side) lineSquare(edgeOf(block.frontage, side), street);
    if (block.use == BlockUse::Market) addMarket(middleOf(block.frontage), street);
    if (block.use == BlockUse::Churchyard) addParishChurch(block);
    if (block.use == BlockUse::CathedralSquare) {
      addChurch("Cathedral", {.frame = {{30, 0}, {-1, 0}, {0, -1}}, .length = 42});
      for (const float z : {-29.0F, 29.0F}) addMarket({28, z}, "Cathedral Square");
    }
  }

  void plantGrove(const Outline& land, const std::string& name, int attempts, float level) {
    const Vec2 middle = middleOf(land);
    for (int i = 0; i < attempts; ++i) {
      const Vec2 towards = edgeOf(land, static_cast<std::size_t>(i)).at(random_.unit());
      const Vec2 spot = glm::mix(middle, towards, random_.between(0.25F, 0.72F));
      const auto runsOver = [&spot](const YardCrossing& crossing) { return distanceToPath(crossing.path(), spot) < 2; };
      if (depthIn(land, spot) > 3.5F && std::ranges::none_of(crossings_, runsOver))
        plantTree(name, lifted(spot, level), 1.4F);
    }
  }

 private:
  void place(std::string name, MeshId mesh, const Vec3& spot, const Vec2& heading, float clearance, float scale = 1) {
    const auto isNear = [&](const Vec2& archway) { return glm::distance(archway, flattened(spot)) < 4.5F; };
    if (distanceToPath(footpath_, flattened(spot)) < clearance || std::ranges::any_of(archways_, isNear)) return;
    draft_.instances.push_back({std::move(name), mesh, standingAt(spot, heading, scale)});
  }

  void plantTree(std::string name, const Vec3& spot, float size) {
    const MeshId model = pick(trees_, random_);
    const Vec2 heading = headingOf(random_.between(0, kFullTurn));
    place(std::move(name), model, spot, heading, 2, size * random_.between(0.8F, 1));
  }

  /// Evenly spaced points beside a line, clear of its ends.
  static std::vector<Vec3> spotsAlong(const Segment& line, float spacing, float inward) {
    const Segment middle{line.from + line.direction() * 4.0F, line.to - line.direction() * 4.0F};
    std::vector<Vec3> spots;
    for (const Interval& column : evenColumns(middle, spacing, 0))
      spots.push_back(Frame::on(middle).at(column.middle(), kKerbHeight, -inward));
    return spots;
  }

  void lineStreet(const Segment& kerb, const Street& street) {
    const bool hasTrees = street.kind == StreetKind::Avenue;
    const std::vector<Vec3> spots = spotsAlong(kerb, hasTrees ? 8 : 22, hasTrees ? 1 : 0.4F);
    for (std::size_t i = 0; i < spots.size(); ++i)
      if (hasTrees && i % 2 == 0)
        plantTree("Tree on " + street.name, spots[i], 1);
      else
        place("Lamp on " + street.name, lamp_, spots[i], kerb.direction(), 1.2F);
  }

  void lineSquare(const Segment& edge, const std::string& street) {
    const std::vector<Vec3> spots = spotsAlong(edge, 7, 2.5F);
    for (std::size_t i = 0; i < spots.size(); ++i)
      if (i % 2 == 1)
        plantTree("Tree by " + street, spots[i], 1.25F);
      else
        place("Bench by " + street, bench_, spots[i], edge.inward(), 2);
  }

  void addMarket(const Vec2& middle, const std::string& street) {
    constexpr int kStalls = 9;
    place("Fountain on " + street, fountain_, lifted(middle, kKerbHeight), {1, 0}, 0);
    for (int i = 0; i < kStalls; ++i) {
      const Vec2 spoke = headingOf(kFullTurn * ratio(i, kStalls));
      place("Stall on " + street, pick(stalls_, random_), lifted(middle + spoke * 11.0F, kKerbHeight), -spoke, 3);
    }
  }

  void addChurch(const std::string& name, const Church& church) {
    addObject(draft_, name, buildNave(church));
    addObject(draft_, name + " tower", buildChurchTower(church));
  }

  void addParishChurch(const Block& block) {
    const Vec2 middle = middleOf(block.frontage);
    const Vec2 along = edgeOf(block.frontage, 0).direction();
    const float length = std::min(38.0F, 2 * (depthIn(block.frontage, middle) - 5));
    const Steeple steeple = churches_ % 2 == 0 ? Steeple::Onion : Steeple::Spire;
    addChurch(std::string("St ") + kSaints.at(churches_++ % kSaints.size()) + "'s",
              {{middle, along, inwardOf(along)}, length, steeple});
  }

  SceneDraft& draft_;
  std::span<const Vec2> footpath_;
  Random& random_;
  std::vector<YardCrossing> crossings_;
  std::vector<Vec2> archways_;
  std::array<MeshId, 3> trees_{};
  std::vector<MeshId> stalls_;
  MeshId lamp_ = addMesh(draft_, buildLamp());
  MeshId bench_ = addMesh(draft_, buildBench());
  MeshId fountain_ = addMesh(draft_, buildFountain());
  std::size_t churches_ = 0;
};

}  // namespace

void furnishTown(SceneDraft& draft, const StreetPlan& plan, std::span<const Lot> lots, std::span<const Vec2> footpath,
                 Random& random) {
  Furnisher furnisher(draft, lots, footpath, random);
  for (const Block& block : plan.blocks) furnisher.furnish(block, plan);
  for (const Outline& meadow : plan.meadows) furnisher.plantGrove(meadow, "Tree in the meadows", 12, 0);
}

}  // namespace sightline::demo
