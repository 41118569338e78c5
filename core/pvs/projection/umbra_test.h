#pragma once

#include <functional>
#include <optional>

#include "core/occluders/lazy_occluders.h"
#include "core/pvs/projection/shaft.h"
#include "core/pvs/view_cell.h"

namespace sightline {

/// Whether a part of an occludee lies in the umbra of one connected surface, found without pixels. A depth map has one
/// depth for a whole beam, so it cannot tell what is just behind a slanting wall from what is just before it.
///
/// Count a segment's crossings of a surface, with a sign for the side that it enters from. The sum is the same for all
/// segments of the shaft from the cell to the part, if no rim of the surface reaches into the shaft and neither end
/// touches the surface. Where it is not zero, each of them is blocked. The surface may fold, as it does round a
/// pilaster. This is the argument of Navazo et al., "ShieldTester" (2003), applied to joined panels.
class UmbraTest {
 public:
  enum class Verdict : std::uint8_t {
    Hidden,
    Open,  ///< no other object's panel lies between the cell's centre and the part's middle
    Unsure
  };
  /// Gets each panel of a surface that hides something.
  using Listener = std::function<void(const JoinedSurface& joined, std::uint32_t panel)>;

  /// `allowed` says for each object whether it may hide anything, and allows all if it is empty. The arguments must
  /// outlive the test.
  UmbraTest(const Scene& scene, const LazyOccluders& occluders, const ViewCell& cell,
            std::span<const std::uint8_t> allowed, const Listener& listener);

  /// The part is all within `slack` of the convex hull of some points, which are given from the cell's centre.
  Verdict test(ObjectId occludee, std::span<const DVec3> corners, float slack);

  /// The boxes, panels and edges that it has looked at.
  std::size_t steps() const { return steps_; }

 private:
  /// A panel that the shaft's axis crosses.
  struct Seed {
    const JoinedSurface* joined;
    std::uint32_t panel;
  };
  /// A panel of the surface that is being grown.
  struct Member {
    std::uint32_t panel;
    int turn;  ///< -1 where its outline must be reversed to agree with the seed's
  };
  /// Where a panel's real surface may be, from the cell's centre.
  struct Extent {
    Slab slab;
    DVec3 low, high;
  };

  bool mayHide(ObjectId object) const;
  DVec3 vertexOf(const Surface& surface, std::uint32_t vertex) const;
  Extent extentOf(const JoinedSurface& joined, std::uint32_t panel) const;
  int crossingsOf(const JoinedSurface& joined, std::uint32_t panel, const DVec3& end);
  void findSeeds(const DVec3& end);
  void dropSeedsAmongMembers(const JoinedSurface* joined);
  bool blocks(const Seed& seed, const Shaft& shaft);
  bool canTake(const JoinedSurface& joined, std::uint32_t panel, const Shaft& shaft) const;
  bool growAcross(const JoinedSurface& joined, std::uint32_t edge, const DVec3& normal, const Shaft& shaft);
  const Member* memberOf(std::uint32_t panel) const;

  const Scene& scene_;
  const LazyOccluders& occluders_;
  std::span<const std::uint8_t> allowed_;
  const Listener& listener_;
  DVec3 center_;
  std::array<DVec3, 3> halfAxes_;
  double slack_;    ///< of the cell
  double lowestY_;  ///< that a vertex may keep; see `ObjectPanels`

  ObjectId occludee_{};
  std::optional<Seed> latest_;  ///< to succeed, which often hides the next part too
  std::vector<Seed> seeds_;
  std::vector<Member> members_;
  std::size_t steps_ = 0;
};

}  // namespace sightline
