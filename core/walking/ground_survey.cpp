#include "core/walking/ground_survey.h"

#include <map>
#include <utility>

#include "core/support/bytes.h"
#include "core/support/disjoint_sets.h"

namespace sightline {
namespace {

constexpr int kSide = 16;  ///< columns along a tile
constexpr int kColumnsPerTile = kSide * kSide;
/// Off the middle, so that the lattice does not fall exactly into walls that stand at round coordinates.
constexpr Vec2 kColumnOffset{0.487F, 0.519F};
constexpr float kSameFloor = 0.05F;

constexpr std::size_t kTilesInTask = 8;
constexpr std::string_view kOrigin = "the survey of the ground";

using Link = std::pair<std::uint32_t, std::uint32_t>;

class Surveyor {
 public:
  Surveyor(const Footing& footing, const PlanTiles& tiles)
      : footing_(footing), tiles_(tiles), survey_{.spacing = tiles.tileSize / kSide} {
    for (std::size_t i = 0; i < tiles.busy.size(); ++i) tileAt_[{tiles.busy[i].x, tiles.busy[i].y}] = i;
  }

  GroundSurvey run(const StageRunner& runStage) && {
    runStage(overTiles("Finding the floors", &Surveyor::probe, &Surveyor::keep));
    firstSpots_.push_back(static_cast<std::uint32_t>(survey_.spots.size()));
    islands_ = DisjointSets(survey_.spots.size());
    runStage(overTiles("Finding where one can walk", &Surveyor::findLinks, &Surveyor::join));
    for (std::uint32_t spot = 0; spot < survey_.spots.size(); ++spot) survey_.spots[spot].island = islands_.find(spot);
    return std::move(survey_);
  }

 private:
  using Survey = void (Surveyor::*)(std::size_t tile, ByteWriter& out) const;
  using Take = void (Surveyor::*)(std::size_t tile, ByteReader& in);

  Stage overTiles(std::string_view name, Survey survey, Take take) {
    const auto endOf = [this](std::size_t task) { return std::min((task + 1) * kTilesInTask, tiles_.busy.size()); };
    const auto surveyTiles = [=, this](const StageTask& task) {
      ByteWriter out;
      for (std::size_t tile = task.index * kTilesInTask; tile < endOf(task.index); ++tile) (this->*survey)(tile, out);
      return out.bytes();
    };
    const auto takeTiles = [=, this](std::size_t task, std::string_view result) {
      ByteReader in(result, kOrigin);
      for (std::size_t tile = task * kTilesInTask; tile < endOf(task); ++tile) (this->*take)(tile, in);
    };
    return {name, (tiles_.busy.size() + kTilesInTask - 1) / kTilesInTask, surveyTiles, takeTiles};
  }

  Vec2 placeOf(std::size_t tile, const glm::ivec2& column) const {
    return tiles_.origin + (Vec2(tiles_.busy[tile] * kSide + column) + kColumnOffset) * survey_.spacing;
  }

  void probe(std::size_t tile, ByteWriter& out) const {
    for (int i = 0; i < kColumnsPerTile; ++i) {
      const Vec2 place = placeOf(tile, {i % kSide, i / kSide});
      const std::vector<Spot> spots = footing_.spotsAt(place.x, place.y);
      out.varint(static_cast<std::uint32_t>(spots.size()));
      for (const Spot& spot : spots) {
        out.f32(spot.feet.y);
        out.f32(spot.slope);
        out.varint(spot.covered ? 1 : 0);
      }
    }
  }

  void keep(std::size_t tile, ByteReader& in) {
    for (int i = 0; i < kColumnsPerTile; ++i) {
      const Vec2 place = placeOf(tile, {i % kSide, i / kSide});
      firstSpots_.push_back(static_cast<std::uint32_t>(survey_.spots.size()));
      for (std::uint32_t floor = 0, floors = in.varint(); floor < floors; ++floor)
        survey_.spots.push_back(
            {.spot = {{place.x, in.f32(), place.y}, in.f32(), in.varint() != 0}, .lowest = floor == 0});
    }
  }

  /// The index of a column, which may lie just beyond the tile's high sides.
  std::optional<std::size_t> columnAt(std::size_t tile, const glm::ivec2& column) const {
    if (column.x == kSide || column.y == kSide) {
      const glm::ivec2 next = tiles_.busy[tile] + column / kSide;
      const auto found = tileAt_.find({next.x, next.y});
      if (found == tileAt_.end()) return std::nullopt;
      tile = found->second;
    }
    return tile * kColumnsPerTile + static_cast<std::size_t>(column.y % kSide * kSide + column.x % kSide);
  }

  /// Spots are written as differences, which repeat over level ground and so compress well.
  void findLinks(std::size_t tile, ByteWriter& out) const {
    std::vector<Link> links;
    for (int i = 0; i < kColumnsPerTile; ++i) {
      const glm::ivec2 column(i % kSide, i / kSide);
      for (const glm::ivec2 step : {glm::ivec2(1, 0), glm::ivec2(0, 1)})
        if (const std::optional<std::size_t> next = columnAt(tile, column + step))
          addLinks(tile * kColumnsPerTile + i, *next, links);
    }
    out.varint(static_cast<std::uint32_t>(links.size()));
    std::uint32_t last = 0;
    for (const auto& [from, to] : links) {
      out.varint(from - std::exchange(last, from));
      out.varint(to - from);
    }
  }

  void addLinks(std::size_t column, std::size_t next, std::vector<Link>& links) const {
    if (firstSpots_[next] == firstSpots_[next + 1]) return;
    const Vec3& goal = survey_.spots[firstSpots_[next]].spot.feet;
    for (std::uint32_t from = firstSpots_[column]; from < firstSpots_[column + 1]; ++from) {
      const std::optional<Vec3> landing = footing_.walk(survey_.spots[from].spot.feet, goal.x, goal.z);
      for (std::uint32_t to = firstSpots_[next]; landing && to < firstSpots_[next + 1]; ++to)
        if (std::abs(survey_.spots[to].spot.feet.y - landing->y) < kSameFloor) links.emplace_back(from, to);
    }
  }

  void join(std::size_t /*tile*/, ByteReader& in) {
    std::uint32_t from = 0;
    for (std::uint32_t left = in.varint(); left > 0; --left) {
      from += in.varint();
      const std::uint32_t to = from + in.varint();
      ++survey_.spots[from].links;
      ++survey_.spots[to].links;
      islands_.join(from, to);
    }
  }

  const Footing& footing_;
  const PlanTiles& tiles_;
  GroundSurvey survey_;
  DisjointSets islands_{0};  ///< of the spots
  std::map<std::pair<int, int>, std::size_t> tileAt_;
  std::vector<std::uint32_t> firstSpots_;  ///< of each column, and then the end of the last
};

}  // namespace

GroundSurvey surveyGround(const Footing& footing, const PlanTiles& tiles, const StageRunner& run) {
  return Surveyor(footing, tiles).run(run);
}

}  // namespace sightline
