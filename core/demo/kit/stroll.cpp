#include "core/demo/kit/stroll.h"

#include <algorithm>

#include "core/walking/tour.h"

namespace sightline::demo {
namespace {

constexpr double kStep = 2.2 / kFramesPerSecond;
constexpr auto kStepsPerMetre = static_cast<std::size_t>(1 / kStep);

std::vector<DVec3> stepsThrough(std::span<const Vec3> waypoints) {
  std::vector<DVec3> steps;
  double along = 0;
  for (std::size_t i = 1; i < waypoints.size(); ++i) {
    const DVec3 from(waypoints[i - 1]);
    const DVec3 to(waypoints[i]);
    const double length = glm::distance(from, to);
    while (along < length) {
      steps.push_back(glm::mix(from, to, along / length));
      along += kStep;
    }
    along -= length;
  }
  return steps;
}

/// The means of all runs of `width` points.
std::vector<DVec3> blurred(const std::vector<DVec3>& points, std::size_t width) {
  std::vector<DVec3> means;
  DVec3 sum(0);
  for (std::size_t i = 0; i < points.size(); ++i) {
    sum += points[i];
    if (i >= width) sum -= points[i - width];
    if (i + 1 >= width) means.push_back(sum / static_cast<double>(width));
  }
  return means;
}

}  // namespace

std::vector<Camera> strollThrough(std::span<const Vec3> waypoints, double upwardGaze) {
  const std::vector<DVec3> feet = blurred(blurred(stepsThrough(waypoints), 2 * kStepsPerMetre), 2 * kStepsPerMetre);
  // A walker looks at where the path leads, and so turns the head before the feet.
  const std::vector<DVec3> goals = blurred(feet, 7 * kStepsPerMetre);
  std::vector<Camera> cameras;
  for (std::size_t i = 0; i < goals.size(); ++i) {
    const DVec3 eye = feet[i] + DVec3(0, kEyeHeight, 0);
    const DVec3 ahead = glm::normalize((goals[i] - feet[i - std::min(i, kStepsPerMetre)]) * DVec3(1, 0, 1));
    cameras.push_back({.eye = eye, .target = eye + 10.0 * (ahead + DVec3(0, upwardGaze, 0))});
  }
  return cameras;
}

}  // namespace sightline::demo
