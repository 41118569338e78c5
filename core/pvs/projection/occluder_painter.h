#pragma once

#include "core/pvs/projection/depth_map.h"
#include "core/pvs/projection/patches.h"

namespace sightline {

/// Draws the extended projections of occluders: only pixels whose whole beam is blocked, each with the farthest depth
/// at which that can happen.
class OccluderPainter {
 public:
  /// Draws the panels, alone and as patches. None of them may touch the cell. A panel is passed over when its beams are
  /// all blocked before it, or before `nearestZ`. With `convexOnly`, the convex panels that begin before the plane are
  /// drawn there too.
  void paint(const PlacedPanels& panels, float nearestZ, DepthMap& map, DepthMap* convexOnly);
  /// Whether the latest `paint` had a use for a panel.
  bool used(std::size_t panel) const { return !rects_[panel].empty(); }

  /// Draws the cross-section of a closed sheet with the map's plane. The cell lies outside its bounds.
  void paintSlice(const PlacedPanels& panels, const Box& bounds, DepthMap& map);

 private:
  void fitTo(const DepthMap& map);
  PixelRect openSeams(const PlacedPanels& panels, float nearestZ, const DepthMap& map) const;
  void paintConvex(const PlacedPanels& panels, std::uint32_t panel, DepthMap& map, DepthMap* convexOnly) const;
  void paintPatch(const PlacedPanels& panels, std::span<const std::uint32_t> members, const PixelRect& within,
                  DepthMap& map);
  void boundDepth(const PlacedPanels& panels, std::uint32_t panel, const ProjectionPlane& plane, const PixelRect& rect);
  void addWinding(const ProjectionPlane& plane, const DVec3& from, const DVec3& to, const PixelRect& rect);
  void subtractRim(const ProjectionPlane& plane, const Vec3& from, const Vec3& to, const PixelRect& rect);

  Patches patches_;
  std::vector<PixelRect> rects_;  ///< each panel's pixels; empty for one that is passed over
  std::vector<std::uint32_t> members_;
  PixelGrid steps_;     ///< all 0 between patches
  PixelGrid nearness_;  ///< all kNearest between patches
};

}  // namespace sightline
