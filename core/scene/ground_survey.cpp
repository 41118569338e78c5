#include "core/scene/ground_survey.h"

#include <map>

#include "core/support/parallel.h"

namespace sightline {
namespace {

constexpr int kSide = 16;  ///< columns along a tile
constexpr int kColumnsPerTile = kSide * kSide;
/// Off the middle, so that the lattice does not fall exactly into walls that stand at round coordinates.
constexpr Vec2 kColumnOffset{0.487F, 0.519F};
constexpr float kSameFloor = 0.05F;

using Link = std::pair<std::uint32_t, std::uint32_t>;

class Surveyor {
 public:
  Surveyor(const Footing& footing, const PlanTiles& tiles)
      : footing_(footing), tiles_(tiles), survey_{.spacing = tiles.tileSize / kSide} {
    for (std::size_t i = 0; i < tiles.busy.size(); ++i) tileAt_[{tiles.busy[i].x, tiles.busy[i].y}] = i;
  }

  GroundSurvey run(const Progress& progress) && {
    inBatches(progress, 0, 0.3, [&](std::size_t tile) { return probe(tile); }, [&](const auto& tile) { keep(tile); });
    firstSpots_.push_back(static_cast<std::uint32_t>(survey_.spots.size()));
    inBatches(progress, 0.3, 1, [&](std::size_t tile) { return linksOf(tile); }, [&](const auto& tile) { join(tile); });
    for (SurveyedSpot& spot : survey_.spots) spot.island = survey_.spots[spot.island].island;
    return std::move(survey_);
  }

 private:
  /// Computes in parallel, and takes the results in order.
  template <class Compute, class Take>
  void inBatches(const Progress& progress, double from, double to, const Compute& compute, const Take& take) const {
    constexpr std::size_t kBatch = 128;
    const std::size_t count = tiles_.busy.size();
    for (std::size_t first = 0; first < count; first += kBatch) {
      progress.report("Finding the ground",
                      glm::mix(from, to, static_cast<double>(first) / static_cast<double>(count)));
      std::vector<decltype(compute(0))> results(std::min(kBatch, count - first));
      parallelFor(results.size(), [&](std::size_t i) { results[i] = compute(first + i); });
      for (const auto& result : results) take(result);
    }
  }

  Vec2 placeOf(std::size_t tile, const glm::ivec2& column) const {
    return tiles_.origin + (Vec2(tiles_.busy[tile] * kSide + column) + kColumnOffset) * survey_.spacing;
  }

  std::vector<std::vector<Spot>> probe(std::size_t tile) const {
    std::vector<std::vector<Spot>> columns(kColumnsPerTile);
    for (int i = 0; i < kColumnsPerTile; ++i) {
      const Vec2 place = placeOf(tile, {i % kSide, i / kSide});
      columns[i] = footing_.spotsAt(place.x, place.y);
    }
    return columns;
  }

  void keep(const std::vector<std::vector<Spot>>& columns) {
    for (const std::vector<Spot>& column : columns) {
      firstSpots_.push_back(static_cast<std::uint32_t>(survey_.spots.size()));
      for (const Spot& spot : column)
        survey_.spots.push_back({.spot = spot,
                                 .island = static_cast<std::uint32_t>(survey_.spots.size()),
                                 .lowest = &spot == column.data()});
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

  std::vector<Link> linksOf(std::size_t tile) const {
    std::vector<Link> links;
    for (int i = 0; i < kColumnsPerTile; ++i) {
      const glm::ivec2 column(i % kSide, i / kSide);
      for (const glm::ivec2 step : {glm::ivec2(1, 0), glm::ivec2(0, 1)})
        if (const std::optional<std::size_t> next = columnAt(tile, column + step))
          addLinks(tile * kColumnsPerTile + i, *next, links);
    }
    return links;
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

  /// Union-find in which a spot always points to an earlier one, so that one pass in order flattens it.
  void join(const std::vector<Link>& links) {
    for (const auto& [from, to] : links) {
      ++survey_.spots[from].links;
      ++survey_.spots[to].links;
      const std::uint32_t first = rootOf(from);
      const std::uint32_t second = rootOf(to);
      survey_.spots[std::max(first, second)].island = std::min(first, second);
    }
  }

  std::uint32_t rootOf(std::uint32_t spot) {
    std::vector<SurveyedSpot>& spots = survey_.spots;
    while (spots[spot].island != spot) {
      spots[spot].island = spots[spots[spot].island].island;
      spot = spots[spot].island;
    }
    return spot;
  }

  const Footing& footing_;
  const PlanTiles& tiles_;
  GroundSurvey survey_;
  std::map<std::pair<int, int>, std::size_t> tileAt_;
  std::vector<std::uint32_t> firstSpots_;  ///< of each column, and then the end of the last
};

}  // namespace

GroundSurvey surveyGround(const Footing& footing, const PlanTiles& tiles, const Progress& progress) {
  return Surveyor(footing, tiles).run(progress);
}

}  // namespace sightline
