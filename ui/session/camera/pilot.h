#pragma once

#include "core/scene/world.h"
#include "ui/session/camera/navigation.h"
#include "ui/session/camera/track.h"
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

/// Moves the state's camera: by hand, along the track, or in a flight to an object. The hand interrupts the other two.
class Pilot {
 public:
  /// Without a `path`, the scene's own tour is worked out in the background when it is first played.
  Pilot(const World& world, std::vector<Camera> path, Wake wake);

  /// Puts the camera there, on foot if that is about eye height.
  void placeAt(ViewerState& state, const Camera& camera);
  void flyTo(ViewerState& state, ObjectId object);
  void flyTo(ViewerState& state, const Camera& camera);
  /// Returns false, and stays in the air, when there is no ground below to walk on.
  bool toggleWalking(ViewerState& state);

  void advance(ViewerState& state, const Steering& steering, double seconds);
  /// Whether the camera will move on without any input.
  bool underWay(const ViewerState& state) const;

  /// Stops recording, or starts once the user has agreed to lose an unsaved recording. Playing stops it too.
  void toggleRecording(ViewerState& state);
  bool recording() const { return track_.recording(); }
  bool hasUnsavedRecording() const { return track_.unsaved(); }
  std::size_t pathLength() const { return track_.length(); }
  std::size_t pathPosition() const { return track_.position(); }
  /// Pauses, and goes to that camera of the path with the next frame, or as soon as the tour has been worked out.
  void scrubTo(ViewerState& state, std::size_t position);
  /// Goes to the start of the path in the file, once the user has agreed to lose an unsaved recording. Throws
  /// `InputError` at once.
  void loadPath(ViewerState& state, const std::string& file);
  /// Likewise, to the start of the scene's own tour.
  void returnToTour(ViewerState& state);
  Track& track() { return track_; }

 private:
  struct Flight {
    Camera from, to;
    double seconds = 0;
  };

  void changePath(ViewerState& state, std::vector<Camera> path, std::string file);
  void tick(ViewerState& state, const Steering& steering, double seconds);
  void steer(ViewerState& state, const Steering& steering, double seconds);
  void fall(ViewerState& state, double seconds);
  void followFlight(ViewerState& state, double seconds);
  void followTrack(ViewerState& state, double seconds);

  const World& world_;
  Obstacles obstacles_{world_};
  Walker walker_;
  std::optional<Flight> flight_;
  std::optional<double> fallSpeed_;  ///< set until the walker is known to stand on the ground
  Track track_;
  bool scrubbed_ = false;  ///< the camera has yet to go to the track's position
};

/// A brisk walk, or less in a scene that it would cross in a moment.
double naturalSpeed(const Scene& scene);
/// Metres a second, on foot or in the air.
double travelSpeed(const ViewerState& state);
/// The speed after so many notches of the wheel.
double speedAfterWheel(double speed, double notches);

}  // namespace sightline
