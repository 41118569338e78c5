#include "core/zone/plan/eager_update.h"

#include <queue>

namespace sightline::zone {
namespace {

class EagerSlide {
 public:
  EagerSlide(Subdivision& subdivision, const LatticePoint& to)
      : subdivision_(subdivision), from_(subdivision.observer()), to_(to) {}

  void run() {
    for (std::size_t index = 0; index < subdivision_.tangentCount(); ++index)
      for (const Part part : {Part::Outer, Part::Front}) schedule({idAt<TangentId>(index), part});
    while (!closings_.empty()) {
      const Closing closing = closings_.top();
      closings_.pop();
      if (subdivision_.across(closing.near) == closing.far) take(closing);
    }
    subdivision_.setObserver(to_);
    for (std::size_t index = 0; index < subdivision_.tangentCount(); ++index)
      subdivision_.setDirection(idAt<TangentId>(index), subdivision_.linedUpDirection(idAt<TangentId>(index)));
  }

 private:
  struct Closing {
    Fraction when;  ///< along the track
    Flank near, far;

    bool operator<(const Closing& other) const { return other.when < when; }
  };

  /// A cell closes when the observer crosses its sides' bitangent, behind the nearer site.
  void schedule(Flank near) {
    if (!subdivision_.canClose(near)) return;
    const Flank far = subdivision_.across(near);
    const PlanLine line = subdivision_.bitangent(near.tangent(), far.tangent());
    const std::int64_t atStart = leanOf(near.facing(), line.direction, from_ - line.point);
    const std::int64_t atEnd = leanOf(near.facing(), line.direction, to_ - line.point);
    if (atStart < 0 || atEnd >= 0) return;
    const bool behind = leanOf(near.facing(), to_ - from_, line.point - from_) > 0;
    if (behind) closings_.push({{atStart, atStart - atEnd}, near, far});
  }

  void take(const Closing& closing) {
    subdivision_.step(closing.near);
    for (const TangentId tangent : {closing.near.tangent(), closing.far.tangent()})
      for (const Part part : {Part::Outer, Part::Back, Part::Front}) {
        schedule({tangent, part});
        schedule(subdivision_.across({tangent, part}));
      }
  }

  Subdivision& subdivision_;
  LatticePoint from_, to_;
  std::priority_queue<Closing> closings_;
};

}  // namespace

void slideEagerly(Subdivision& subdivision, const LatticePoint& to) { EagerSlide(subdivision, to).run(); }

}  // namespace sightline::zone
