#include "render/detail/splatter.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "core/geometry/lanes.h"
#include "core/support/parallel.h"
#include "core/support/random.h"
#include "render/detail/splat_kernel.h"
#include "render/detail/surfel_shading.h"
#include "render/lighting.h"

namespace sightline {
namespace {

using splatting::kBorder;
using splatting::kStride;
using splatting::kStripWidth;
using splatting::kWidestSplat;

static_assert(kWidestSplat == 2 * kErrorOnSurfelPixels);
constexpr int kTileSide = kLanes;

/// The pixels that the surfels within a box may reach.
struct Footprint {
  Vec2 low, high;
  float nearest;  ///< 1 / depth
};

/// A cloud as the camera sees it. The map gives x and y in pixels, each times the depth, and the depth.
struct PlacedCloud {
  const SurfelCloud* cloud;
  Transform map;
  glm::mat3 rotation;
  Vec3 eye;    ///< in the cloud's coordinates, as far as directions go
  float cell;  ///< in metres
  std::uint32_t seed;
  Footprint footprint;
};

/// How the nearness changes from pixel to pixel in the plane of a cluster's sheet. Seen edge-on, a square would reach
/// from the eye to the horizon, so there is a limit.
Vec2 slopeOf(const SurfelCluster& cluster, const PlacedCloud& placed, float nearness) {
  constexpr float kMostCellsInAPixel = 8;
  if (cluster.normal == Vec3(0)) return Vec2(0);
  const Vec3 plane = transformNormal(placed.map, cluster.normal);
  const Vec2 slope = Vec2(plane) / glm::dot(plane, transformPoint(placed.map, cluster.bounds.center()));
  const float steepest = nearness * std::min(kMostCellsInAPixel * placed.cell * nearness, 0.1F);
  return std::isfinite(slope.x + slope.y + steepest) ? glm::clamp(slope, -steepest, steepest) : Vec2(0);
}

std::uint32_t seedOf(const Vec3& place) {
  const glm::uvec3 bits = glm::floatBitsToUint(place);
  return static_cast<std::uint32_t>(Random((std::uint64_t{bits.x} << 32U | bits.z) + bits.y).next());
}

class Lens {
 public:
  Lens(const Camera& camera, const Resolution& resolution)
      : eye_(camera.eye),
        middle_(Vec2(resolution.width, resolution.height) / 2.0F),
        focalLengths_(DVec2(middle_) / (DVec2(camera.aspect, 1) * camera.tanHalfFov())),
        widestSplat_(Surfel::kLongestSide *
                     glm::length(glm::max(Vec2(middle_.x, focalLengths_.x), Vec2(middle_.y, focalLengths_.y)))) {
    const auto [right, up, ahead] = camera.axes();
    toPicture_ = glm::transpose(glm::dmat3(right * double{focalLengths_.x} + ahead * double{middle_.x},
                                           up * double{focalLengths_.y} + ahead * double{middle_.y}, ahead));
  }

  PlacedCloud place(const CloudDraw& draw) const {
    const Transform& placement = draw.placement;
    const DVec3 offset = DVec3(placement[3]) - eye_;
    const glm::mat3 linear = glm::mat3(toPicture_) * glm::mat3(placement);
    const glm::mat3 rotation = rotationOf(placement);
    const float scale = largestScaleOf(placement);
    PlacedCloud placed{draw.cloud,
                       Transform(linear[0], linear[1], linear[2], Vec3(toPicture_ * offset)),
                       rotation,
                       Vec3(-offset) * rotation / scale,
                       draw.cloud->cell * scale,
                       seedOf(placement[3])};
    placed.footprint = footprintOf(draw.cloud->bounds, placed.map, placed.cell);
    return placed;
  }

  /// A box that reaches behind the eye may be anywhere.
  Footprint footprintOf(const Box& box, const Transform& map, float cell) const {
    const auto column = [&](int i) { return Lanes{map[i].x, map[i].y, map[i].z, 0}; };
    const Vec3 middle = box.center();
    const Vec3 half = box.size() / 2.0F;
    const Lanes centre = column(0) * middle.x + column(1) * middle.y + column(2) * middle.z + column(3);
    const Lanes at = centre / centre[2] * Lanes{1, 1, 0, 0};
    const auto along = [&](int i) { return magnitudeOf(column(i) - at * map[i].z) * half[i]; };
    const Lanes spread = along(0) + along(1) + along(2);
    const float depth = centre[2] - spread[2];
    if (!(depth > 0)) return {Vec2(0), 2.0F * middle_, std::numeric_limits<float>::max()};
    const Lanes reach = spread / depth + std::clamp(cell * widestSplat_ / depth, 2.0F, float{kWidestSplat}) / 2;
    return {{at[0] - reach[0], at[1] - reach[1]}, {at[0] + reach[0], at[1] + reach[1]}, 1 / depth};
  }

  /// The pixels across and up that a metre takes at a depth of 1, in this part of the picture.
  Vec2 magnificationAt(const Footprint& footprint) const {
    const Vec2 offset = glm::clamp((footprint.low + footprint.high) / 2.0F - middle_, -middle_, middle_);
    return glm::sqrt(focalLengths_ * focalLengths_ + offset * offset);
  }

 private:
  DVec3 eye_;
  Vec2 middle_;
  Vec2 focalLengths_;
  float widestSplat_;  ///< in pixels, for a cell of a metre at a depth of 1
  glm::dmat3 toPicture_{1};
};

/// One strip's pixels. Its memory serves many strips.
class Strip {
 public:
  void begin(const Lens& lens, int left, const Resolution& resolution) {
    lens_ = &lens;
    left_ = left;
    size_ = {std::min(kStripWidth, resolution.width - left), resolution.height};
    const int tileRows = (size_.y + kTileSide - 1) / kTileSide;
    nearness_.assign(placeOf(0, tileRows * kTileSide + kBorder), 0);
    numbers_.resize(nearness_.size());
    floors_.assign(static_cast<std::size_t>(tileRows) * kTilesAcross, 0);
    drawn_.clear();
    rows_ = {size_.y, 0};
  }

  void draw(const PlacedCloud& placed) {
    if (!mayShow(placed.footprint)) return;
    const std::vector<SurfelCluster>& clusters = placed.cloud->clusters;
    if (clusters.size() == 1) {
      draw(placed, clusters.front(), placed.footprint);
      return;
    }
    order_.clear();
    for (const SurfelCluster& cluster : clusters)
      if (const Footprint footprint = lens_->footprintOf(cluster.bounds, placed.map, placed.cell); reaches(footprint))
        order_.push_back({footprint, &cluster});
    std::ranges::sort(order_, std::greater(), [](const Candidate& each) { return each.footprint.nearest; });
    // A cluster is drawn one turn late, so that its surfels have time to reach the cache.
    const Candidate* waiting = nullptr;
    for (const Candidate& each : order_) {
      if (!mayShow(each.footprint)) continue;
      prefetch(std::span(placed.cloud->surfels).subspan(each.cluster->first, each.cluster->count));
      if (const Candidate* due = std::exchange(waiting, &each)) draw(placed, *due->cluster, due->footprint);
    }
    if (waiting != nullptr) draw(placed, *waiting->cluster, waiting->footprint);
  }

  /// The first row that may have a surfel, and the end of those rows.
  std::pair<int, int> rows() const { return rows_; }

  /// Only the surfels that have stayed in front are lit, and each of them about once.
  void resolve(float fogDistance, SplatPicture& picture) {
    listShowing();
    colors_.resize(showing_.size());
    shadeSurfels(std::span(showing_).subspan(1), drawn_, fogDistance, std::span(colors_).subspan(1));
    for (int y = 0; y < size_.y; ++y) {
      const std::size_t start = static_cast<std::size_t>(y) * picture.resolution.width + left_;
      Rgba8* const colors = &picture.colors[start];
      const std::span<const std::uint32_t> entries(&numbers_[placeOf(0, y)], size_.x);
      if (y >= rows_.first && y < rows_.second)
        std::ranges::transform(entries, colors, [all = colors_.data()](std::uint32_t entry) { return all[entry]; });
      std::copy_n(&nearness_[placeOf(0, y)], size_.x, &picture.inverseDepths[start]);
    }
  }

 private:
  static constexpr int kTilesAcross = kStripWidth / kTileSide;
  static constexpr std::uint32_t kNoSurfel = ~0U;

  struct Candidate {
    Footprint footprint;
    const SurfelCluster* cluster;
  };

  static std::size_t placeOf(int x, int y) { return static_cast<std::size_t>(y + kBorder) * kStride + x + kBorder; }

  static void prefetch(std::span<const Surfel> surfels) {
    constexpr std::size_t kInACacheLine = 64 / sizeof(Surfel);
    for (std::size_t i = 0; i < surfels.size(); i += kInACacheLine) __builtin_prefetch(&surfels[i]);
  }

  bool reaches(const Footprint& footprint) const {
    const Vec2 corner(left_, 0);
    return glm::all(glm::lessThan(footprint.low, corner + Vec2(size_)) &&
                    glm::greaterThanEqual(footprint.high, corner));
  }

  bool mayShow(const Footprint& footprint) {
    if (!reaches(footprint)) return false;
    const Vec2 low = glm::max(footprint.low - Vec2(left_, 0), Vec2(0));
    const Vec2 high = glm::min(footprint.high - Vec2(left_, 0), Vec2(size_) - 0.5F);
    const glm::ivec2 first = glm::ivec2(low) / kTileSide;
    const glm::ivec2 last = glm::ivec2(high) / kTileSide;
    for (int row = last.y; row >= first.y; --row)
      for (int column = first.x; column <= last.x; ++column)
        if (hasFartherPixel(column, row, footprint.nearest)) return true;
    return false;
  }

  /// Pixels only come nearer, so a tile's floor stays a bound, and is raised only when it is too low to answer.
  bool hasFartherPixel(int column, int row, float than) {
    float& floor = floors_[row * kTilesAcross + column];
    if (floor >= than) return false;
    const auto rowAt = [&](int y) {
      Lanes pixels;
      std::memcpy(&pixels, &nearness_[placeOf(column * kTileSide, row * kTileSide + y)], sizeof pixels);
      return pixels;
    };
    const Lanes four = lesser(lesser(rowAt(0), rowAt(1)), lesser(rowAt(2), rowAt(3)));
    const Lanes two = lesser(four, pick<2, 3, 0, 1>(four));
    floor = lesser(two, pick<1, 0, 3, 2>(two))[0];
    return floor < than;
  }

  void draw(const PlacedCloud& placed, const SurfelCluster& cluster, const Footprint& footprint) {
    const SurfelCloud& cloud = *placed.cloud;
    const float step = cloud.cell / Surfel::kStepsInCell;
    const Vec2 cellAtUnitDepth = lens_->magnificationAt(footprint) * placed.cell;
    const float widest = std::max(cellAtUnitDepth.x, cellAtUnitDepth.y) * footprint.nearest * Surfel::kLongestSide;
    const splatting::Projection projection{{placed.map[0] * step, placed.map[1] * step, placed.map[2] * step,
                                            transformPoint(placed.map, cluster.bounds.min)},
                                           cellAtUnitDepth / (2 * Surfel::kSideStepsInCell),
                                           slopeOf(cluster, placed, footprint.nearest),
                                           placed.seed + cluster.first * 0x01000193U,
                                           static_cast<float>(left_),
                                           widest < kWidestSplat ? static_cast<int>(widest) + 1 : kWidestSplat};
    if (!splatting::drawSquares(std::span(cloud.surfels).subspan(cluster.first, cluster.count), projection,
                                static_cast<std::uint32_t>(drawn_.size() << 8U),
                                {nearness_.data(), numbers_.data(), size_}))
      return;
    drawn_.push_back(
        {&cloud.looks[cluster.first], placed.rotation, glm::normalize(placed.eye - cluster.bounds.center())});
    rows_.first = std::min(rows_.first, static_cast<int>(std::max(footprint.low.y, 0.0F)));
    rows_.second =
        std::max(rows_.second, static_cast<int>(std::min(footprint.high.y + 1, static_cast<float>(size_.y))));
  }

  /// Replaces each pixel's number by an entry of `showing_`, which it shares with the pixel below or to the left if
  /// they show the same surfel. Entry 0 is for none. There are no branches, since none could be guessed.
  void listShowing() {
    struct Seen {
      std::uint32_t number = kNoSurfel;
      std::uint32_t entry = 0;
    };
    const auto either = [](bool first, std::uint32_t a, std::uint32_t b) { return b ^ ((a ^ b) & (0U - first)); };
    std::array<Seen, kStripWidth> below;
    showing_.resize(static_cast<std::size_t>(std::max(rows_.second - rows_.first, 0)) * kStripWidth + 2);
    std::uint32_t count = 1;
    for (int y = rows_.first; y < rows_.second; ++y) {
      Seen left;
      const std::span<std::uint32_t> numbers(&numbers_[placeOf(0, y)], size_.x);
      const float* const nearness = &nearness_[placeOf(0, y)];
      for (std::size_t x = 0; x < numbers.size(); ++x) {
        const std::uint32_t number = either(nearness[x] > 0, numbers[x], kNoSurfel);
        const std::uint32_t known = either(number == below[x].number, below[x].entry, count);
        const std::uint32_t entry = either(number == kNoSurfel, 0, either(number == left.number, left.entry, known));
        showing_[count] = {number, nearness[x]};
        count += entry == count ? 1 : 0;
        below[x] = left = {number, entry};
        numbers[x] = entry;
      }
    }
    showing_.resize(count);
  }

  const Lens* lens_ = nullptr;
  int left_ = 0;
  glm::ivec2 size_{0};
  std::pair<int, int> rows_;
  std::vector<float> nearness_;
  std::vector<std::uint32_t> numbers_;  ///< meaningless where the nearness is 0
  std::vector<float> floors_;           ///< for each tile, a nearness that all of its pixels have reached
  std::vector<ClusterView> drawn_;
  std::vector<Candidate> order_;
  std::vector<ShowingSurfel> showing_;
  std::vector<Rgba8> colors_;
};

}  // namespace

void splat(const Scene& scene, const DrawPlan& plan, const Camera& camera, SplatPicture& picture,
           const std::stop_token& stop) {
  const Resolution& resolution = picture.resolution = plan.surfelResolution;
  picture.colors.resize(resolution.pixels());
  picture.inverseDepths.resize(resolution.pixels());

  const Lens lens(camera, resolution);
  std::vector<PlacedCloud> clouds;
  clouds.reserve(plan.clouds.size());
  std::vector<std::vector<const PlacedCloud*>> strips((resolution.width + kStripWidth - 1) / kStripWidth);
  for (const CloudDraw& draw : plan.clouds) {
    const PlacedCloud& placed = clouds.emplace_back(lens.place(draw));
    const auto stripAt = [&](float x) {
      return static_cast<std::size_t>(std::fmin(std::fmax(x, 0), resolution.width - 1)) / kStripWidth;
    };
    for (std::size_t i = stripAt(placed.footprint.low.x); i <= stripAt(placed.footprint.high.x); ++i)
      strips[i].push_back(&placed);
  }

  std::vector<std::pair<int, int>> rows(strips.size());
  parallelFor(strips.size(), [&](std::size_t i) {
    if (stop.stop_requested()) return;
    thread_local Strip strip;
    strip.begin(lens, static_cast<int>(i) * kStripWidth, resolution);
    for (const PlacedCloud* placed : strips[i]) strip.draw(*placed);
    strip.resolve(fogDistance(scene.bounds, camera.eye), picture);
    rows[i] = strip.rows();
  });
  picture.firstRow = std::ranges::min(rows).first;
  picture.endRow = std::ranges::max(rows, {}, &std::pair<int, int>::second).second;
}

}  // namespace sightline
