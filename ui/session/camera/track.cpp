#include "ui/session/camera/track.h"

#include <algorithm>
#include <utility>

#include "core/io/camera_path.h"
#include "ui/session/camera/navigation.h"

namespace sightline {

Track::Track(const World& world, std::vector<Camera> path, Wake wake)
    : world_(world), wake_(std::move(wake)), path_(std::move(path)) {}

const std::vector<Camera>& Track::cameras() {
  constexpr double kWaitMilliseconds = 100;
  while (!prepare()) tourJob_->task().finished(kWaitMilliseconds);
  return isTour() ? tour_ : path_;
}

bool Track::prepare() {
  if (!isTour() || !tour_.empty()) return true;
  if (!tourJob_) {
    tourJob_ = std::make_unique<Job<std::vector<Camera>>>(
        [&world = world_](const Progress&) { return tourOf(world, kTourLength); }, wake_);
  }
  if (tourJob_->task().finished()) tour_ = std::exchange(tourJob_, nullptr)->take();
  return !tour_.empty();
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
  position_ = 0;
  recording_ = unsaved_ = false;
}

}  // namespace sightline
