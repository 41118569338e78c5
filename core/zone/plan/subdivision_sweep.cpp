#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "core/zone/plan/subdivision.h"

namespace sightline::zone {

/// Turns a ray once about the observer, leftwards, and keeps the sites on it in order.
class Subdivision::Sweep {
 public:
  explicit Sweep(Subdivision& subdivision) : subdivision_(subdivision) {}

  void run() {
    const std::vector<Stop> stops = sortedStops();
    startWithSitesOnFirstRay(stops);
    for (const Stop& stop : stops) {
      if (handOf(stop.tangent) == Hand::Right)
        enter(stop.tangent);
      else
        leave(stop.tangent);
    }
    // The cells that are still open are the ones that the first ray ran through.
    for (const auto& [site, flank] : std::exchange(closedUnopened_, {})) close(*placeOf(site, {1, 0}), flank);
    assert(closedUnopened_.empty());
  }

 private:
  struct Stop {
    double bearing;
    TangentId tangent;
  };
  /// The observer or a site on the ray, with the right flank of the cell that starts on it.
  struct Crossed {
    LatticeBox box;
    SiteId site;
    std::optional<Flank> open;
  };

  /// Grows with the angle from the first axis. Rounding may make two equal, but never swaps them.
  static double bearingOf(const Direction& way) {
    const double rise = way.y / (std::abs(static_cast<double>(way.x)) + std::abs(way.y));
    if (way.x < 0) return 2 - rise;
    return way.y < 0 ? 4 + rise : rise;
  }

  std::vector<Stop> sortedStops() {
    std::vector<Stop> stops(subdivision_.tangentCount());
    for (std::size_t index = 0; index < stops.size(); ++index) {
      const auto tangent = idAt<TangentId>(index);
      subdivision_.setDirection(tangent, subdivision_.linedUpDirection(tangent));
      stops[index] = {bearingOf(subdivision_[tangent].direction), tangent};
    }
    std::ranges::sort(stops, [&](const Stop& a, const Stop& b) {
      if (a.bearing != b.bearing) return a.bearing < b.bearing;
      const std::int64_t turn = crossOf(subdivision_[a.tangent].direction, subdivision_[b.tangent].direction);
      return turn != 0 ? turn > 0 : a.tangent < b.tangent;
    });
    return stops;
  }

  void startWithSitesOnFirstRay(std::span<const Stop> stops) {
    onRay_.push_back({{}, kAtObserver, std::nullopt});
    std::vector<bool> entered(stops.size() / 2);
    for (const Stop& stop : stops) {
      const SiteId site = siteOf(stop.tangent);
      if (handOf(stop.tangent) == Hand::Right) entered[indexOf(site)] = true;
      if (!entered[indexOf(site)]) onRay_.insert(placeOf(site, {1, 0}), {subdivision_.boxOf(site), site, std::nullopt});
    }
  }

  /// Where a site is, or belongs, among those on a ray. An axis that parts two boxes also orders them.
  std::vector<Crossed>::iterator placeOf(SiteId site, const Direction& ray) {
    if (site == kAtObserver) return onRay_.begin();
    const LatticeBox& box = subdivision_.boxOf(site);
    return std::partition_point(onRay_.begin() + 1, onRay_.end(), [&](const Crossed& other) {
      if (other.box.max.x < box.min.x) return ray.x > 0;
      if (other.box.min.x > box.max.x) return ray.x < 0;
      if (other.box.max.y < box.min.y) return ray.y > 0;
      return other.box.min.y > box.max.y && ray.y < 0;
    });
  }

  void enter(TangentId tangent) {
    const SiteId site = siteOf(tangent);
    const auto place = onRay_.insert(placeOf(site, subdivision_[tangent].direction),
                                     {subdivision_.boxOf(site), site, Flank(tangent, Part::Front)});
    setEnds(tangent, place);
    close(place[-1], {tangent, Part::Outer});
    place[-1].open = Flank(tangent, Part::Back);
  }

  void leave(TangentId tangent) {
    const auto place = placeOf(siteOf(tangent), subdivision_[tangent].direction);
    setEnds(tangent, place);
    close(place[-1], {tangent, Part::Back});
    close(place[0], {tangent, Part::Front});
    place[-1].open = Flank(tangent, Part::Outer);
    onRay_.erase(place);
  }

  void setEnds(TangentId tangent, std::vector<Crossed>::iterator place) {
    Tangent& segment = subdivision_.tangents_[indexOf(tangent)];
    segment.back = place[-1].site;
    segment.front = place + 1 == onRay_.end() ? kAtInfinity : place[1].site;
    if (segment.back == kAtObserver) subdivision_.atObserver_ = tangent;
  }

  void close(const Crossed& start, Flank left) {
    if (start.open)
      subdivision_.join(*start.open, left);
    else
      closedUnopened_.emplace_back(start.site, left);
  }

  Subdivision& subdivision_;
  std::vector<Crossed> onRay_;
  std::vector<std::pair<SiteId, Flank>> closedUnopened_;
};

Subdivision::Subdivision(std::span<const LatticeBox> boxes, const LatticePoint& observer)
    : boxes_(boxes), observer_(observer), tangents_(2 * boxes.size()) {
  Sweep(*this).run();
}

}  // namespace sightline::zone
