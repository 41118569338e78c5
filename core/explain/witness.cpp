#include "core/explain/witness.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/explain/target_points.h"

namespace sightline {
namespace {

constexpr int kRaysInRound = 256;
constexpr int kMostRays = 32 * kRaysInRound;

/// The line that ends nearest to the middle of all their ends, which is clear of the rim of what shows.
SightLine middleOf(const std::vector<SightLine>& lines) {
  DVec3 sum(0);
  for (const SightLine& line : lines) sum += line.to;
  const DVec3 middle = sum / static_cast<double>(lines.size());
  return std::ranges::min(lines, {}, [&](const SightLine& line) { return glm::distance(line.to, middle); });
}

/// The camera sees its own line of sight end on, so a diamond that faces it marks the end.
void markEnd(Trace& trace, const Camera& camera, const DVec3& end) {
  constexpr double kShareOfView = 0.03;
  const Camera::Axes axes = camera.axes();
  const double radius = kShareOfView * camera.tanHalfFov() * glm::dot(end - camera.eye, axes.ahead);
  const std::array corners{axes.right, axes.up, -axes.right, -axes.up};
  for (std::size_t i = 0; i < corners.size(); ++i)
    trace.segments.push_back({end + radius * corners[i], end + radius * corners[(i + 1) % 4], Role::Active});
}

}  // namespace

WitnessSearch findWitness(const World& world, const View& view, ObjectId object) {
  TargetPoints points = TargetPoints::onObject(world.scene(), object, view, TargetPoints::Within::Frustum);
  if (points.empty()) return {};
  const SightProbe probe(world, view, object);
  WitnessSearch search;
  std::vector<SightLine> best;
  while (search.rays < kMostRays && (best.empty() || !best.front().isWitness())) {
    for (int i = 0; i < kRaysInRound; ++i, ++search.rays) {
      const std::optional<DVec3> point = points.next();
      if (!point) continue;
      const SightLine line = probe.look(view.camera.eye, *point);
      if (!best.empty() && line.obstacle < best.front().obstacle) best.clear();
      if (best.empty() || line.obstacle == best.front().obstacle) best.push_back(line);
    }
  }
  if (!best.empty()) search.best = middleOf(best);
  return search;
}

Trace traceWitness(const World& world, const View& view, std::optional<ObjectId> selected) {
  if (!selected) return {.caption = "Select an object to see a line of sight to it."};
  const WitnessSearch search = findWitness(world, view, *selected);
  if (!search.best) return {.caption = "No part of the selected object is in the view."};
  if (!search.found()) return {.caption = fmt::format("No free line of sight was found among {} rays.", search.rays)};

  const SightLine& line = *search.best;
  Trace trace{.segments = {{line.from, line.to, Role::Active}}};
  markEnd(trace, view.camera, line.to);
  trace.caption = fmt::format("A line of sight, {:.1f} m long{}", line.length(),
                              line.obstacle == Obstacle::Glass ? ", through glass" : "");
  return trace;
}

}  // namespace sightline
