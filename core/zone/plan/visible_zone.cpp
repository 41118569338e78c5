#include "core/zone/plan/visible_zone.h"

#include <algorithm>
#include <utility>

#include "core/zone/plan/eager_update.h"
#include "core/zone/plan/lazy_update.h"
#include "core/zone/plan/outlines.h"
#include "core/zone/plan/route.h"

namespace sightline::zone {

class VisibleZone::State {
 public:
  State(const Sites& sites, const DVec2& eye, ZoneUpkeep upkeep)
      : sites_(sites),
        upkeep_(std::move(upkeep)),
        destination_(sites.toLattice(eye)),
        kept_(setUp()),
        reachedIn_(sites.count()) {}

  void moveTo(const DVec2& eye) {
    if (sites_.toLattice(eye) == destination_) return;
    destination_ = sites_.toLattice(eye);
    renewAllowance();
    Route route(destination_);
    while (const std::optional<LatticePoint> leg = route.nextLeg(subdivision(), ring())) {
      if (upkeep_.eager) {
        slideEagerly(kept_->subdivision, *leg);
      } else if (!kept_->update.slideObserver(*leg, ring_)) {
        rebuild();
        return;
      }
    }
  }

  void sweep(const std::function<bool(SiteId)>& passes) {
    renewAllowance();
    if (++sweepNumber_ == 0) {
      std::ranges::fill(reachedIn_, 0);
      sweepNumber_ = 1;
    }
    const auto reach = [&](Flank cell) {
      const SiteId site = subdivision().frontOf(cell);
      if (!isSite(site) || reachedIn_[indexOf(site)] == sweepNumber_ || !hasWidth(cell)) return;
      reachedIn_[indexOf(site)] = sweepNumber_;
      const Direction apart = subdivision().boxOf(site).nearestTo(subdivision().observer()) - subdivision().observer();
      front_.emplace_back(dotOf(apart, apart), site);
      std::ranges::push_heap(front_, std::greater());
    };
    front_.clear();
    forCellsBehind(kAtObserver, reach);
    while (!front_.empty()) {
      std::ranges::pop_heap(front_, std::greater());
      const SiteId site = front_.back().second;
      front_.pop_back();
      if (passes(site)) forCellsBehind(site, reach);
    }
  }

  std::vector<SiteId> sitesOnRay(const DVec2& target) {
    renewAllowance();
    const LatticePoint end = sites_.toLattice(target);
    const Direction ray = end - subdivision().observer();
    std::vector<SiteId> found;
    for (SiteId site = kAtObserver;; found.push_back(site)) {
      forCellsBehind(std::exchange(site, kAtInfinity), [&](Flank cell) {
        if (crossOf(subdivision()[cell.tangent()].direction, ray) >= 0 &&
            crossOf(ray, subdivision()[subdivision().across(cell).tangent()].direction) > 0)
          site = subdivision().frontOf(cell);
      });
      if (!isSite(site) || !touches(subdivision().observer(), end, subdivision().boxOf(site))) return found;
    }
  }

  const Sites& sites() const { return sites_; }
  const Subdivision& subdivision() const { return kept_->subdivision; }
  std::uint64_t stepCount() const { return stepCount_; }
  std::uint64_t rebuildCount() const { return rebuildCount_; }

  std::vector<Step> recentSteps() const {
    std::vector<Step> steps;
    for (std::uint64_t at = stepCount_ - std::min<std::uint64_t>(stepCount_, latest_.size()); at < stepCount_; ++at) {
      const auto [near, far] = latest_[at % latest_.size()];
      const PlanLine line = subdivision().bitangent(near, far);
      steps.push_back({sites_.toPlan(line.point), sites_.toPlan(line.point + line.direction)});
    }
    return steps;
  }

 private:
  struct Kept {
    Kept(std::span<const LatticeBox> boxes, const LatticePoint& observer) : subdivision(boxes, observer) {}
    Subdivision subdivision;
    LazyUpdate update{subdivision};
  };

  std::unique_ptr<Kept> setUp() {
    auto kept = std::make_unique<Kept>(sites_.latticeBoxes(), clearOfSites(sites_.latticeBoxes(), destination_));
    kept->subdivision.onStep = [this](TangentId near, TangentId far) {
      latest_[stepCount_++ % latest_.size()] = {near, far};
      if (upkeep_.afterStep) upkeep_.afterStep(subdivision());
    };
    return kept;
  }

  void rebuild() {
    ++rebuildCount_;
    kept_.reset();
    kept_ = setUp();
  }

  void renewAllowance() {
    constexpr std::uint64_t kTrialsPerSegment = 5;
    constexpr std::uint64_t kLeastTrials = 2000;
    if (upkeep_.mayRebuild) kept_->update.allow(kLeastTrials + kTrialsPerSegment * subdivision().tangentCount());
  }

  bool isSite(SiteId site) const { return indexOf(site) < sites_.count(); }

  /// Where sites share a tangent, the cells between them have none, and their order is a matter of history.
  bool hasWidth(Flank cell) const {
    return !sameWay(subdivision()[cell.tangent()].direction,
                    subdivision()[subdivision().across(cell).tangent()].direction);
  }

  std::span<const TangentId> ring() {
    subdivision().listSegmentsAtObserver(ring_);
    return ring_;
  }

  /// Calls `visit` with the right flank of each cell that starts on a site or at the observer, once both its sides are
  /// lined up. It may visit a cell twice.
  template <class Visit>
  void forCellsBehind(SiteId site, const Visit& visit) {
    if (site == kAtObserver) {
      for (const TangentId tangent : ring()) visit(Flank::atEnd(tangent, Hand::Left, Part::Back));
      return;
    }
    while (!lineUpBehind(site, visit)) rebuild();
  }

  template <class Visit>
  bool lineUpBehind(SiteId site, const Visit& visit) {
    const Flank first(tangentOf(site, Hand::Right), Part::Front);
    const TangentId last = tangentOf(site, Hand::Left);
    LazyUpdate& update = kept_->update;
    if (!update.lineUp(first.tangent()) || !update.lineUp(last)) return false;
    for (Flank cell = first;;) {
      const TangentId left = subdivision().across(cell).tangent();
      if (!update.isPinned(left)) {
        if (!update.lineUp(left)) return false;
        // Where sites share a tangent through the observer, a step can take even a pinned segment off this site.
        if (subdivision().backOf(cell) != site) cell = first;
        continue;
      }
      visit(cell);
      if (left == last) return true;
      cell = Flank::atEnd(left, Hand::Left, Part::Back);
    }
  }

  const Sites& sites_;
  ZoneUpkeep upkeep_;
  LatticePoint destination_;
  std::uint64_t stepCount_ = 0;
  std::uint64_t rebuildCount_ = 0;
  std::array<std::pair<TangentId, TangentId>, 256> latest_{};
  std::unique_ptr<Kept> kept_;

  std::vector<TangentId> ring_;
  std::vector<std::pair<std::int64_t, SiteId>> front_;  ///< a heap of reached sites, by squared distance
  std::vector<std::uint32_t> reachedIn_;
  std::uint32_t sweepNumber_ = 0;
};

VisibleZone::VisibleZone(const Sites& sites, const DVec2& eye, ZoneUpkeep upkeep)
    : state_(std::make_unique<State>(sites, eye, std::move(upkeep))) {}
VisibleZone::~VisibleZone() = default;

void VisibleZone::moveTo(const DVec2& eye) { state_->moveTo(eye); }
DVec2 VisibleZone::observer() const { return state_->sites().toPlan(state_->subdivision().observer()); }
void VisibleZone::sweep(const std::function<bool(SiteId)>& passes) { state_->sweep(passes); }
std::vector<SiteId> VisibleZone::sitesOnRay(const DVec2& target) { return state_->sitesOnRay(target); }
std::uint64_t VisibleZone::stepCount() const { return state_->stepCount(); }
std::uint64_t VisibleZone::rebuildCount() const { return state_->rebuildCount(); }
std::vector<VisibleZone::Step> VisibleZone::recentSteps() const { return state_->recentSteps(); }

std::array<VisibleZone::TangentSegment, 2> VisibleZone::tangentsOf(SiteId site) const {
  const auto segmentOn = [&, &sites = state_->sites(), &subdivision = state_->subdivision()](Hand hand) {
    const TangentId tangent = tangentOf(site, hand);
    return TangentSegment{sites.toPlan(backEndOf(subdivision, tangent)),
                          sites.toPlan(subdivision.lineOf(tangent).point),
                          sites.toPlan(frontEndOf(subdivision, tangent)), subdivision.isLinedUp(tangent)};
  };
  return {segmentOn(Hand::Right), segmentOn(Hand::Left)};
}

std::vector<DVec2> VisibleZone::visibilityPolygon() const {
  std::vector<DVec2> corners = visibilityPolygonOf(state_->subdivision());
  for (DVec2& corner : corners) corner = state_->sites().toPlan(corner);
  return corners;
}

}  // namespace sightline::zone
