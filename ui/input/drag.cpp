#include "ui/input/drag.h"

namespace sightline {
namespace {

constexpr double kRadiansPerPixel = 0.004;
constexpr double kOrbitRadiansPerPixel = 0.006;
constexpr double kPixelsPerNotch = 40;
constexpr double kClickPixels = 4;  ///< how far the pointer may slip in a click

}  // namespace

Drag::Drag(const InputEvent& press, const DVec2& window, const Session& session)
    : purpose_(session.current() ? purposeOf(press) : Purpose::Look),
      window_(window),
      last_(press.pointer),
      twice_(press.kind == InputEvent::Kind::DoubleClick) {
  if (purpose_ == Purpose::Look) return;
  const World& world = session.current()->world;
  const DVec2 place = placeInPicture(press.pointer, window);
  pivot_ = purpose_ == Purpose::Orbit ? orbitPivot(world, session.state, place)
                                      : pointUnder(world, session.state.camera, place);
}

Drag::Purpose Drag::purposeOf(const InputEvent& press) {
  // Some window managers keep Alt and a drag for themselves, so Ctrl stands in for the middle button too.
  if (!press.middle && !press.alt && !press.control) return Purpose::Look;
  if (press.shift) return Purpose::Pan;
  return press.control && (press.middle || press.alt) ? Purpose::Zoom : Purpose::Orbit;
}

void Drag::follow(const DVec2& pointer, Steering& steering) {
  const DVec2 slip(pointer.x - last_.x, last_.y - pointer.y);
  moved_ |= glm::length(slip) > kClickPixels;
  if (!moved_) return;
  last_ = pointer;
  if (purpose_ == Purpose::Look) {
    steering.turn += slip * kRadiansPerPixel;
    return;
  }
  steering.gesture.pivot = pivot_;
  if (purpose_ == Purpose::Orbit) steering.gesture.orbit += slip * kOrbitRadiansPerPixel;
  if (purpose_ == Purpose::Pan) steering.gesture.pan += 2.0 * slip / window_;
  if (purpose_ == Purpose::Zoom) steering.gesture.zoom += slip.y / kPixelsPerNotch;
}

DVec2 placeInPicture(const DVec2& pointer, const DVec2& window) {
  return {2 * pointer.x / window.x - 1, 1 - 2 * pointer.y / window.y};
}

}  // namespace sightline
