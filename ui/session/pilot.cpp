#include "ui/session/pilot.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/scene/tour.h"
#include "ui/session/navigation.h"

namespace sightline {
namespace {

constexpr double kHurry = 4;
constexpr double kFlyingOverWalking = 3;
constexpr double kFastestWalk = 200;  ///< metres a second; each stride casts rays
constexpr double kGravity = 40;       ///< more than the earth's, so that a landing from above the roofs is brief
constexpr double kFlightSeconds = 0.8;
constexpr std::size_t kTourFrames = 3 * kDefaultTourFrames;

}  // namespace

Pilot::Pilot(const World& world, std::vector<Camera> path, Wake wake)
    : world_(world), wake_(std::move(wake)), tour_(std::move(path)) {}

void Pilot::placeAt(ViewerState& state, const Camera& camera) {
  const std::optional<double> height = heightAboveStance(camera.eye, world_.rays());
  state.camera = camera;
  state.walking = height && std::abs(*height) < kEyeHeight / 3;
  state.touring = false;
  flight_.reset();
  fallSpeed_.reset();
}

void Pilot::flyTo(ViewerState& state, ObjectId object) {
  state.walking = state.touring = false;
  flight_ = {state.camera, framing(world_.scene().boundsAt(object, state.time), state.camera, world_.rays())};
}

bool Pilot::toggleWalking(ViewerState& state) {
  if (!state.walking && !heightAboveStance(state.camera.eye, world_.rays())) return false;
  state.walking = !state.walking;
  state.touring = false;
  flight_.reset();
  fallSpeed_ = 0;
  return true;
}

void Pilot::advance(ViewerState& state, const Steering& steering, double seconds) {
  if (steering.moves() || steering.turns()) steer(state, steering, seconds);
  if (state.touring) {
    flight_.reset();
    followTour(state, seconds);
  }
  followFlight(state, seconds);
  fall(state, seconds);
}

void Pilot::steer(ViewerState& state, const Steering& steering, double seconds) {
  flight_.reset();
  state.touring = false;
  if (steering.turns()) state.camera = turned(state.camera, steering.turn.x, steering.turn.y);
  if (!steering.moves()) return;

  if (steering.move.y != 0 || !heightAboveStance(state.camera.eye, world_.rays())) state.walking = false;
  const double speed = travelSpeed(state) * (steering.hurry ? kHurry : 1);
  const DVec3 step = glm::normalize(steering.move) * seconds;
  if (state.walking) {
    state.camera = walked(state.camera, DVec2(step.x, step.z) * std::min(speed, kFastestWalk), world_.rays());
    fallSpeed_ = fallSpeed_.value_or(0);
  } else {
    state.camera = flown(state.camera, step * speed);
  }
}

void Pilot::fall(ViewerState& state, double seconds) {
  if (!state.walking || state.touring) fallSpeed_.reset();
  if (!fallSpeed_) return;
  const double height = heightAboveStance(state.camera.eye, world_.rays()).value_or(0);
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

void Pilot::followTour(ViewerState& state, double seconds) {
  if (!tourIsReady()) return;
  tourFrame_ += seconds * kFramesPerSecond;
  const auto frame = static_cast<std::size_t>(tourFrame_);
  if (frame + 1 < tour_.size()) {
    state.camera = blended(tour_[frame], tour_[frame + 1], tourFrame_ - static_cast<double>(frame));
    return;
  }
  placeAt(state, tour_.back());
  tourFrame_ = 0;
}

bool Pilot::tourIsReady() {
  if (tour_.empty() && !tourJob_) {
    tourJob_ = std::make_unique<Job<std::vector<Camera>>>(
        [&world = world_](const Progress&) { return tourOf(world, kTourFrames); }, wake_);
  }
  if (tourJob_ && tourJob_->task().finished()) tour_ = std::exchange(tourJob_, nullptr)->take();
  return !tour_.empty();
}

double naturalSpeed(const Scene& scene) {
  return scene.bounds.empty() ? 1 : std::clamp(double{glm::length(scene.bounds.size())} / 12, 0.01, 5.0);
}

double travelSpeed(const ViewerState& state) { return state.speed * (state.walking ? 1 : kFlyingOverWalking); }

double speedAfterWheel(double speed, double notches) {
  return std::clamp(speed * std::pow(1.25, notches), 0.01, 300.0);
}

}  // namespace sightline
