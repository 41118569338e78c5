#pragma once

#include <imgui.h>

#include "render/overlays/plan_picture.h"

namespace sightline {

/// Draws parts of the scene, as seen from above, into a rectangle of the current window.
class MapPen {
 public:
  MapPen(const PlanArea& area, Vec2 corner, Vec2 size);
  ~MapPen();
  MapPen(const MapPen&) = delete;
  MapPen& operator=(const MapPen&) = delete;

  void picture(void* texture, const PlanArea& area);
  /// Leaves out what is too small to see, and stops when the map is full.
  void shapes(const Trace& trace);
  void dot(const Vec3& point, const Vec3& color);
  /// A ring that is easy to find, at the map's edge if the point lies beyond it.
  void ring(const Vec3& point, const Vec3& color);
  /// The eye, and the wedge that its frustum covers.
  void camera(const Camera& camera, const Vec3& color, bool culls);
  void scaleBar();

 private:
  Vec2 onScreen(const DVec2& point) const;
  Vec2 onScreen(const Vec3& point) const { return onScreen(DVec2(point.x, point.z)); }
  void line(const Vec3& from, const Vec3& to, Role role);

  ImDrawList& list_;
  PlanArea area_;
  Vec2 corner_;
  Vec2 size_;
  int linesLeft_ = 6000;
};

}  // namespace sightline
