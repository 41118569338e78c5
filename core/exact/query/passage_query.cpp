#include "core/exact/query/passage_query.h"

#include <set>

namespace sightline::exact {
namespace {

/// Values this small, for each metre of the passage, are rounding.
constexpr double kRounding = 0x1p-42;
/// A polytope with more edges has been tangled by rounding, and each further split could square their number.
constexpr std::size_t kMostPolytopeEdges = 4096;

/// A line that has been cast. It serves each polytope that it falls into.
struct Probe {
  Pluecker line;
  std::vector<Face*> faces;
};

/// Lines that no occluder so far has been shown to block.
struct Bundle {
  LinePolytope polytope;
  std::vector<const Probe*> probes;
  std::vector<Pluecker> lengthwise;  ///< the rims that it was split by, and whose lines go through both portals
};

/// A patch that some of a bundle's probes go through.
struct Candidate {
  const Patch* patch;
  const Probe* probe;
  const Face* face;     ///< where that probe does
  bool square = false;  ///< whether it hits that face squarely
  int probeCount = 0;
};

double sizeOf(const Passage& passage) {
  double size = 0;
  for (const Portal* portal : {&passage.from, &passage.to})
    for (const DVec3& corner : portal->polygon.corners()) size = std::max(size, glm::length(corner));
  return size;
}

/// How far a line passes from an edge, squared.
double gapBetween(const Pluecker& line, const Rim& rim) {
  const DVec3 start = glm::cross(rim.start, directionOf(line)) - momentOf(line);
  const DVec3 along = glm::cross(rim.end - rim.start, directionOf(line));
  const double share = std::clamp(-glm::dot(start, along) / (glm::dot(along, along) + 1e-300), 0.0, 1.0);
  return glm::dot(start + along * share, start + along * share);
}

class PassageSearch {
 public:
  PassageSearch(const OpaqueTriangles& triangles, const Passage& passage, QueryCost& cost)
      : passage_(passage),
        tolerance_(kRounding * sizeOf(passage)),
        patches_(triangles, passage, tolerance_),
        cost_(cost) {}

  SightAnswer run(std::uint32_t mostSplits) {
    open_.push_back({stabbingPolytope(passage_.from, passage_.to)});
    castFirstProbes(open_.back());
    while (!open_.empty() && !answer_) {
      Bundle bundle = std::move(open_.back());
      open_.pop_back();
      if (bundle.probes.empty()) castRepresentative(bundle);
      if (bundle.probes.empty() || answer_) continue;
      if (const Rim* const rim = rimToSplitBy(bundle)) {
        if (cost_.splits++ >= mostSplits) return {};
        split(bundle, *rim);
      }
    }
    cost_.patches += static_cast<std::uint32_t>(subtracted_.size());
    if (!answer_ && inDoubt_) return {};
    return answer_ ? *answer_ : SightAnswer{.sight = Sight::Hidden, .occluders = {blockers_.begin(), blockers_.end()}};
  }

 private:
  /// Gives the count of lines something to count.
  void castFirstProbes(Bundle& bundle) {
    constexpr double kTowardsCorner = 0.7;
    const DVec3 start = passage_.from.polygon.center();
    const DVec3 end = passage_.to.polygon.center();
    cast(lineThrough(start, end), bundle);
    for (const DVec3& corner : passage_.to.polygon.corners())
      if (!answer_) cast(lineThrough(start, glm::mix(end, corner, kTowardsCorner)), bundle);
  }

  void castRepresentative(Bundle& bundle) {
    if (const auto line = representativeLine(bundle.polytope, tolerance_)) {
      cast(*line, bundle);
    } else if (mayHoldRing(bundle.lengthwise, tolerance_)) {
      inDoubt_ = true;
    }
  }

  void cast(const Pluecker& line, Bundle& bundle) {
    ++cost_.lines;
    const std::array ends{crossingOf(line, passage_.from.front), crossingOf(line, passage_.to.front)};
    if (!std::isfinite(glm::distance(ends[0], ends[1]))) {
      answer_.emplace();
      return;
    }
    const Probe& probe = probes_.emplace_back(Probe{line, patches_.facesOn(line)});
    bundle.probes.push_back(&probe);
    if (probe.faces.empty()) answer_ = {Sight::Visible, {ends[0] + passage_.origin, ends[1] + passage_.origin}};
    for (Face* const face : probe.faces)
      if (!answer_ && patches_.patchOf(*face).rims.empty() && face->isHitSquarelyBy(line))
        answer_ = {.sight = Sight::Hidden, .occluders = {face->triangle.object}};
  }

  /// Those with most probes first, and among them those with fewest rims.
  static std::vector<Candidate> candidatesFor(const Bundle& bundle) {
    std::vector<Candidate> candidates;
    for (const Probe* const probe : bundle.probes)
      for (const Face* const face : probe->faces) {
        auto known = std::ranges::find(candidates, face->patch, &Candidate::patch);
        if (known == candidates.end()) known = candidates.insert(known, {face->patch, probe, face});
        if (!known->square && face->isHitSquarelyBy(probe->line))
          *known = {face->patch, probe, face, true, known->probeCount};
        ++known->probeCount;
      }
    std::ranges::stable_sort(candidates, {}, [](const Candidate& candidate) {
      return std::pair(-candidate.probeCount, candidate.patch->rims.size());
    });
    return candidates;
  }

  /// Null if the bundle is blocked as it is. A line can leave a patch only over a rim, so a patch that stops one line
  /// stops all that are connected with it without crossing one. Where that cannot be shown, single faces decide.
  const Rim* rimToSplitBy(const Bundle& bundle) {
    const auto cuts = [&](const Rim& rim) { return bundle.polytope.isCutBy(rim.hyperplane, tolerance_); };
    const std::vector<Candidate> candidates = candidatesFor(bundle);
    std::optional<bool> connected;
    const Candidate* uncut = nullptr;
    for (const Candidate& candidate : candidates) {
      bool blocks = std::ranges::none_of(candidate.face->edges, cuts);
      if (!blocks && std::ranges::none_of(candidate.patch->rims, cuts)) {
        if (!connected)
          connected = hasConnectedLines(bundle.polytope, tolerance_) && !mayHoldRing(bundle.lengthwise, tolerance_);
        blocks = *connected && candidate.square;
        if (uncut == nullptr) uncut = &candidate;
      }
      if (!blocks) continue;
      subtracted_.insert(candidate.patch);
      blockers_.insert(candidate.patch->object);
      return nullptr;
    }
    const Candidate& chosen = uncut != nullptr ? *uncut : candidates.front();
    subtracted_.insert(chosen.patch);
    return nearestThatCuts(uncut != nullptr ? chosen.face->edges : chosen.patch->rims, chosen.probe->line, cuts);
  }

  template <class Cuts>
  static const Rim* nearestThatCuts(std::span<const Rim> rims, const Pluecker& line, const Cuts& cuts) {
    const Rim* nearest = nullptr;
    double least = 0;
    for (const Rim& rim : rims) {
      const double gap = gapBetween(line, rim);
      if ((nearest != nullptr && gap >= least) || !cuts(rim)) continue;
      nearest = &rim;
      least = gap;
    }
    assert(nearest != nullptr);
    return nearest;
  }

  void split(const Bundle& bundle, const Rim& rim) {
    auto parts = bundle.polytope.split(rim.hyperplane, tolerance_);
    if (!parts || std::max(parts->front().edges.size(), parts->back().edges.size()) > kMostPolytopeEdges) {
      answer_.emplace();
      return;
    }
    std::array<Bundle, 2> halves{Bundle{std::move(parts->front())}, Bundle{std::move(parts->back())}};
    for (const Probe* const probe : bundle.probes) {
      const double value = LinePolytope::valueAt(rim.hyperplane, probe->line);
      if (std::abs(value) > tolerance_) halves[value > 0 ? 1 : 0].probes.push_back(probe);
    }
    halves[0].lengthwise = bundle.lengthwise;
    if (const auto line = patches_.lengthwiseLineOf(rim)) halves[0].lengthwise.push_back(*line);
    halves[1].lengthwise = halves[0].lengthwise;
    // An opening is likelier in the half of which less is known, so that goes on top.
    if (halves[0].probes.size() < halves[1].probes.size()) std::swap(halves[0], halves[1]);
    for (Bundle& half : halves) open_.push_back(std::move(half));
  }

  const Passage& passage_;
  double tolerance_;
  Patches patches_;
  QueryCost& cost_;
  std::deque<Probe> probes_;
  std::vector<Bundle> open_;
  std::set<const Patch*> subtracted_;
  std::set<ObjectId> blockers_;
  bool inDoubt_ = false;               ///< a bundle was dropped that may have had real lines
  std::optional<SightAnswer> answer_;  ///< set to end the search early
};

Portal relativeTo(const DVec3& origin, const Portal& portal) {
  std::vector<DVec3> corners(portal.polygon.corners().begin(), portal.polygon.corners().end());
  for (DVec3& corner : corners) corner -= origin;
  return {ConvexPolygon(corners), {portal.front.normal, -portal.front.depthOf(origin)}};
}

}  // namespace

std::optional<Passage> passageBetween(const Portal& from, const Portal& to, double margin) {
  // Lines that run closer than this along a portal's plane are within the tolerance of others that do not.
  const double clearance = margin / 4;
  const Portal start{from.polygon.clipped(to.front, clearance), from.front};
  const Portal end{to.polygon.clipped(from.front, clearance), to.front};
  if (start.polygon.empty() || end.polygon.empty()) return std::nullopt;
  const DVec3 origin = (start.polygon.center() + end.polygon.center()) / 2.0;
  return Passage{relativeTo(origin, start), relativeTo(origin, end), origin, margin};
}

SightAnswer sightThrough(const OpaqueTriangles& triangles, const Passage& passage, std::uint32_t mostSplits,
                         QueryCost& cost) {
  return PassageSearch(triangles, passage, cost).run(mostSplits);
}

}  // namespace sightline::exact
