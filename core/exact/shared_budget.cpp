#include "core/exact/shared_budget.h"

namespace sightline {

std::vector<Sight> sightsWithin(Work budget, std::size_t count, const SightQuestion& ask) {
  constexpr std::array<Work, 2> kRounds{2'000, 16'000};
  std::vector<Sight> sights(count, Sight::Undecided);
  for (const Work share : kRounds)
    for (std::size_t i = 0; i < count && budget > 0; ++i) {
      if (sights[i] != Sight::Undecided) continue;
      const TargetSight answer = ask(i, share);
      sights[i] = answer.sight;
      budget -= answer.work + 1;
    }
  return sights;
}

}  // namespace sightline
