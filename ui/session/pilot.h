#pragma once

#include "core/scene/world.h"
#include "ui/session/job.h"
#include "ui/session/viewer_state.h"

namespace sightline {

/// What the user's hands ask of the camera during one frame.
struct Steering {
  DVec3 move{0};  ///< right, up and ahead, each from -1 to 1
  DVec2 turn{0};  ///< radians right and up
  bool hurry = false;

  bool moves() const { return move != DVec3(0); }
  bool turns() const { return turn != DVec2(0); }
};

/// Moves the state's camera: by hand, along the tour, or in a flight to an object. The hand interrupts the other two.
class Pilot {
 public:
  /// Without a `path`, the scene's own tour is worked out in the background when it is first played.
  Pilot(const World& world, std::vector<Camera> path, Wake wake);

  /// Puts the camera there, on foot if that is about eye height.
  void placeAt(ViewerState& state, const Camera& camera);
  void flyTo(ViewerState& state, ObjectId object);
  /// Returns false, and stays in the air, when there is no ground below to walk on.
  bool toggleWalking(ViewerState& state);

  void advance(ViewerState& state, const Steering& steering, double seconds);
  /// Whether the camera will move on without any input.
  bool underWay(const ViewerState& state) const { return flight_ || fallSpeed_ || (state.touring && !tour_.empty()); }

 private:
  struct Flight {
    Camera from, to;
    double seconds = 0;
  };

  void steer(ViewerState& state, const Steering& steering, double seconds);
  void fall(ViewerState& state, double seconds);
  void followFlight(ViewerState& state, double seconds);
  void followTour(ViewerState& state, double seconds);
  bool tourIsReady();

  const World& world_;
  Wake wake_;
  std::optional<Flight> flight_;
  std::optional<double> fallSpeed_;  ///< set until the walker is known to stand on the ground
  std::vector<Camera> tour_;
  double tourFrame_ = 0;
  std::unique_ptr<Job<std::vector<Camera>>> tourJob_;
};

/// A brisk walk, or less in a scene that it would cross in a moment.
double naturalSpeed(const Scene& scene);
/// Metres a second, on foot or in the air.
double travelSpeed(const ViewerState& state);
/// The speed after so many notches of the wheel.
double speedAfterWheel(double speed, double notches);

}  // namespace sightline
