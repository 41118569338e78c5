#include "ui/session/camera/track.h"

#include <algorithm>
#include <utility>

#include "core/flying/flight.h"
#include "core/io/camera_path.h"
#include "ui/session/camera/navigation.h"

namespace sightline {

Track::Track(const World& world, std::vector<Camera> path, Wake wake)
    : world_(world), wake_(std::move(wake)), path_(std::move(path)) {}

void Track::chooseOwn(bool flight) {
  if (!isTour() || flight == flies_) return;
  flies_ = flight;
  std::swap(own_, other_);
  std::swap(position_, otherPosition_);
}

const std::vector<Camera>& Track::cameras() {
  constexpr double kWaitMilliseconds = 100;
  while (!prepare()) own_.job->task().finished(kWaitMilliseconds);
  return isTour() ? own_.cameras : path_;
}

bool Track::prepare() {
  if (!isTour() || !own_.cameras.empty()) return true;
  if (!own_.job) {
    own_.job = std::make_unique<Job<std::vector<Camera>>>(
        [&world = world_, make = flies_ ? flightOf : tourOf](const Progress&) { return make(world, kTourLength); },
        wake_);
  }
  if (own_.job->task().finished()) own_.cameras = std::exchange(own_.job, nullptr)->take();
  return !own_.cameras.empty();
}

void Track::seek(std::size_t position) {
  stopRecording();
  position_ = static_cast<double>(std::min(position, length() - 1));
}

void Track::play(double seconds) {
  if (atEnd()) position_ = 0;
  position_ = std::min(position_ + seconds * kFramesPerSecond, static_cast<double>(length() - 1));
}

Camera Track::camera() {
  const std::vector<Camera>& all = cameras();
  const double share = position_ - static_cast<double>(position());
  return share == 0 || atEnd() ? all[position()] : blended(all[position()], all[position() + 1], share);
}

void Track::startRecording(const Camera& first) {
  replace({first}, {});
  recording_ = unsaved_ = true;
}

void Track::record(const Camera& from, const Camera& to, double seconds) {
  const double start = position_;
  position_ += seconds * kFramesPerSecond;
  while (path_.size() <= position()) {
    const double share = (static_cast<double>(path_.size()) - start) / (position_ - start);
    path_.push_back(from == to ? to : blended(from, to, share));
  }
}

void Track::save(const std::string& file) {
  stopRecording();
  writeCameraPath(file, cameras());
  if (!isTour()) file_ = file;
  unsaved_ = false;
}

void Track::afterConsent(std::function<void()> action) {
  stopRecording();
  awaiting_ = std::move(action);
  if (!unsaved_) consent();
}

void Track::consent() {
  if (awaiting_) std::exchange(awaiting_, nullptr)();
}

void Track::replace(std::vector<Camera> path, std::string file) {
  path_ = std::move(path);
  file_ = std::move(file);
  position_ = otherPosition_ = 0;
  recording_ = unsaved_ = false;
}

}  // namespace sightline
