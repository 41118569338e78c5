#include "core/incremental/outline.h"

#include <algorithm>

namespace sightline::incremental {
namespace {

/// Outside the face there is nothing to hide, which counts as more layers than any occluder has.
constexpr int kOutsideFace = 1 << 16;
/// Crossings this close along an edge may have been put in the wrong order.
constexpr double kSameShare = 1e-9;

}  // namespace

EdgeSweep::EdgeSweep(Sight& sight, const Silhouette& silhouette, std::size_t edge, const LayerOrigin& origin)
    : edges_(silhouette.edges()), edge_(edges_[edge]) {
  const Arc arc(sight, edge_.from, edge_.to);
  for (std::size_t i = 0; i < edges_.size(); ++i) {
    const Silhouette::Edge& other = edges_[i];
    if (other.weight == 0 || other.sharesVertexWith(edge_)) continue;
    if (const auto crossing = arc.crossingOf(other.from, other.to))
      steps_.push_back({crossing->share, crossing->entering ? other.weight : -other.weight, i});
  }
  std::ranges::sort(steps_, {}, &Step::share);

  // The count is anchored in the longest stretch, well clear of every crossing.
  Stretch longest{0, 0};
  for (std::size_t i = 0; i <= steps_.size(); ++i) {
    const Stretch stretch{i == 0 ? 0 : steps_[i - 1].share, i == steps_.size() ? 1 : steps_[i].share};
    if (stretch.end - stretch.begin > longest.end - longest.begin) longest = stretch;
  }
  const double share = glm::mix(longest.begin, longest.end, 0.4871);
  layersAtStart_ =
      origin.layers + silhouette.layersBetween(sight, origin.point, glm::mix(edge_.from, edge_.to, share), &edge_);
  if (sight.side(edge_.from, edge_.to, origin.point) > 0) layersAtStart_ -= edge_.weight;
  for (const Step& step : steps_) layersAtStart_ -= step.share < share ? step.change : 0;
}

bool EdgeSweep::canSwap(const Step& a, const Step& b, std::size_t face) const {
  if (std::abs(a.share - b.share) < kSameShare) return true;
  const auto [first, second] = std::minmax(a.source, b.source);
  if (first >= kSideOfFace) return false;
  if (second >= kSideOfFace)
    return edges_[first].contact.passages[face].crosses(static_cast<std::uint8_t>(second - kSideOfFace));
  return edges_[first].overlaps[second];
}

std::optional<EdgeSweep::Stretch> EdgeSweep::outlineOver(Sight& sight, const Occludee& occludee,
                                                         std::size_t face) const {
  const Contact::Passage passage = edge_.contact.passages[face];
  std::vector<Step> steps = steps_;
  const auto addSide = [&](std::uint8_t side, int change) {
    if (side == Contact::kEndsInside) return;
    const DVec3& from = occludee.vertices()[occludee.faces()[face].corner(side)];
    const DVec3& to = occludee.vertices()[occludee.faces()[face].corner(side + 1)];
    const double atStart = sight.side(from, to, edge_.from);
    const Step step{atStart / (atStart - sight.side(from, to, edge_.to)), change, kSideOfFace + side};
    steps.insert(std::ranges::upper_bound(steps, step.share, {}, &Step::share), step);
  };
  addSide(passage.entry, -kOutsideFace);
  addSide(passage.exit, kOutsideFace);

  int atStart = layersAtStart_ + (passage.entry == Contact::kEndsInside ? 0 : kOutsideFace);
  // Edges that miss the face cannot reach it unannounced. All that counts is whether they come before it.
  const auto missesFace = [&](const Step& step) {
    return step.source < kSideOfFace && (edges_[step.source].contact.faces >> face & 1U) == 0;
  };
  for (std::size_t i = 0; passage.entry != Contact::kEndsInside && steps[i].change != -kOutsideFace; ++i)
    atStart += missesFace(steps[i]) ? steps[i].change : 0;
  std::erase_if(steps, missesFace);
  return firstOpenStretch(steps, atStart, face);
}

std::optional<EdgeSweep::Stretch> EdgeSweep::firstOpenStretch(std::span<const Step> steps, int atStart,
                                                              std::size_t face) const {
  const auto stretchFrom = [&](double begin, std::size_t next) {
    while (next < steps.size() && steps[next].change < 0) ++next;
    return Stretch{begin, next < steps.size() ? steps[next].share : 1};
  };
  if (atStart <= 0) return stretchFrom(0, 0);
  // The count is lowest just after it has fallen.
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (steps[i].change > 0) continue;
    int fewest = atStart + steps[i].change;
    for (std::size_t j = 0; j < steps.size(); ++j)
      if (j != i && (canSwap(steps[i], steps[j], face) ? steps[j].change < 0 : j < i)) fewest += steps[j].change;
    if (fewest <= 0) return stretchFrom(steps[i].share, i + 1);
  }
  return {};
}

}  // namespace sightline::incremental
