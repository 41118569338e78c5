#pragma once

#include <vector>

#include "core/scene/world.h"
#include "core/walking/tour.h"
#include "ui/session/job.h"

namespace sightline {

/// The camera path in hand and a position on it: the scene's own tour or flight, a file, or a recording.
class Track {
 public:
  /// Without a `path` it is the tour or the flight, each worked out in the background when it is first needed.
  Track(const World& world, std::vector<Camera> path, Wake wake);

  /// Whether it is the scene's own, on foot or in the air.
  bool isTour() const { return path_.empty(); }
  bool isFlight() const { return isTour() && flies_; }
  /// Chooses between the scene's tour and its flight, unless there is a path. Each keeps its position.
  void chooseOwn(bool flight);
  /// The file that it was loaded from or saved to here, if any.
  const std::string& file() const { return file_; }
  std::size_t length() const { return isTour() ? kTourLength : path_.size(); }
  /// Waits for the tour, if need be.
  const std::vector<Camera>& cameras();
  /// Starts on the tour, if need be. Returns whether the cameras are at hand.
  bool prepare();
  bool preparing() const { return isTour() && own_.job; }

  std::size_t position() const { return static_cast<std::size_t>(position_); }
  bool atEnd() const { return position() + 1 >= length(); }
  void seek(std::size_t position);
  /// Moves on, or starts again from the end.
  void play(double seconds);
  Camera camera();

  void startRecording(const Camera& first);
  /// Adds the cameras that fall due during a frame that led from one camera to the other.
  void record(const Camera& from, const Camera& to, double seconds);
  void stopRecording() { recording_ = false; }
  bool recording() const { return recording_; }
  bool unsaved() const { return unsaved_; }

  /// An empty path brings the tour back.
  void replace(std::vector<Camera> path, std::string file);
  /// Throws `InputError`.
  void save(const std::string& file);

  /// Does something that would lose an unsaved recording: at once if there is none, or else on `consent`.
  void afterConsent(std::function<void()> action);
  bool awaitsConsent() const { return static_cast<bool>(awaiting_); }
  void consent();
  void withdraw() { awaiting_ = nullptr; }

 private:
  static constexpr std::size_t kTourLength = 3 * kDefaultTourFrames;

  struct OwnPath {
    std::vector<Camera> cameras;
    std::unique_ptr<Job<std::vector<Camera>>> job;
  };

  const World& world_;
  Wake wake_;
  std::vector<Camera> path_;
  std::string file_;
  double position_ = 0;  ///< in cameras, so between two while playing or recording
  bool recording_ = false;
  bool unsaved_ = false;
  std::function<void()> awaiting_;
  bool flies_ = false;
  OwnPath own_;  ///< the one that is chosen
  OwnPath other_;
  double otherPosition_ = 0;
};

}  // namespace sightline
