#pragma once

#include "render/overlays/plan_picture.h"
#include "ui/session/session.h"

namespace sightline {

/// Keeps a picture from above that covers what the map shows. A new one is made in the background when the map nears
/// the old one's edge or changes its scale.
class MapLayer {
 public:
  /// For the session's open scene. The session must outlive it.
  explicit MapLayer(Session& session) : session_(session) {}
  /// Does not wait for the picture in hand.
  ~MapLayer() { session_.abandon(job_); }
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

}  // namespace sightline
