#pragma once

#include "core/zone/plan/joint_turn.h"

namespace sightline::zone {

/// The recursive update of the visible zone. To turn a tangent segment it first takes the steps that are in its way,
/// and to take a step it first turns both of that step's segments. The recursion is kept on the heap.
///
/// A call that returns false has run out of its allowance or met a dead end. The subdivision must then be made anew.
class LazyUpdate {
 public:
  explicit LazyUpdate(Subdivision& subdivision) : subdivision_(subdivision), turn_(subdivision) {}

  /// Limits the work from now on, counted in trial turns of one segment.
  void allow(std::uint64_t trials) { trialLimit_ = turn_.trialCount() + trials; }

  /// Moves the observer in a straight line that touches no site, and lines up the segments that then start at it.
  /// `ring` lists those that do now.
  [[nodiscard]] bool slideObserver(const LatticePoint& to, std::span<const TangentId> ring);
  /// The segment then stays lined up until the observer moves.
  [[nodiscard]] bool lineUp(TangentId tangent) { return turn_.isPinned(tangent) || lineUpEitherWay(tangent); }
  bool isPinned(TangentId tangent) const { return turn_.isPinned(tangent); }

 private:
  struct Task {
    Hindrance hindrance;
    Flank other;  ///< for a step: tells whether its cell is still there
  };

  bool lineUpEitherWay(TangentId tangent);
  bool lineUpBy(TangentId tangent, const Direction& goal, Hand sense, bool onlyWhileSeen);
  bool attempt(TangentId tangent, Hand sense, const Direction& goal);
  bool workOnLatestTask(Hand sense);
  Hand shorterWay(TangentId tangent, const Direction& goal) const;

  Subdivision& subdivision_;
  JointTurn turn_;
  std::uint64_t trialLimit_ = UINT64_MAX;
  std::vector<Task> tasks_;
  std::vector<TangentId> cameIntoView_;
};

}  // namespace sightline::zone
