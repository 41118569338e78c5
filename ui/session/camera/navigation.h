#pragma once

#include "core/geometry/box.h"
#include "core/geometry/camera.h"
#include "ui/session/camera/obstacles.h"

/// Ways to move a camera. None depends on how a movement is divided into frames.
namespace sightline {

/// Positive angles, in radians, turn right and up. The view stops short of straight up and down.
Camera turned(const Camera& camera, double yaw, double pitch);
Camera movedTo(const Camera& camera, const DVec3& eye);

/// `step` holds metres to the right, straight up, and along the line of sight.
Camera flown(const Camera& camera, const DVec3& step);

/// Climbs steps, slides along walls and stops at the world's end. It decides whole strides of one length, and shows the
/// way along the current one, so that a walk takes the same turns round obstacles however it is divided.
class Walker {
 public:
  /// `step` holds metres to the right and ahead.
  Camera walked(const Camera& camera, const DVec2& step, const Obstacles& obstacles);

 private:
  void beginStride(const DVec3& eye, const Obstacles& obstacles);

  DVec3 direction_{0};
  DVec3 from_{0};
  DVec3 to_{0};
  bool endsOnGround_ = false;
  double done_ = 0;  ///< the share of the stride
  DVec3 eye_{0};     ///< where the latest step ended
};

/// How far the eye is above where it would be on foot, if there is any ground below.
std::optional<double> heightAboveStance(const DVec3& eye, const Obstacles& obstacles);

/// The camera that lies `share` of the way from one to the other.
Camera blended(const Camera& from, const Camera& to, double share);
/// A camera on the side of `from` that shows the whole box, raised until nothing stands in between.
Camera framing(const Box& box, const Camera& from, const RayCaster& rays);
/// A camera with the heading of `from` and the usual lens, which looks down on the whole box.
Camera overview(const Box& box, const Camera& from);

}  // namespace sightline
