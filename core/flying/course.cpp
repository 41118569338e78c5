#include "core/flying/course.h"

#include "core/flying/turning.h"

namespace sightline {
namespace {

constexpr double kSecondsToCircuit = kDefaultTourFrames / kFramesPerSecond;
constexpr double kMostSecondsOnTheWay = 9;
constexpr double kSecondsToCruise = 8;
constexpr double kCircuitRate = 0.14;  ///< radians a second

/// A straight move that starts and ends at rest.
struct Leg {
  DVec3 shift{0};
  double start = 0;
  double end = 0;

  double timeAt(double share) const { return std::lerp(start, end, share); }
  DVec3 shiftAt(double time) const { return shift * glm::smoothstep(start, end, time); }
};

/// The last is the climb.
std::vector<Leg> legsOf(const Course& course) {
  std::vector<Leg> legs;
  double time = 0;
  for (std::size_t i = 1; i < course.way.size(); ++i) {
    const DVec3 shift = course.way[i] - course.way[i - 1];
    legs.push_back({shift, time, time + 1.2 * std::sqrt(glm::length(shift))});
    time = legs.back().timeAt(1 - course.rounding);
  }
  const double squeeze = kMostSecondsOnTheWay / std::max(time, kMostSecondsOnTheWay);
  for (Leg& leg : legs) leg = {leg.shift, leg.start * squeeze, leg.end * squeeze};
  legs.push_back({{0, course.circuit.level - course.way.back().y, 0}, time * squeeze, kSecondsToCircuit});
  return legs;
}

/// Along the circuit, and the more towards it the farther off the eye is. `sense` is 1 or -1.
double bearingToJoin(const Circuit& circuit, const DVec3& eye, double sense) {
  const DVec3 outwards = eye - circuit.hub;
  const double stray = levelLength(outwards) / circuit.radius - 1;
  return bearingOf(outwards) + sense * (std::numbers::pi / 2 + std::atan(3 * stray));
}

}  // namespace

std::vector<DVec3> Course::eyes(std::size_t frames) const {
  const std::vector<Leg> legs = legsOf(*this);
  const Leg& climb = legs.back();
  const double setOff = climb.timeAt(steepness);
  const double sense = std::sin(bearing - bearingOf(way.back() - circuit.hub)) < 0 ? -1 : 1;

  std::vector<DVec3> eyes;
  Turning heading(bearing);
  for (DVec3 cruised(0); eyes.size() < frames;) {
    const double time = static_cast<double>(eyes.size()) / kFramesPerSecond;
    DVec3 eye = way.front() + cruised;
    for (const Leg& leg : legs) eye += leg.shiftAt(time);
    eyes.push_back(eye);

    const double pace = glm::smoothstep(setOff, setOff + kSecondsToCruise, time);
    // It keeps to the street's direction until it is under way.
    heading.towards(bearingToJoin(circuit, eye, sense), pace * pace);
    cruised += alongBearing(heading.angle()) * (pace * kCircuitRate * circuit.radius / kFramesPerSecond);
  }
  return eyes;
}

}  // namespace sightline
