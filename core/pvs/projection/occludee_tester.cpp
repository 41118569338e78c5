#include "core/pvs/projection/occludee_tester.h"

#include <iterator>
#include <numeric>
#include <utility>

#include "core/geometry/tolerance.h"
#include "core/pvs/projection/edge_sides.h"

namespace sightline {
namespace {

/// Below this many pixels, a triangle's outline and slope say little more than its rectangle.
constexpr int kLeastPixelsToRasterise = 12;
/// A triangle that no one surface hides is halved, so that several can share it with each other and with the maps.
constexpr int kMostHalvings = 6;
/// Most objects show in one of their first few triangles, and so need few of their vertices placed.
constexpr std::size_t kTrianglesPlacedSingly = 8;
constexpr std::size_t kMostCorners = 9;

/// The corners of a triangle's part within a range of z, in no particular order.
class ClippedTriangle {
 public:
  ClippedTriangle(const std::array<Vec3, 3>& triangle, const DepthRange& range) {
    for (std::size_t i = 0; i < 3; ++i) {
      const Vec3& a = triangle[i];
      const Vec3& b = triangle[(i + 1) % 3];
      if (a.z >= range.near && a.z <= range.far) corners_[count_++] = a;
      for (const float z : {range.near, range.far})
        if ((a.z < z && b.z > z) || (a.z > z && b.z < z))
          corners_[count_++] = Vec3(Vec2(glm::mix(a, b, (z - a.z) / (b.z - a.z))), z);
    }
  }

  std::span<const Vec3> corners() const { return {corners_.data(), count_}; }
  Vec3 middle() const {
    return std::accumulate(corners_.data(), corners_.data() + count_, Vec3(0)) / static_cast<float>(count_);
  }

 private:
  std::array<Vec3, kMostCorners> corners_;
  std::size_t count_ = 0;
};

/// Cuts the longest edge.
std::array<std::array<Vec3, 3>, 2> halvesOf(const std::array<Vec3, 3>& triangle) {
  const std::size_t longest = std::ranges::max(
      {0U, 1U, 2U}, {}, [&](std::size_t edge) { return glm::distance(triangle[edge], triangle[(edge + 1) % 3]); });
  const Vec3& from = triangle[longest];
  const Vec3& to = triangle[(longest + 1) % 3];
  const Vec3& apex = triangle[(longest + 2) % 3];
  const Vec3 middle = (from + to) * 0.5F;
  return {{{from, middle, apex}, {middle, to, apex}}};
}

/// A step that visits every number below `count` once, and spreads the first few evenly.
std::size_t strideThrough(std::size_t count) {
  std::size_t stride = count * 5 / 8;
  while (std::gcd(stride, count) != 1) ++stride;
  return stride;
}

}  // namespace

bool OccludeeTester::mayShow(const Box& box) const { return map_.mayShow(box) && !hiddenByImprovedProjection(box); }

// Whatever lies in a pixel's beam, behind a convex panel that blocks the whole beam, is hidden from the whole cell.
// Patches and reprojected pixels give no such promise, which is why the convex panels have a map of their own.
bool OccludeeTester::hiddenByImprovedProjection(const Box& box) const {
  const ProjectionPlane& plane = map_.plane();
  if (convexOnly_ == nullptr || box.min.z <= 2 * plane.halfSize().z || box.max.z > plane.distance()) return false;
  const SlopeRect support = plane.supportOf(box);
  const PixelRect pixels = plane.pixelsOf(support);
  return plane.slopesOf(plane.window()).contains(support) && convexOnly_->storesAll(pixels) &&
         !convexOnly_->isOpen(pixels, nearnessAt(box.min.z));
}

bool OccludeeTester::mayShow(const Scene& scene, ObjectId object) {
  const Mesh& mesh = scene.meshOf(object);
  const Object& placed = scene.object(object);
  object_ = object;
  slack_ = side_.slack() + tolerance::slack(placed.bounds.magnitude());
  partsLeftOpen_ = 0;
  umbraStepLimit_ = umbras_.steps() + umbraStepsOfObject();

  const DTransform toSide = side_.fromObject(placed.transform);
  const auto place = [&](const Vec3& position) { return Vec3(transformPoint(toSide, DVec3(position))); };
  const auto vertex = [&](std::uint32_t i) { return vertices_.empty() ? place(mesh.positions[i]) : vertices_[i]; };
  vertices_.clear();

  // Leaping about finds a visible triangle before many hidden ones have been proved so.
  const std::size_t count = mesh.triangles.size();
  const std::size_t stride = strideThrough(count);
  bool triedWhole = false;
  for (std::size_t tested = 0, at = 0; tested < count; ++tested, at += at + stride < count ? stride : stride - count) {
    const auto [a, b, c] = mesh.triangles[at];
    if (mayShow({vertex(a), vertex(b), vertex(c)}, 0)) return true;
    if (vertices_.empty() && (tested == kTrianglesPlacedSingly || partsLeftOpen_ > 1))
      std::ranges::transform(mesh.positions, std::back_inserter(vertices_), place);
    if (partsLeftOpen_ > 1 && !std::exchange(triedWhole, true) && isWholeInUmbra()) return false;
  }
  return false;
}

bool OccludeeTester::mayShow(const Corners& triangle, int halvings) {
  ++steps_;
  if (!isOpenOnMaps(triangle)) return false;
  if (umbras_.steps() >= umbraStepLimit_) return true;
  ++partsLeftOpen_;
  const ClippedTriangle part(triangle, {range_.near - 2 * slack_, range_.far + 2 * slack_});
  if (part.corners().empty()) return true;
  const UmbraTest::Verdict verdict = testUmbras(part.corners());
  if (verdict == UmbraTest::Verdict::Hidden) return false;

  // Halving cannot help where a single point fails. That is most often a corner.
  const auto failsAlone = [&](const Vec3& point) {
    return isOpenOnMaps(point) && testUmbras({&point, 1}) != UmbraTest::Verdict::Hidden;
  };
  if (halvings == kMostHalvings || (verdict == UmbraTest::Verdict::Open && isOpenOnMaps(part.middle())) ||
      (halvings == 0 && std::ranges::any_of(triangle, failsAlone)))
    return true;
  const auto [one, other] = halvesOf(triangle);
  return mayShow(one, halvings + 1) || mayShow(other, halvings + 1);
}

/// A share of what is left, so that where there are thousands of objects, the quick proofs are found.
std::size_t OccludeeTester::umbraStepsOfObject() const {
  constexpr std::size_t kShares = 16;
  constexpr std::size_t kStepsOfOneTest = 200;
  const std::size_t share = (mostUmbraSteps_ - std::min(umbras_.steps(), mostUmbraSteps_)) / kShares;
  return share >= kStepsOfOneTest ? share : 0;
}

bool OccludeeTester::isWholeInUmbra() {
  Box bounds;
  for (const Vec3& vertex : vertices_) bounds.add(vertex);
  bounds = side_.reachablePart(range_.clip(bounds.grown(slack_)));
  std::array<Vec3, 8> corners;
  for (unsigned i = 0; i < corners.size(); ++i) corners[i] = bounds.corner(i);
  return testUmbras(corners) == UmbraTest::Verdict::Hidden;
}

/// Clipping and halving round too, and get a slack of their own.
UmbraTest::Verdict OccludeeTester::testUmbras(std::span<const Vec3> corners) {
  std::array<DVec3, kMostCorners> turned;
  for (std::size_t i = 0; i < corners.size(); ++i) turned[i] = side_.toScene() * glm::dvec4(corners[i], 0);
  return umbras_.test(object_, std::span(turned).first(corners.size()), 2 * slack_);
}

bool OccludeeTester::isOpenOnMaps(const Corners& triangle) const {
  Box bounds;
  for (const Vec3& corner : triangle) bounds.add(corner);
  bounds = range_.clip(bounds.grown(slack_));
  if (bounds.empty()) return false;
  bounds = side_.reachablePart(bounds);
  if (bounds.empty()) return false;
  PixelRect rect = map_.plane().pixelsViewing(bounds);
  if (!map_.isOpen(rect, nearnessAt(bounds.min.z)) || hiddenByImprovedProjection(bounds)) return false;

  const DVec3 first(triangle[0]);
  const DVec3 across = glm::cross(DVec3(triangle[1]) - first, DVec3(triangle[2]) - first);
  const bool isSliver = glm::length(across) <= slack_ * largestComponent(bounds.size());
  if (isSliver || rect.width() * rect.height() < kLeastPixelsToRasterise) return true;

  const ProjectionPlane plane = map_.plane().widened(slack_);
  const ClippedTriangle part(triangle, {bounds.min.z - slack_, bounds.max.z + slack_});
  if (part.corners().empty()) return true;
  rect = rect.intersection(plane.pixelsViewing(part.corners()));
  if (rect.empty()) return false;

  const DVec3 normal = glm::normalize(across);
  const double offset = glm::dot(normal, first);
  const Slab slab = Slab{offset < 0 ? -normal : normal, std::abs(offset), std::abs(offset)}.grown(slack_);
  PixelRegion region(rect);
  const Beams beams(plane, rect);
  // Unless the whole cell is on one side of the triangle, rays may pass its edges either way round.
  for (std::size_t i = 0; i < 3 && plane.isClearOf(slab); ++i)
    region.keepWhere(beams.sidesOf(triangle[i], triangle[(i + (offset < 0 ? 2 : 1)) % 3]).somePassInside);
  return map_.isOpen(region, plane.greatestNearness(slab, bounds.min.z, rect));
}

}  // namespace sightline
