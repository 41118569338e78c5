#pragma once

#include "core/occluders/object_panels.h"
#include "core/pvs/projection/cell_side.h"

namespace sightline {

/// An object's panels with the way to bring them into a side's frame.
struct Placement {
  ObjectId object{};
  const Surface* surface = nullptr;
  DTransform toSide{1};
  float slack = 0;
  /// The lowest y that a vertex of the surface may keep; see `ObjectPanels`.
  float lowestY = std::numeric_limits<float>::lowest();
  /// Added to vertex numbers, to keep surfaces and the instances of one mesh apart.
  std::uint32_t vertexOffset = 0;

  Vec3 vertex(std::uint32_t index) const {
    const DVec3& point = surface->vertices[index];
    return transformPoint(toSide, DVec3(point.x, glm::max(point.y, double{lowestY}), point.z));
  }
  /// Bounds all of a panel that can be met by a ray, slack included.
  Box boundsOf(const Panel& panel) const;
};

/// Panels in the frame of a cell's side, each wound so that its normal points away from the cell's centre.
class PlacedPanels {
 public:
  struct Entry {
    Slab slab;
    Box bounds;
    std::uint32_t firstEdge = 0;
    std::uint32_t edgeCount = 0;
    ObjectId object{};
    float slack = 0;
    bool convex = false;
    bool alone = false;

    /// Like a leaf, it needs no patch.
    bool isLoose() const { return alone && convex; }
  };

  void clear();
  void add(const Placement& placement, const Panel& panel, const Box& bounds);

  std::span<const Entry> entries() const { return entries_; }
  std::size_t edgeCount() const { return edges_.size(); }
  /// The vertex numbers of an edge, which are equal between panels that share it.
  const Edge& edge(std::size_t index) const { return edges_[index]; }
  const Vec3& from(std::size_t edge) const { return starts_[edge]; }
  const Vec3& to(std::size_t edge) const { return ends_[edge]; }
  std::span<const Vec3> cornersOf(const Entry& entry) const {
    return std::span(starts_).subspan(entry.firstEdge, entry.edgeCount);
  }

 private:
  std::vector<Entry> entries_;
  std::vector<Edge> edges_;
  std::vector<Vec3> starts_;
  std::vector<Vec3> ends_;
};

}  // namespace sightline
