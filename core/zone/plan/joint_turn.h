#pragma once

#include "core/zone/plan/subdivision.h"

namespace sightline::zone {

/// What has to be done before a tangent segment can turn.
struct Hindrance {
  enum class Kind : std::uint8_t {
    Step,    ///< the cell at `flank` closes at `direction`
    Turn,    ///< the segment of `flank` lags too far to be carried along, and must first turn to `direction`
    Pinned,  ///< nothing can be done: a segment that has to stay lined up is in the way
  };
  Kind kind = Kind::Pinned;
  Flank flank;
  Direction direction{0};
};

/// Turns one tangent segment, and with it those that it would otherwise cross. Each of them turns less than the one
/// that pushes it, so a turn dies away within a few sites. No cell opens or closes.
class JointTurn {
 public:
  explicit JointTurn(Subdivision& subdivision);

  /// The observer has just left `from` in a straight line. Segments that start at the observer may start anywhere on
  /// that track. Frees all that were pinned.
  void beginTrack(const LatticePoint& from);
  /// The track has shrunk to the observer.
  void endTrack() { trackStart_ = subdivision_.observer(); }

  /// Keeps a segment that is lined up from being turned, until the observer moves.
  void pin(TangentId tangent) { marks_[indexOf(tangent)].pinnedOn = trackNumber_; }
  bool isPinned(TangentId tangent) const { return marks_[indexOf(tangent)].pinnedOn == trackNumber_; }

  /// Turns towards `goal`, by one stride of a few degrees at most. With a hindrance, nothing has turned.
  std::optional<Hindrance> attempt(TangentId tangent, Hand sense, const Direction& goal);

  /// How many segments have been tried in a new direction, as a measure of work.
  std::uint64_t trialCount() const { return trialCount_; }

 private:
  struct Marks {
    Direction trial{0};  ///< zero unless the segment is part of the current attempt
    std::uint32_t pinnedOn = 0;
  };
  struct Push {
    TangentId tangent;
    Direction to;
  };
  /// Where a turning segment runs towards a neighbour: at the front ends on one side, and the back ends on the other.
  struct Approach {
    PlanLine pusher;  ///< directed towards the ends
    TangentId neighbour;
    SiteId landing;  ///< what both end on
    int way;         ///< 1 at the front ends, -1 at the back ends
  };

  Direction trialOf(TangentId tangent) const;
  std::optional<Hindrance> tryPush(const Push& push);
  std::optional<Hindrance> makeRoom(const Push& push, Part end);
  std::optional<Direction> closingOnTheWay(const Push& push, Flank near) const;
  bool crosses(const Approach& approach, const Direction& neighbourWay) const;
  Direction clearOf(const Approach& approach) const;
  std::optional<DVec2> landingPoint(const Approach& approach) const;
  std::optional<Fraction> alongTrack(const PlanLine& line) const;

  Subdivision& subdivision_;
  std::vector<Marks> marks_;
  LatticePoint trackStart_;
  std::uint32_t trackNumber_ = 1;
  std::uint64_t trialCount_ = 0;

  Hand sense_ = Hand::Left;
  std::vector<Push> waiting_;
  std::vector<TangentId> tried_;
};

}  // namespace sightline::zone
