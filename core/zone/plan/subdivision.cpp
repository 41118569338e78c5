#include "core/zone/plan/subdivision.h"

#include <algorithm>

namespace sightline::zone {
namespace {

/// Two tangent segments on one line, and the order in which they lie across it.
struct CoincidentPair {
  TangentId near, far;
  Hand farSide;  ///< of the near segment

  Flank nearInside() const { return Flank::atEnd(near, farSide, Part::Front); }
  Flank farInside() const { return Flank::atEnd(far, opposite(farSide), Part::Back); }

  /// The four flanks that face away from the pair: those on its left, then those on its right, each from back to front.
  std::array<Flank, 4> outside() const {
    // Along either side of the line, a flank that starts earlier comes earlier here.
    const std::array<Flank, 6> inOrder{Flank(near, Part::Back), Flank(near, Part::Outer), Flank(near, Part::Front),
                                       Flank(far, Part::Back),  Flank(far, Part::Outer),  Flank(far, Part::Front)};
    std::array<Flank, 4> flanks;
    std::size_t count = 0;
    for (const Hand side : {Hand::Left, Hand::Right})
      for (const Flank flank : inOrder)
        if (flank.facing() == side && flank != nearInside() && flank != farInside()) flanks[count++] = flank;
    return flanks;
  }
};

}  // namespace

void Subdivision::join(Flank a, Flank b) {
  tangents_[indexOf(a.tangent())].across[static_cast<std::size_t>(a.part())] = b;
  tangents_[indexOf(b.tangent())].across[static_cast<std::size_t>(b.part())] = a;
}

void Subdivision::step(Flank near) {
  assert(canClose(near));
  const CoincidentPair before{near.tangent(), across(near).tangent(), near.facing()};
  const CoincidentPair after{before.near, before.far, opposite(before.farSide)};

  // The four cells around the pair stay as they are, and only find other flanks of it beside them.
  const std::array<Flank, 4> oldFlanks = before.outside();
  const std::array<Flank, 4> newFlanks = after.outside();
  std::array<Flank, 4> beyond;
  std::ranges::transform(oldFlanks, beyond.begin(), [&](Flank flank) {
    const auto* const alsoOurs = std::ranges::find(oldFlanks, across(flank));
    return alsoOurs == oldFlanks.end() ? across(flank) : newFlanks[alsoOurs - oldFlanks.begin()];
  });
  for (std::size_t cell = 0; cell < 4; ++cell) join(newFlanks[cell], beyond[cell]);
  join(after.nearInside(), after.farInside());

  Tangent& nearOne = tangents_[indexOf(after.near)];
  Tangent& farOne = tangents_[indexOf(after.far)];
  farOne.back = after.nearInside().part() == Part::Front ? siteOf(after.near) : nearOne.back;
  nearOne.front = after.farInside().part() == Part::Back ? siteOf(after.far) : farOne.front;
  if (atObserver_ == after.far) atObserver_ = after.near;
  if (onStep) onStep(after.near, after.far);
}

void Subdivision::listSegmentsAtObserver(std::vector<TangentId>& ring) const {
  ring.assign(1, atObserver_);
  for (;;) {
    const TangentId next = across(Flank::atEnd(ring.back(), Hand::Left, Part::Back)).tangent();
    if (next == atObserver_) return;
    ring.push_back(next);
  }
}

}  // namespace sightline::zone
