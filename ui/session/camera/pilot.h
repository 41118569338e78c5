#pragma once

#include "core/scene/world.h"
#include "ui/session/camera/gestures.h"
#include "ui/session/camera/navigation.h"
#include "ui/session/camera/speed.h"
#include "ui/session/camera/track.h"
#include "ui/session/viewer_state.h"

namespace sightline {

/// What the user's hands ask of the camera during one frame.
struct Steering {
  DVec3 move{0};  ///< right, up and ahead, each from -1 to 1
  DVec2 turn{0};  ///< radians right and up
  bool hurry = false;
  Gesture gesture;

  bool moves() const { return move != DVec3(0); }
  bool turns() const { return turn != DVec2(0); }
  bool idle() const { return !moves() && !turns() && !gesture.any(); }
};

/// Moves the state's camera: by hand, along the track, or in a glide to a view. The hand interrupts the other two.
class Pilot {
 public:
  /// Without a `path`, it plays the scene's tour on foot, and its flight in the air.
  Pilot(const World& world, std::vector<Camera> path, Wake wake);

  /// Puts the camera there, on foot if that is about eye height.
  void placeAt(ViewerState& state, const Camera& camera);
  void flyTo(ViewerState& state, ObjectId object);
  void flyTo(ViewerState& state, const Camera& camera);
  /// Flies there, and ends as `placeAt` does.
  void travelTo(ViewerState& state, const Camera& camera);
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
  /// Likewise, to the start of the scene's own tour, or of its flight.
  void returnToTour(ViewerState& state, bool flight = false);
  Track& track() { return track_; }

 private:
  struct Glide {
    Camera from, to;
    bool lands = false;
    double seconds = 0;
  };

  void changePath(ViewerState& state, std::vector<Camera> path, std::string file, bool flight = false);
  void tick(ViewerState& state, const Steering& steering, double seconds);
  void steer(ViewerState& state, const Steering& steering, double seconds);
  void move(ViewerState& state, const Steering& steering, double seconds);
  void fall(ViewerState& state, double seconds);
  void followGlide(ViewerState& state, double seconds);
  void followTrack(ViewerState& state, double seconds);

  const World& world_;
  Obstacles obstacles_{world_};
  Walker walker_;
  std::optional<Glide> glide_;
  std::optional<double> fallSpeed_;  ///< set until the walker is known to stand on the ground
  Track track_;
  bool scrubbed_ = false;  ///< the camera has yet to go to the track's position
  bool onTrack_ = false;   ///< the eye is where the track put it, so the choice of tour or flight stands
};

}  // namespace sightline
