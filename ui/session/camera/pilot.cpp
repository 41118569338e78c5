#include "ui/session/camera/pilot.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/io/camera_path.h"

namespace sightline {
namespace {

constexpr double kHurry = 4;
constexpr double kFlyingOverWalking = 3;
constexpr double kFastestWalk = 200;  ///< metres a second; each stride casts rays
constexpr double kGravity = 40;       ///< more than the earth's, so that a landing from above the roofs is brief
constexpr double kFlightSeconds = 0.8;

}  // namespace

Pilot::Pilot(const World& world, std::vector<Camera> path, Wake wake)
    : world_(world), track_(world, std::move(path), std::move(wake)) {}

void Pilot::placeAt(ViewerState& state, const Camera& camera) {
  const std::optional<double> height = heightAboveStance(camera.eye, obstacles_);
  state.camera = camera;
  state.walking = height && std::abs(*height) < kEyeHeight / 3;
  state.touring = scrubbed_ = false;
  flight_.reset();
  fallSpeed_.reset();
}

void Pilot::flyTo(ViewerState& state, ObjectId object) {
  flyTo(state, framing(world_.scene().boundsAt(object, state.time), state.camera, world_.rays()));
}

void Pilot::flyTo(ViewerState& state, const Camera& camera) {
  state.walking = state.touring = false;
  flight_ = {state.camera, camera};
}

bool Pilot::toggleWalking(ViewerState& state) {
  if (!state.walking && !heightAboveStance(state.camera.eye, obstacles_)) return false;
  state.walking = !state.walking;
  state.touring = false;
  flight_.reset();
  fallSpeed_ = 0;
  return true;
}

void Pilot::advance(ViewerState& state, const Steering& steering, double seconds) {
  // A slow frame is taken in short ticks, so that a fall or a recording comes out as it would at a high frame rate.
  const double ticks = std::max(std::ceil(seconds * kFramesPerSecond), 1.0);
  const Steering share{steering.move, steering.turn / ticks, steering.hurry};
  for (int i = 0; i < ticks; ++i) tick(state, share, seconds / ticks);
}

void Pilot::tick(ViewerState& state, const Steering& steering, double seconds) {
  const Camera before = state.camera;
  if (steering.moves() || steering.turns()) steer(state, steering, seconds);
  if (state.touring || scrubbed_) followTrack(state, seconds);
  followFlight(state, seconds);
  fall(state, seconds);
  if (recording()) track_.record(before, state.camera, seconds);
}

bool Pilot::underWay(const ViewerState& state) const {
  return flight_ || fallSpeed_ || recording() || ((state.touring || scrubbed_) && !track_.preparing());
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
  scrubbed_ = true;
}

void Pilot::loadPath(ViewerState& state, const std::string& file) { changePath(state, readCameraPath(file), file); }

void Pilot::returnToTour(ViewerState& state) { changePath(state, {}, {}); }

void Pilot::changePath(ViewerState& state, std::vector<Camera> path, std::string file) {
  track_.afterConsent([this, &state, path = std::move(path), file = std::move(file)] {
    track_.replace(path, file);
    scrubTo(state, 0);
  });
}

void Pilot::steer(ViewerState& state, const Steering& steering, double seconds) {
  flight_.reset();
  state.touring = scrubbed_ = false;
  if (steering.turns()) state.camera = turned(state.camera, steering.turn.x, steering.turn.y);
  if (!steering.moves()) return;

  if (steering.move.y != 0 || !heightAboveStance(state.camera.eye, obstacles_)) state.walking = false;
  const double speed = travelSpeed(state) * (steering.hurry ? kHurry : 1);
  const DVec3 step = glm::normalize(steering.move) * seconds;
  if (state.walking) {
    state.camera = walker_.walked(state.camera, DVec2(step.x, step.z) * std::min(speed, kFastestWalk), obstacles_);
    fallSpeed_ = fallSpeed_.value_or(0);
  } else {
    state.camera = flown(state.camera, step * speed);
  }
}

void Pilot::fall(ViewerState& state, double seconds) {
  if (!state.walking || state.touring) fallSpeed_.reset();
  if (!fallSpeed_) return;
  const double height = heightAboveStance(state.camera.eye, obstacles_).value_or(0);
  const double drop = (*fallSpeed_ + kGravity * seconds / 2) * seconds;
  state.camera = movedTo(state.camera, state.camera.eye - DVec3(0, std::min(drop, height), 0));
  fallSpeed_ = drop < height ? std::optional(*fallSpeed_ + kGravity * seconds) : std::nullopt;
}

void Pilot::followFlight(ViewerState& state, double seconds) {
  if (!flight_) return;
  flight_->seconds += seconds;
  state.camera = blended(flight_->from, flight_->to, glm::smoothstep(0.0, kFlightSeconds, flight_->seconds));
  if (flight_->seconds >= kFlightSeconds) flight_.reset();
}

void Pilot::followTrack(ViewerState& state, double seconds) {
  flight_.reset();
  track_.stopRecording();
  if (!track_.prepare()) return;
  scrubbed_ = false;
  if (state.touring) track_.play(seconds);
  if (state.touring && !track_.atEnd())
    state.camera = track_.camera();
  else
    placeAt(state, track_.camera());
}

double naturalSpeed(const Scene& scene) {
  return scene.bounds.empty() ? 1 : std::clamp(double{glm::length(scene.bounds.size())} / 12, 0.01, 5.0);
}

double travelSpeed(const ViewerState& state) { return state.speed * (state.walking ? 1 : kFlyingOverWalking); }

double speedAfterWheel(double speed, double notches) {
  return std::clamp(speed * std::pow(1.25, notches), 0.01, 300.0);
}

}  // namespace sightline
