#include "ui/session/camera/pilot.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/io/camera_path.h"

namespace sightline {
namespace {

constexpr double kHurry = 4;
constexpr double kFastestWalk = 200;  ///< metres a second; each stride casts rays
constexpr double kGravity = 40;       ///< more than the earth's, so that a landing from above the roofs is brief
constexpr double kGlideSeconds = 0.8;
constexpr double kAltitudeResponse = 4;  ///< a second

}  // namespace

Pilot::Pilot(const World& world, std::vector<Camera> path, Wake wake)
    : world_(world), track_(world, std::move(path), std::move(wake)) {}

void Pilot::placeAt(ViewerState& state, const Camera& camera) {
  const std::optional<double> height = heightAboveStance(camera.eye, obstacles_);
  state.camera = camera;
  state.walking = height && std::abs(*height) < kEyeHeight / 3;
  state.touring = scrubbed_ = onTrack_ = false;
  glide_.reset();
  fallSpeed_.reset();
}

void Pilot::flyTo(ViewerState& state, ObjectId object) {
  flyTo(state, framing(world_.scene().boundsAt(object, state.time), state.camera, world_.rays()));
}

void Pilot::flyTo(ViewerState& state, const Camera& camera) {
  state.walking = state.touring = scrubbed_ = onTrack_ = false;
  glide_ = {state.camera, camera};
}

void Pilot::travelTo(ViewerState& state, const Camera& camera) {
  flyTo(state, camera);
  glide_ = {state.camera, camera, true};
}

bool Pilot::toggleWalking(ViewerState& state) {
  if (!state.walking && !heightAboveStance(state.camera.eye, obstacles_)) return false;
  state.walking = !state.walking;
  state.touring = onTrack_ = false;
  glide_.reset();
  fallSpeed_ = 0;
  track_.chooseOwn(!state.walking);
  if (track_.isFlight()) track_.prepare();  // so that Space need not wait for it
  return true;
}

void Pilot::advance(ViewerState& state, const Steering& steering, double seconds) {
  // A slow frame is taken in short ticks, so that a fall or a recording comes out as it would at a high frame rate.
  const double ticks = std::max(std::ceil(seconds * kFramesPerSecond), 1.0);
  const Steering share{steering.move, steering.turn / ticks, steering.hurry, steering.gesture.part(ticks)};
  for (int i = 0; i < ticks; ++i) tick(state, share, seconds / ticks);
  if (state.walking)
    state.altitude = 0;
  else if (!steering.moves())
    state.altitude = altitudeAt(world_, state.camera.eye);
}

void Pilot::tick(ViewerState& state, const Steering& steering, double seconds) {
  const Camera before = state.camera;
  if (!steering.idle()) steer(state, steering, seconds);
  if (!onTrack_) track_.chooseOwn(!state.walking);
  if (state.touring || scrubbed_) followTrack(state, seconds);
  followGlide(state, seconds);
  fall(state, seconds);
  if (recording()) track_.record(before, state.camera, seconds);
}

bool Pilot::underWay(const ViewerState& state) const {
  return glide_ || fallSpeed_ || recording() || ((state.touring || scrubbed_) && !track_.preparing());
}

void Pilot::toggleRecording(ViewerState& state) {
  if (recording()) {
    track_.stopRecording();
    return;
  }
  track_.afterConsent([this, &state] {
    state.touring = scrubbed_ = false;
    track_.startRecording(state.camera);
  });
}

void Pilot::scrubTo(ViewerState& state, std::size_t position) {
  track_.seek(position);
  state.touring = false;
  scrubbed_ = onTrack_ = true;
}

void Pilot::loadPath(ViewerState& state, const std::string& file) { changePath(state, readCameraPath(file), file); }

void Pilot::returnToTour(ViewerState& state, bool flight) { changePath(state, {}, {}, flight); }

void Pilot::changePath(ViewerState& state, std::vector<Camera> path, std::string file, bool flight) {
  track_.afterConsent([this, &state, path = std::move(path), file = std::move(file), flight] {
    track_.replace(path, file);
    track_.chooseOwn(flight);
    scrubTo(state, 0);
  });
}

void Pilot::steer(ViewerState& state, const Steering& steering, double seconds) {
  glide_.reset();
  state.touring = scrubbed_ = false;
  if (steering.turns()) state.camera = turned(state.camera, steering.turn.x, steering.turn.y);
  if (steering.gesture.any()) {
    state.camera = afterGesture(state.camera, steering.gesture, world_.scene());
    state.walking = onTrack_ = false;
  }
  if (steering.moves()) move(state, steering, seconds);
}

void Pilot::move(ViewerState& state, const Steering& steering, double seconds) {
  onTrack_ = false;
  if (steering.move.y != 0 || !heightAboveStance(state.camera.eye, obstacles_)) state.walking = false;
  const DVec3 way = glm::normalize(steering.move);
  const double haste = steering.hurry ? kHurry : 1;
  if (state.walking) {
    const double speed = std::min(travelSpeed(state) * haste, kFastestWalk);
    state.camera = walker_.walked(state.camera, DVec2(way.x, way.z) * seconds * speed, obstacles_);
    fallSpeed_ = fallSpeed_.value_or(0);
    return;
  }
  // Leaving a high roof gains speed by degrees, but ground that comes close brakes at once.
  const double altitude = altitudeAt(world_, state.camera.eye);
  state.altitude = std::min(altitude, std::max(state.altitude, 1.0) * std::exp(kAltitudeResponse * seconds));
  const DVec3 direction = flown(state.camera, way).eye - state.camera.eye;
  const double speed = flyingSpeed(state, glm::clamp(direction, -1.0, 1.0)) * haste;
  state.camera = flown(state.camera, way * seconds * speed);
}

void Pilot::fall(ViewerState& state, double seconds) {
  if (!state.walking || state.touring) fallSpeed_.reset();
  if (!fallSpeed_) return;
  const double height = heightAboveStance(state.camera.eye, obstacles_).value_or(0);
  const double drop = (*fallSpeed_ + kGravity * seconds / 2) * seconds;
  state.camera = movedTo(state.camera, state.camera.eye - DVec3(0, std::min(drop, height), 0));
  fallSpeed_ = drop < height ? std::optional(*fallSpeed_ + kGravity * seconds) : std::nullopt;
}

void Pilot::followGlide(ViewerState& state, double seconds) {
  if (!glide_) return;
  glide_->seconds += seconds;
  state.camera = blended(glide_->from, glide_->to, glm::smoothstep(0.0, kGlideSeconds, glide_->seconds));
  if (glide_->seconds < kGlideSeconds) return;
  const Glide ended = *glide_;
  glide_.reset();
  state.camera = ended.to;
  if (ended.lands) placeAt(state, ended.to);
}

void Pilot::followTrack(ViewerState& state, double seconds) {
  glide_.reset();
  track_.stopRecording();
  if (!track_.prepare()) return;
  scrubbed_ = false;
  if (state.touring) track_.play(seconds);
  if (state.touring && !track_.atEnd())
    state.camera = track_.camera();
  else
    placeAt(state, track_.camera());
  if (track_.isFlight()) state.walking = false;
  onTrack_ = true;
}

}  // namespace sightline
