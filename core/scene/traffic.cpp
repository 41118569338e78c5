#include "core/scene/traffic.h"

#include <algorithm>
#include <cmath>

#include "core/geometry/tolerance.h"

namespace sightline {
namespace {

constexpr double kRegionLength = 8;
/// A mover heads from the point this far behind it to the point this far ahead, which smooths the corners.
constexpr double kHalfWheelbase = 1.3;

double wrapped(double distance, double length) {
  if (distance >= 0 && distance < length) return distance;
  const double rest = distance - std::floor(distance / length) * length;
  return rest >= 0 && rest < length ? rest : 0;
}

}  // namespace

Vec3 Traffic::Track::pointAt(double distance) const {
  const double along = wrapped(distance, length());
  const auto next = static_cast<std::size_t>(std::ranges::upper_bound(distances, along) - distances.begin());
  const double share = (along - distances[next - 1]) / (distances[next] - distances[next - 1]);
  return glm::mix(route.points[next - 1], route.points[next % route.points.size()], static_cast<float>(share));
}

Traffic::Traffic(std::vector<Route> routes, std::vector<Mover> movers) : movers_(std::move(movers)) {
  std::ranges::sort(movers_, {}, &Mover::object);
  for (Route& route : routes) {
    Track& track = tracks_.emplace_back(Track{.route = std::move(route), .distances = {0}});
    const std::vector<Vec3>& points = track.route.points;
    for (std::size_t i = 0; i < points.size(); ++i)
      track.distances.push_back(track.length() + glm::distance(points[i], points[(i + 1) % points.size()]));
  }
  for (std::uint32_t i = 0; i < movers_.size(); ++i) tracks_[movers_[i].route].movers.push_back(i);
  for (Track& track : tracks_)
    std::ranges::stable_sort(track.movers, {}, [&](std::uint32_t mover) { return distanceOf(movers_[mover], 0); });
  for (std::uint32_t i = 0; i < tracks_.size(); ++i)
    if (!tracks_[i].movers.empty()) addRegions(i);
  regionTree_ = BoxTree(regionBounds_);
}

void Traffic::addRegions(std::uint32_t trackIndex) {
  Track& track = tracks_[trackIndex];
  Box body;
  for (const std::uint32_t mover : track.movers) body.add(movers_[mover].meshBounds);
  const Vec3 farthest = glm::max(glm::abs(body.min), glm::abs(body.max));
  const float radius = glm::length(Vec2(farthest.x, farthest.z));

  track.firstRegion = static_cast<std::uint32_t>(regionBounds_.size());
  track.regionCount = static_cast<std::uint32_t>(std::ceil(track.length() / kRegionLength));
  for (std::uint32_t i = 0; i < track.regionCount; ++i) {
    const double from = i * kRegionLength;
    const double to = std::min(from + kRegionLength, track.length());
    Box stretch;
    stretch.add(track.pointAt(from));
    stretch.add(track.pointAt(to));
    for (auto at = std::ranges::lower_bound(track.distances, from); *at < to; ++at) stretch.add(track.pointAt(*at));
    const Box swept{stretch.min + Vec3(-radius, body.min.y, -radius), stretch.max + Vec3(radius, body.max.y, radius)};
    regionBounds_.push_back(swept.grown(tolerance::slack(swept.magnitude())));
    regionTracks_.push_back(trackIndex);
  }
}

const Mover* Traffic::find(ObjectId object) const {
  const auto found = std::ranges::lower_bound(movers_, object, {}, &Mover::object);
  return found != movers_.end() && found->object == object ? &*found : nullptr;
}

double Traffic::distanceOf(const Mover& mover, double time) const {
  const Track& track = tracks_[mover.route];
  return wrapped(mover.start + track.route.speed * time, track.length());
}

Transform Traffic::pose(const Mover& mover, double time) const {
  const Track& track = tracks_[mover.route];
  const double distance = distanceOf(mover, time);
  const Vec3 chord =
      (track.pointAt(distance + kHalfWheelbase) - track.pointAt(distance - kHalfWheelbase)) * Vec3(1, 0, 1);
  const Vec3 ahead = glm::dot(chord, chord) > 0 ? glm::normalize(chord) : Vec3(1, 0, 0);
  return {ahead, Vec3(0, 1, 0), Vec3(-ahead.z, 0, ahead.x), track.pointAt(distance)};
}

RegionId Traffic::regionOf(const Mover& mover, double time) const {
  const Track& track = tracks_[mover.route];
  const auto stretch = static_cast<std::uint32_t>(distanceOf(mover, time) / kRegionLength);
  return idAt<RegionId>(track.firstRegion + std::min(stretch, track.regionCount - 1));
}

// A track's movers keep their order round it, so those in a region are a run of that order. The run is found by where
// they started, a little too long for the sake of rounding, and `regionOf` has the last word.
void Traffic::appendObjectsIn(RegionId region, double time, std::vector<ObjectId>& objects) const {
  const Track& track = tracks_[regionTracks_[indexOf(region)]];
  const double driven = track.route.speed * time;
  const double margin = tolerance::slack(static_cast<float>(track.length() + std::abs(driven)));
  const double from = wrapped((indexOf(region) - track.firstRegion) * kRegionLength - driven - margin, track.length());
  const auto startOf = [&](std::uint32_t mover) { return distanceOf(movers_[mover], 0); };
  const std::size_t count = track.movers.size();
  const std::size_t first = std::ranges::lower_bound(track.movers, from, {}, startOf) - track.movers.begin();
  for (std::size_t at = first; at < first + count; ++at) {
    const std::uint32_t mover = track.movers[at < count ? at : at - count];
    if (startOf(mover) + (at < count ? 0 : track.length()) > from + kRegionLength + 2 * margin) return;
    if (regionOf(movers_[mover], time) == region) objects.push_back(movers_[mover].object);
  }
}

}  // namespace sightline
