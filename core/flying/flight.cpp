#include "core/flying/flight.h"

#include <glm/trigonometric.hpp>

#include "core/flying/course.h"
#include "core/flying/open_sky.h"
#include "core/flying/turning.h"
#include "core/scene/world.h"

namespace sightline {
namespace {

constexpr double kSteepestLook = glm::radians(55.0);
constexpr std::size_t kFramesLookedAhead = 120;

DVec3 directionAt(double bearing, double pitch) {
  return alongBearing(bearing) * std::cos(pitch) + DVec3(0, std::sin(pitch), 0);
}

double pitchOf(const DVec3& way) { return std::atan2(way.y, levelLength(way)); }

/// Rises round the point that the opening view looks at, and keeps its distance.
std::vector<Camera> spiralFrom(const Camera& opening, std::size_t frames) {
  const DVec3 outwards = opening.eye - opening.target;
  std::vector<Camera> flight(frames, opening);
  for (std::size_t frame = 1; frame < frames; ++frame) {
    const double turns = static_cast<double>(frame) / kDefaultTourFrames;
    const double pitch = std::lerp(pitchOf(outwards), kSteepestLook, glm::smoothstep(0.0, 1.0, turns));
    const double bearing = bearingOf(outwards) + 2 * std::numbers::pi * turns;
    flight[frame].eye = opening.target + directionAt(bearing, pitch) * glm::length(outwards);
  }
  return flight;
}

/// How often the climb passes through a surface, and then how often it passes close to one.
std::pair<int, int> scrapesOn(const Course& course, const RayCaster& rays) {
  constexpr double kMargin = 0.4;
  const std::vector<DVec3> eyes = course.eyes(kDefaultTourFrames);
  std::pair scrapes(0, 0);
  for (std::size_t i = 1; i < eyes.size(); ++i) {
    scrapes.first += isLineClear(rays, eyes[i - 1], eyes[i]) ? 0 : 1;
    scrapes.second += hasElbowRoom(rays, eyes[i - 1], eyes[i], kMargin) ? 0 : 1;
  }
  return scrapes;
}

/// The gentlest of those with the fewest scrapes. The last one tried keeps to the way and its shaft of sky exactly.
Course chooseCourse(const World& world, const Camera& opening) {
  Course course{.way = wayToOpenSky(world.scene(), world.rays(), opening.eye),
                .bearing = bearingOf(opening.target - opening.eye)};
  course.circuit = circuitFrom(world.scene(), opening.eye);
  Course best = course;
  std::optional<std::pair<int, int>> fewest;
  for (const double rounding : {0.5, 0.25, 0.0})
    for (const double steepness : {0.0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.55, 0.7}) {
      course.rounding = rounding;
      course.steepness = steepness;
      const std::pair<int, int> scrapes = scrapesOn(course, world.rays());
      if (scrapes == std::pair(0, 0)) return course;
      if (fewest && *fewest <= scrapes) continue;
      fewest = scrapes;
      best = course;
    }
  return best;
}

/// Looks where the flight is going, and then, as it rises, more and more down and over the circuit's hub.
class Gaze {
 public:
  Gaze(const Camera& opening, const Circuit& circuit)
      : circuit_(circuit),
        startLevel_(opening.eye.y),
        bearing_(bearingOf(opening.target - opening.eye)),
        pitch_(pitchOf(opening.target - opening.eye)) {}

  DVec3 next(const DVec3& eye, const DVec3& laterEye) {
    constexpr double kWorthALook = 3;  ///< metres; it does not turn for a sidestep
    const double risen = (eye.y - startLevel_) / (circuit_.level - startLevel_);
    // Aiming from where it is about to be makes up for the lag of the turn.
    const DVec3 toHub = circuit_.hub - glm::mix(eye, laterEye, 0.4);
    if (risen > 0.4)
      bearing_.towards(bearingOf(toHub));
    else
      bearing_.towards(bearingOf(laterEye - eye), levelLength(laterEye - eye) > kWorthALook ? 1 : 0);
    const double dip = std::atan2(-toHub.y, std::max(levelLength(toHub), circuit_.radius / 2) + circuit_.beyond);
    pitch_.towards(-std::min(dip, kSteepestLook) * glm::smoothstep(0.0, 0.2, risen));
    return directionAt(bearing_.angle(), pitch_.angle());
  }

 private:
  Circuit circuit_;
  double startLevel_;
  Turning bearing_;
  Turning pitch_;
};

std::vector<Camera> climbFrom(const World& world, const Camera& opening, std::size_t frames) {
  const auto rounded = [](const DVec3& point) { return glm::round(point * 1e4) / 1e4; };  // for short lines in a file
  const Course course = chooseCourse(world, opening);
  const std::vector<DVec3> eyes = course.eyes(frames + kFramesLookedAhead);
  Gaze gaze(opening, course.circuit);
  std::vector<Camera> flight(frames, opening);
  for (std::size_t frame = 1; frame < frames; ++frame) {
    flight[frame].eye = rounded(eyes[frame]);
    flight[frame].target = rounded(eyes[frame] + gaze.next(eyes[frame], eyes[frame + kFramesLookedAhead]) * 10.0);
  }
  return flight;
}

}  // namespace

std::vector<Camera> flightOf(const World& world, std::size_t frames) {
  const std::vector<Camera> tour = tourOf(world, 2);
  const bool circles = tour[0].target == tour[1].target && tour[0].eye != tour[1].eye;
  return circles ? spiralFrom(tour[0], frames) : climbFrom(world, tour[0], frames);
}

}  // namespace sightline
