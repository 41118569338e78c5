#include "core/pvs/projection/umbra_test.h"

#include <algorithm>

namespace sightline {
namespace {

constexpr int kMostSeedsTried = 8;
constexpr std::size_t kMostPanelsInShaft = 64;
/// More panels meet along an edge only where objects coincide.
constexpr std::size_t kMostPanelsOnSeam = 16;
/// An edge that is tested against a shaft costs about as much as this many boxes.
constexpr std::size_t kStepsOfEdge = 3;

/// A part of the line through the origin and a point, in multiples of that point. It starts as the segment to it.
struct Stretch {
  double first = 0;
  double last = 1;

  bool empty() const { return first > last; }
  /// Keeps the part where low <= rate * multiple <= high.
  void keep(double rate, double low, double high) {
    if (rate != 0) {
      first = std::max(first, (rate > 0 ? low : high) / rate);
      last = std::min(last, (rate > 0 ? high : low) / rate);
    } else if (low > 0 || high < 0) {
      last = -1;
    }
  }
};

}  // namespace

UmbraTest::UmbraTest(const Scene& scene, const LazyOccluders& occluders, const ViewCell& cell,
                     std::span<const std::uint8_t> allowed, const Listener& listener)
    : scene_(scene),
      occluders_(occluders),
      allowed_(allowed),
      listener_(listener),
      center_(cell.center),
      slack_(tolerance::slack(cell.bounds().magnitude())),
      lowestY_(center_.y - cell.halfSize.y - slack_ >= scene.bounds.min.y ? std::numeric_limits<double>::lowest()
                                                                          : scene.bounds.min.y) {
  const DTransform frame = cell.frame();
  for (int axis = 0; axis < 3; ++axis) halfAxes_[axis] = frame[axis] * double{cell.halfSize[axis]};
}

UmbraTest::Verdict UmbraTest::test(ObjectId occludee, std::span<const DVec3> corners, float slack) {
  occludee_ = occludee;
  const Shaft shaft(halfAxes_, corners, slack + slack_);
  const JoinedSurface* failed = nullptr;
  if (latest_ && crossingsOf(*latest_->joined, latest_->panel, shaft.middle()) != 0) {
    if (blocks(*latest_, shaft)) return Verdict::Hidden;
    failed = latest_->joined;
  }

  findSeeds(shaft.middle());
  if (seeds_.empty()) return Verdict::Open;
  for (int tried = 0; tried < kMostSeedsTried; ++tried) {
    dropSeedsAmongMembers(failed);
    if (seeds_.empty()) break;
    const Seed seed =
        std::ranges::max(seeds_, {}, [](const Seed& each) { return each.joined->surface.panels[each.panel].area; });
    if (blocks(seed, shaft)) {
      latest_ = seed;
      return Verdict::Hidden;
    }
    failed = seed.joined;
  }
  return Verdict::Unsure;
}

bool UmbraTest::mayHide(ObjectId object) const {
  return object != occludee_ && (allowed_.empty() || allowed_[indexOf(object)] != 0);
}

DVec3 UmbraTest::vertexOf(const Surface& surface, std::uint32_t vertex) const {
  const DVec3& point = surface.vertices[vertex];
  return DVec3(point.x, std::max(point.y, lowestY_), point.z) - center_;
}

UmbraTest::Extent UmbraTest::extentOf(const JoinedSurface& joined, std::uint32_t panel) const {
  const Slab& slab = joined.surface.panels[panel].slab;
  const Box& bounds = joined.surface.panels[panel].bounds;
  const double shift = glm::dot(slab.normal, center_);
  const double slack = joined.slack;
  Extent extent{Slab{slab.normal, slab.low - shift, slab.high - shift}.grown(slack),
                DVec3(bounds.min) - center_ - slack, DVec3(bounds.max) - center_ + slack};
  // A wall's outline may go on below the scene's floor, which its box does not.
  if (bounds.min.y <= scene_.bounds.min.y + slack) extent.low.y = std::numeric_limits<float>::lowest();
  return extent;
}

/// The signed count for the segment from the cell's centre to `end`. It holds if neither end is in the panel's extent:
/// the line then passes through that extent either between the two or not at all.
int UmbraTest::crossingsOf(const JoinedSurface& joined, std::uint32_t panel, const DVec3& end) {
  const auto [slab, low, high] = extentOf(joined, panel);
  Stretch within;
  within.keep(glm::dot(slab.normal, end), slab.low, slab.high);
  for (int axis = 0; axis < 3 && !within.empty(); ++axis) within.keep(end[axis], low[axis], high[axis]);
  if (within.empty()) return 0;

  // The outline's winding about the line. An edge that two panels share cancels exactly, even on the line.
  const DVec3 right = glm::cross(end, std::abs(end.y) > std::abs(end.z) ? DVec3(0, 0, 1) : DVec3(0, 1, 0));
  const DVec3 up = glm::cross(end, right);
  const auto seen = [&](std::uint32_t vertex) {
    const DVec3 point = vertexOf(joined.surface, vertex);
    return DVec2(glm::dot(right, point), glm::dot(up, point));
  };
  int winding = 0;
  for (const Edge& edge : joined.surface.edgesOf(joined.surface.panels[panel])) {
    ++steps_;
    const DVec2 from = seen(edge.from);
    const DVec2 to = seen(edge.to);
    const double turn = from.x * to.y - from.y * to.x;
    if (from.y <= 0 && to.y > 0 && turn > 0) ++winding;
    if (from.y > 0 && to.y <= 0 && turn < 0) --winding;
  }
  return winding;
}

/// No proof rests on the seeds, so floats will do.
[[gnu::flatten]] void UmbraTest::findSeeds(const DVec3& end) {
  const Vec3 forLow(center_ + slack_);
  const Vec3 forHigh(center_ - slack_);
  const Vec3 perLength = 1.0F / (Vec3(end) + std::numeric_limits<float>::min());
  std::size_t boxes = 0;
  const auto isCrossed = [&](const Box& box) {
    ++boxes;
    const Vec3 atLow = (box.min - forLow) * perLength;
    const Vec3 atHigh = (box.max - forHigh) * perLength;
    const float enters = largestComponent(glm::min(atLow, atHigh));
    const float leaves = -largestComponent(-glm::max(atLow, atHigh));
    return std::max(enters, 0.0F) <= std::min(leaves, 1.0F);
  };
  seeds_.clear();
  scene_.tree.search(isCrossed, [&](std::uint32_t index) {
    const auto object = idAt<ObjectId>(index);
    const JoinedSurface* joined = mayHide(object) ? occluders_.joinedSurfaceOf(object) : nullptr;
    if (joined == nullptr) return;
    const auto first = static_cast<std::uint32_t>(occluders_.of(object).panels.data() - joined->surface.panels.data());
    occluders_.panelTreeOf(object).search(isCrossed, [&](std::uint32_t place) {
      if (crossingsOf(*joined, first + place, end) != 0) seeds_.push_back({joined, first + place});
    });
  });
  steps_ += boxes;
}

/// Those of a surface that failed would only grow into it again.
void UmbraTest::dropSeedsAmongMembers(const JoinedSurface* joined) {
  std::erase_if(seeds_, [&](const Seed& seed) { return seed.joined == joined && memberOf(seed.panel) != nullptr; });
}

/// Grows a surface from the seed until none of its rims is in the shaft, and then counts the axis's crossings.
bool UmbraTest::blocks(const Seed& seed, const Shaft& shaft) {
  const JoinedSurface& joined = *seed.joined;
  const Surface& surface = joined.surface;
  members_.assign(1, {seed.panel, 1});
  if (!canTake(joined, seed.panel, shaft)) return false;
  for (std::size_t visited = 0; visited < members_.size();) {
    const Member member = members_[visited++];
    const Panel& panel = surface.panels[member.panel];
    const DVec3 normal = panel.slab.normal * static_cast<double>(member.turn);
    for (std::uint32_t edge = panel.firstEdge; edge < panel.firstEdge + panel.edgeCount; ++edge) {
      steps_ += kStepsOfEdge;
      const auto [from, to] = surface.edges[edge];
      if (shaft.mayMeet(vertexOf(surface, from), vertexOf(surface, to), joined.slack) &&
          !growAcross(joined, edge, normal, shaft))
        return false;
    }
  }

  int crossings = 0;
  for (const auto [panel, turn] : members_) crossings += turn * crossingsOf(joined, panel, shaft.middle());
  if (crossings != 0 && listener_)
    for (const Member& member : members_) listener_(joined, member.panel);
  return crossings != 0;
}

bool UmbraTest::canTake(const JoinedSurface& joined, std::uint32_t panel, const Shaft& shaft) const {
  const auto [slab, low, high] = extentOf(joined, panel);
  return mayHide(joined.owners[panel]) && shaft.endsAreClearOf(slab, low, high);
}

/// Takes panels along an edge until the members' edges there cancel. Those that continue a panel with this normal most
/// smoothly come first.
bool UmbraTest::growAcross(const JoinedSurface& joined, std::uint32_t edge, const DVec3& normal, const Shaft& shaft) {
  const Surface& surface = joined.surface;
  const std::span<const std::uint32_t> alongSeam = joined.seams.edgesOn(joined.seams.seamOf(edge));
  while (alongSeam.size() <= kMostPanelsOnSeam) {
    steps_ += kStepsOfEdge * alongSeam.size();
    int balance = 0;
    for (const std::uint32_t other : alongSeam)
      if (const Member* member = memberOf(joined.seams.panelOf(other)))
        balance += member->turn * surface.edges[other].sign();
    if (balance == 0) return true;

    std::optional<Member> best;
    double bestAlignment = std::numeric_limits<double>::lowest();
    for (const std::uint32_t other : alongSeam) {
      const Member candidate{joined.seams.panelOf(other), (balance > 0 ? -1 : 1) * surface.edges[other].sign()};
      const double alignment = candidate.turn * glm::dot(surface.panels[candidate.panel].slab.normal, normal);
      if (alignment <= bestAlignment || memberOf(candidate.panel) != nullptr) continue;
      if (!canTake(joined, candidate.panel, shaft)) continue;
      best = candidate;
      bestAlignment = alignment;
    }
    if (!best || members_.size() == kMostPanelsInShaft) break;
    members_.push_back(*best);
  }
  return false;
}

const UmbraTest::Member* UmbraTest::memberOf(std::uint32_t panel) const {
  const auto found = std::ranges::find(members_, panel, &Member::panel);
  return found != members_.end() ? &*found : nullptr;
}

}  // namespace sightline
