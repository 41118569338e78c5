#pragma once

#include "render/plan_picture.h"
#include "ui/session/session.h"

namespace sightline {

/// Keeps a picture from above that covers what the map shows. A new one is made in the background when the map nears
/// the old one's edge or changes its scale.
class MapLayer {
 public:
  /// For the session's open scene. The session must outlive it.
  explicit MapLayer(Session& session) : session_(session) {}
  /// Does not wait for the picture in hand.
  ~MapLayer();
  MapLayer(const MapLayer&) = delete;
  MapLayer& operator=(const MapLayer&) = delete;

  /// The best picture so far for an area that is shown `width` device pixels wide. Null until there is one.
  const PlanPicture* pictureFor(const PlanArea& shown, double width);

 private:
  Session& session_;
  std::optional<PlanPicture> picture_;
  PlanArea ordered_;  ///< what the map showed when the latest picture was ordered
  double orderedWidth_ = 0;
  std::shared_ptr<Job<PlanPicture>> job_;
};

/// The object on top at a point of the plan, or a moving one within `slack` of it.
std::optional<ObjectId> objectOnMap(const World& world, double time, const DVec2& point, double slack);

/// The camera, moved to a point of the plan: a walker onto the lowest floor there, and a flyer at the same height.
/// A walker who is outdoors stays so, beside the building at that point. There is none where a walker would have
/// nothing to stand on.
std::optional<Camera> cameraMovedTo(const World& world, const ViewerState& state, const DVec2& point);

}  // namespace sightline
