#include "core/incremental/overlap.h"

namespace sightline::incremental {

void watchOverlap(const Glance& glance, std::size_t edge, std::size_t other, PlaneWatch& watch) {
  Sight& sight = glance.sight();
  const Fact fact{Fact::Kind::Overlap, static_cast<std::uint8_t>(edge), static_cast<std::uint8_t>(other)};
  const std::array<WatchedPlane, 4> planes{
      {{fact, PointName::start(other), PointName::start(edge), PointName::end(edge)},
       {fact, PointName::end(other), PointName::start(edge), PointName::end(edge)},
       {fact, PointName::start(edge), PointName::start(other), PointName::end(other)},
       {fact, PointName::end(edge), PointName::start(other), PointName::end(other)}}};
  const auto add = [&](std::size_t i) { watch.add(planes[i], glance.sideOf(planes[i]), sight.eye()); };

  const std::span<const Silhouette::Edge> edges = glance.silhouette().edges();
  if (edges[edge].sharesVertexWith(edges[other])) {
    // They cannot cross, but one can swing over the other.
    add(edges[edge].hasVertex(edges[other].ends.from) ? 1 : 0);
    return;
  }

  // With the middle two reversed, the edges overlap exactly when all four sides agree. So to keep them apart, it is
  // enough to watch one plane of each sign: that of the widest gap.
  const Arc& one = glance.arc(edge);
  const Arc& two = glance.arc(other);
  const double oneLength = Sight::sizeOf(one.circle.inwards);
  const double twoLength = Sight::sizeOf(two.circle.inwards);
  const std::array gaps{sight.side(one.circle, two.from) / (oneLength * two.from.size),
                        -sight.side(one.circle, two.to) / (oneLength * two.to.size),
                        -sight.side(two.circle, one.from) / (twoLength * one.from.size),
                        sight.side(two.circle, one.to) / (twoLength * one.to.size)};
  std::size_t least = 0;
  std::size_t most = 0;
  for (std::size_t i = 1; i < gaps.size(); ++i) {
    least = gaps[i] < gaps[least] ? i : least;
    most = gaps[i] > gaps[most] ? i : most;
  }
  if (gaps[least] < 0 && gaps[most] > 0) {
    add(least);
    add(most);
  } else {
    for (std::size_t i = 0; i < planes.size(); ++i) add(i);
  }
}

}  // namespace sightline::incremental
