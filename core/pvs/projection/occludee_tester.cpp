#include "core/pvs/projection/occludee_tester.h"

#include "core/geometry/tolerance.h"
#include "core/pvs/projection/edge_sides.h"

namespace sightline {
namespace {

/// Below this many pixels, a triangle's outline and slope say little more than its rectangle.
constexpr int kLeastPixelsToRasterise = 12;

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

 private:
  std::array<Vec3, 9> corners_;
  std::size_t count_ = 0;
};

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

bool OccludeeTester::mayShow(const Scene& scene, ObjectId object, const DepthRange& range) {
  const Mesh& mesh = scene.meshOf(object);
  const Object& placed = scene.object(object);
  // Through the scene's floats, so that these are the very points that are drawn.
  vertices_.resize(mesh.positions.size());
  for (std::size_t i = 0; i < vertices_.size(); ++i)
    vertices_[i] = transformPoint(side_.fromScene(), DVec3(transformPoint(placed.transform, mesh.positions[i])));

  const float slack = side_.slack() + tolerance::slack(placed.bounds.magnitude());
  return std::ranges::any_of(mesh.triangles, [&](const Triangle& corners) {
    return mayShow({vertices_[corners[0]], vertices_[corners[1]], vertices_[corners[2]]}, range, slack);
  });
}

bool OccludeeTester::mayShow(const std::array<Vec3, 3>& triangle, const DepthRange& range, float slack) const {
  Box bounds;
  for (const Vec3& corner : triangle) bounds.add(corner);
  bounds = range.clip(bounds.grown(slack));
  if (bounds.empty()) return false;
  bounds = side_.reachablePart(bounds);
  if (bounds.empty()) return false;
  PixelRect rect = map_.plane().pixelsViewing(bounds);
  if (!map_.isOpen(rect, nearnessAt(bounds.min.z)) || hiddenByImprovedProjection(bounds)) return false;

  const DVec3 first(triangle[0]);
  const DVec3 across = glm::cross(DVec3(triangle[1]) - first, DVec3(triangle[2]) - first);
  const bool isSliver = glm::length(across) <= slack * largestComponent(bounds.size());
  if (isSliver || rect.width() * rect.height() < kLeastPixelsToRasterise) return true;

  const ProjectionPlane plane = map_.plane().widened(slack);
  const ClippedTriangle part(triangle, {bounds.min.z - slack, bounds.max.z + slack});
  if (part.corners().empty()) return true;
  rect = rect.intersection(plane.pixelsViewing(part.corners()));
  if (rect.empty()) return false;

  const DVec3 normal = glm::normalize(across);
  const double offset = glm::dot(normal, first);
  const Slab slab = Slab{offset < 0 ? -normal : normal, std::abs(offset), std::abs(offset)}.grown(slack);
  PixelRegion region(rect);
  const Beams beams(plane, rect);
  // Unless the whole cell is on one side of the triangle, rays may pass its edges either way round.
  for (std::size_t i = 0; i < 3 && plane.isClearOf(slab); ++i)
    region.keepWhere(beams.sidesOf(triangle[i], triangle[(i + (offset < 0 ? 2 : 1)) % 3]).somePassInside);
  return map_.isOpen(region, plane.greatestNearness(slab, bounds.min.z, rect));
}

}  // namespace sightline
