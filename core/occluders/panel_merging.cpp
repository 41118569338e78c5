#include "core/occluders/panel_merging.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>
#include <utility>

namespace sightline {
namespace {

struct MergeRules {
  /// How far from the seed's plane a member may reach.
  double (*depthFor)(const Surface& surface, const Panel& seed);
  /// The least cosine between a member and the seed. It keeps out the far side of a thin wall, whose outline would
  /// cancel that of the near side.
  double leastAlignment;
  /// A merge stands only if it leaves at most this share of its members' edges.
  double mostEdgesLeft;
  bool staysFlat;
};

/// Grows panels from seeds, largest first, across shared edges.
class PanelGrower {
 public:
  PanelGrower(const Surface& surface, const Seams& seams, const MergeRules& rules)
      : surface_(surface), rules_(rules), seams_(seams), balance_(seams_.count()), taken_(surface.panels.size()) {}

  Surface mergedSurface() {
    merged_.edges.reserve(surface_.edges.size());
    merged_.panels.reserve(surface_.panels.size());
    members_.reserve(surface_.panels.size());
    // The bits of positive floats are in the order of their values.
    std::vector<std::uint64_t> largestFirst(surface_.panels.size());
    for (std::uint32_t i = 0; i < largestFirst.size(); ++i)
      largestFirst[i] = std::uint64_t{~std::bit_cast<std::uint32_t>(surface_.panels[i].area)} << 32U | i;
    std::ranges::sort(largestFirst);
    for (const std::uint64_t key : largestFirst) {
      const auto seed = static_cast<std::uint32_t>(key);
      if (taken_[seed] != 0) continue;
      growFrom(seed);
      emit();
    }
    return std::move(merged_);
  }

 private:
  struct Member {
    std::uint32_t panel;
    int turn;  ///< -1 where its outline must be reversed to agree with the seed's
  };

  void growFrom(std::uint32_t seed) {
    seedSlab_ = surface_.panels[seed].slab;
    allowed_ = seedSlab_.grown(rules_.depthFor(surface_, surface_.panels[seed]));
    members_.clear();
    take({seed, 1});
    for (std::size_t visited = 0; visited < members_.size();) {
      const Panel& panel = surface_.panels[members_[visited++].panel];
      for (std::uint32_t edge = panel.firstEdge; edge < panel.firstEdge + panel.edgeCount; ++edge)
        if (const std::optional<Member> neighbour = bestAcross(seams_.seamOf(edge))) take(*neighbour);
    }
  }

  void take(const Member& member) {
    taken_[member.panel] = 1;
    members_.push_back(member);
    const Panel& panel = surface_.panels[member.panel];
    for (std::uint32_t edge = panel.firstEdge; edge < panel.firstEdge + panel.edgeCount; ++edge)
      balance_[seams_.seamOf(edge)] += member.turn * surface_.edges[edge].sign();
  }

  /// The free panel that continues the surface most smoothly, if this seam is still on the outline.
  std::optional<Member> bestAcross(std::uint32_t seam) const {
    if (balance_[seam] == 0) return {};
    std::optional<Member> best;
    double bestAlignment = rules_.leastAlignment;
    for (const std::uint32_t edge : seams_.edgesOn(seam)) {
      const Member candidate{seams_.panelOf(edge), (balance_[seam] > 0 ? -1 : 1) * surface_.edges[edge].sign()};
      if (taken_[candidate.panel] != 0) continue;
      const Panel& panel = surface_.panels[candidate.panel];
      const double alignment = candidate.turn * glm::dot(panel.slab.normal, seedSlab_.normal);
      if (alignment <= bestAlignment) continue;
      const Slab extent = including(seedSlab_, panel);
      if (extent.low < allowed_.low || extent.high > allowed_.high) continue;
      best = candidate;
      bestAlignment = alignment;
    }
    return best;
  }

  /// Members are flat, so each lies within rounding of the hull of its outline.
  Slab including(Slab slab, const Panel& panel) const {
    for (const Edge& edge : surface_.edgesOf(panel)) slab.add(surface_.vertices[edge.from]);
    return slab;
  }

  void emit() {
    Panel whole{
        .slab = seedSlab_, .firstEdge = static_cast<std::uint32_t>(merged_.edges.size()), .flat = rules_.staysFlat};
    double edgesBefore = 0;
    double thickestMember = 0;
    for (const auto [index, turn] : members_) {
      const Panel& panel = surface_.panels[index];
      whole.slab = including(whole.slab, panel);
      whole.bounds.add(panel.bounds);
      whole.area += panel.area * static_cast<float>(turn * glm::dot(panel.slab.normal, seedSlab_.normal));
      edgesBefore += panel.edgeCount;
      thickestMember = std::max(thickestMember, panel.slab.thickness());
      appendUncancelledEdges(panel);
    }
    whole.slab = whole.slab.grown(thickestMember);
    whole.edgeCount = static_cast<std::uint32_t>(merged_.edges.size()) - whole.firstEdge;
    if (whole.edgeCount <= rules_.mostEdgesLeft * edgesBefore && whole.area > 0) {
      merged_.panels.push_back(whole);
      return;
    }
    merged_.edges.resize(whole.firstEdge);
    for (const Member& member : members_) keepAsItIs(surface_.panels[member.panel]);
  }

  void appendUncancelledEdges(const Panel& panel) {
    for (std::uint32_t index = panel.firstEdge; index < panel.firstEdge + panel.edgeCount; ++index) {
      const Edge edge = surface_.edges[index];
      const int balance = std::exchange(balance_[seams_.seamOf(index)], 0);
      for (int copy = 0; copy < std::abs(balance); ++copy)
        merged_.edges.push_back(balance * edge.sign() > 0 ? edge : edge.reversed());
    }
  }

  void keepAsItIs(const Panel& panel) {
    const std::span<const Edge> outline = surface_.edgesOf(panel);
    merged_.panels.emplace_back(panel).firstEdge = static_cast<std::uint32_t>(merged_.edges.size());
    merged_.edges.insert(merged_.edges.end(), outline.begin(), outline.end());
  }

  const Surface& surface_;
  MergeRules rules_;
  const Seams& seams_;
  std::vector<int> balance_;  ///< for each seam, the members' edges along it less those against it
  std::vector<std::uint8_t> taken_;
  std::vector<Member> members_;
  Slab seedSlab_;
  Slab allowed_;
  Surface merged_;
};

void merge(Surface& surface, const Seams& seams, const MergeRules& rules) {
  Surface merged = PanelGrower(surface, seams, rules).mergedSurface();
  surface.edges = std::move(merged.edges);
  surface.panels = std::move(merged.panels);
}

double roundingDepth(const Surface& surface, const Panel& seed) { return surface.roundingWithin(seed.bounds); }

double reliefDepth(const Surface& surface, const Panel& seed) {
  constexpr double kShareOfWidth = 0.08;
  constexpr double kLeastMetres = 0.04;
  constexpr double kMostMetres = 0.5;
  const double width = std::sqrt(seed.area) * surface.metresPerUnit;
  return std::clamp(kShareOfWidth * width, kLeastMetres, kMostMetres) / surface.metresPerUnit;
}

}  // namespace

void mergeCoplanarPanels(Surface& surface, const Seams& seams) {
  merge(surface, seams, {.depthFor = roundingDepth, .leastAlignment = 0.9, .mostEdgesLeft = 1, .staysFlat = true});
}

void absorbRelief(Surface& surface) {
  constexpr std::size_t kFewPanels = 8;  // a plain box or prism has no relief
  if (surface.panels.size() <= kFewPanels) return;
  merge(surface, Seams(surface),
        {.depthFor = reliefDepth, .leastAlignment = -0.3, .mostEdgesLeft = 0.4, .staysFlat = false});
}

}  // namespace sightline
