#include "core/incremental/outline.h"

#include <algorithm>

namespace sightline::incremental {
namespace {

/// Outside the face there is nothing to hide, which counts as more layers than any occluder has.
constexpr int kOutsideFace = 1 << 16;
/// Crossings this close along an edge may have been put in the wrong order.
constexpr double kSameShare = 1e-9;

Arc arcBetween(const Sight::Spot& from, const Sight::Spot& to) { return {from, to, Sight::circleAlong(from, to.ray)}; }

}  // namespace

LayerSweep::LayerSweep(const Glance& glance)
    : glance_(glance), sight_(glance.sight()), edges_(glance.silhouette().edges()) {
  for (std::size_t i = 0; i < edges_.size(); ++i) {
    if (edges_[i].contact.isNear) near_.add(i);
    if (edges_[i].contact.faces != 0) over_.add(i);
  }
}

int LayerSweep::layersIn(std::size_t face) {
  if ((counted_ >> face & 1U) != 0) return layers_[face];
  origins_[face] = sight_.spotOf(glance_.occludee().pointIn(face));
  if (counted_ == 0) {
    layers_[face] = glance_.silhouette().layersAt(sight_, origins_[face]);
  } else {
    const std::size_t known = std::countr_zero(counted_);
    layers_[face] = layers_[known];
    const Arc way = arcBetween(origins_[known], origins_[face]);
    for (const std::size_t i : near_.all()) layers_[face] += edges_[i].weight * glance_.arc(i).crossingBy(sight_, way);
  }
  counted_ |= 1U << face;
  return layers_[face];
}

// A face is convex, so only the edges that overlap it can lie on the way.
int LayerSweep::layersAt(std::size_t face, const Sight::Spot& spot, std::size_t exceptEdge) {
  int layers = layersIn(face);
  const Arc way = arcBetween(origins_[face], spot);
  for (const std::size_t i : over_.all())
    if (i != exceptEdge && edges_[i].contact.overlaps(face))
      layers += edges_[i].weight * glance_.arc(i).crossingBy(sight_, way);
  return layers;
}

std::span<const LayerSweep::Step> LayerSweep::stepsAlong(std::size_t edge, std::size_t face) {
  const Arc& arc = glance_.arc(edge);
  std::size_t count = 0;
  const auto addStep = [&](const Sight::Circle& circle, int changeInwards, std::size_t source) {
    const double atStart = sight_.side(circle, arc.from);
    const double atEnd = sight_.side(circle, arc.to);
    const Step step{atStart / (atStart - atEnd), atEnd > 0 ? changeInwards : -changeInwards,
                    static_cast<std::uint32_t>(source)};
    std::size_t place = count++;
    for (; place > 0 && steps_[place - 1].share > step.share; --place) steps_[place] = steps_[place - 1];
    steps_[place] = step;
  };
  for (const std::size_t i : over_.all())
    if (edges_[edge].overlaps[i] && edges_[i].contact.overlaps(face))
      addStep(glance_.arc(i).circle, edges_[i].weight, i);
  const Contact::Passage passage = edges_[edge].contact.passages[face];
  for (const std::size_t side : std::array<std::size_t, 2>{passage.entry, passage.exit})
    if (side != Contact::kEndsInside) addStep(glance_.face(face).sides[side], -kOutsideFace, kSideOfFace + side);
  return std::span(steps_).first(count);
}

int LayerSweep::layersAtStart(std::size_t edge, std::size_t face, std::span<const Step> steps) {
  // The count is anchored in the longest stretch within the face, well clear of every crossing.
  const bool startsInside = edges_[edge].contact.passages[face].entry == Contact::kEndsInside;
  Stretch longest{0, 0};
  bool isInside = startsInside;
  for (std::size_t i = 0; i <= steps.size(); ++i) {
    const Stretch stretch{i == 0 ? 0 : steps[i - 1].share, i == steps.size() ? 1 : steps[i].share};
    if (isInside && stretch.end - stretch.begin > longest.end - longest.begin) longest = stretch;
    if (i < steps.size() && steps[i].source >= kSideOfFace) isInside = steps[i].change < 0;
  }
  const Arc& arc = glance_.arc(edge);
  const Sight::Spot anchor = arc.from.towards(arc.to, glm::mix(longest.begin, longest.end, 0.4871));

  int layers = layersAt(face, anchor, edge);
  if (sight_.isInside(arc.circle, origins_[face])) layers -= edges_[edge].weight;
  for (const Step& step : steps) {
    if (step.source < kSideOfFace) {
      if (sight_.isInside(glance_.arc(step.source).circle, anchor) == (step.change > 0)) layers -= step.change;
    } else if (!sight_.isInside(glance_.face(face).sides[step.source - kSideOfFace], anchor)) {
      sight_.doubt();
    }
  }
  return startsInside ? layers : layers + kOutsideFace;
}

bool LayerSweep::canSwap(const Step& a, const Step& b, std::size_t face) const {
  if (std::abs(a.share - b.share) < kSameShare) return true;
  const auto [first, second] = std::minmax(a.source, b.source);
  if (first >= kSideOfFace) return false;
  if (second >= kSideOfFace) return edges_[first].contact.passages[face].crosses(second - kSideOfFace);
  return edges_[first].overlaps[second];
}

std::optional<LayerSweep::Stretch> LayerSweep::outlineOver(std::size_t edge, std::size_t face) {
  const std::span<const Step> steps = stepsAlong(edge, face);
  const int atStart = layersAtStart(edge, face, steps);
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
