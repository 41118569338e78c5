#pragma once

#include <span>
#include <vector>

#include "core/occluders/occluders.h"

namespace sightline::zone {

/// A panel that is worth the sweep's time: a wall, or a large piece of roof, ceiling or sloping ground.
struct Screen {
  Slab slab;
  Box bounds;
  std::uint32_t firstEdge = 0;
  std::uint32_t edgeCount = 0;
  float area = 0;   ///< square metres
  float drift = 0;  ///< metres by which welding, and joining edges, have moved its outline
  bool isWall = false;
  /// 1 or -1 if the object's walls seem to enclose the other side, and the outside is along or against the normal. From
  /// outdoors, painting the back of such a screen is wasted.
  std::int8_t outside = 0;
};

struct ScreenEdge {
  DVec3 from, to;
};

/// What one object hides with.
struct ObjectScreens {
  std::span<const Screen> screens;
  const Box& bounds;
  const Transform* placement = nullptr;  ///< null when the screens are in scene coordinates
  float slack = 0;                       ///< metres by which they may be off the real surface
};

/// The scene's screens, packed for the sweep. Instances that share their panels share their screens.
class Screens {
 public:
  Screens(const Scene& scene, const Occluders& occluders);

  ObjectScreens of(ObjectId object) const;
  /// Plumb edges may be missing: no upright line of rays crosses them.
  std::span<const ScreenEdge> edgesOf(const Screen& screen) const {
    return std::span(edges_).subspan(screen.firstEdge, screen.edgeCount);
  }
  /// Walls that stand on this level go on below it, which holds only for an eye above it.
  float floorLevel() const { return floorLevel_; }
  bool hasWalls() const { return hasWalls_; }
  /// The area of the level screens, for each square metre of the scene's plan.
  double floorRatio() const;

 private:
  struct Entry {
    std::uint32_t first = 0;
    std::uint32_t count = 0;
    float slack = 0;
    bool shared = false;
  };

  Entry pack(const ObjectPanels& panels);
  bool isWorthwhile(const Panel& panel, const ObjectPanels& owner) const;

  const Scene& scene_;
  float floorLevel_;
  std::vector<Entry> entries_;  ///< one for each object
  std::vector<Screen> screens_;
  std::vector<ScreenEdge> edges_;
  bool hasWalls_ = false;
  double levelArea_ = 0;
};

}  // namespace sightline::zone
