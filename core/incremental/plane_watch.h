#pragma once

#include <cstdint>
#include <vector>

#include "core/geometry/lanes.h"
#include "core/incremental/sight.h"

namespace sightline::incremental {

/// Something that an occlusion knows, and that only the crossing of a plane can change.
struct Fact {
  enum class Kind : std::uint8_t {
    Facings,  ///< of all the occluder's and the occludee's faces
    Contact,  ///< of `edge`
    Overlap,  ///< of `edge` and `other`
  };

  Kind kind = Kind::Facings;
  std::uint8_t edge = 0;
  std::uint8_t other = 0;

  bool operator==(const Fact&) const = default;
};

/// A vertex of the occludee, or an end of a silhouette edge.
struct PointName {
  enum class Of : std::uint8_t { Occludee, EdgeStart, EdgeEnd };

  Of of = Of::Occludee;
  std::uint8_t index = 0;

  static PointName vertex(std::size_t index) { return {Of::Occludee, static_cast<std::uint8_t>(index)}; }
  static PointName start(std::size_t edge) { return {Of::EdgeStart, static_cast<std::uint8_t>(edge)}; }
  static PointName end(std::size_t edge) { return {Of::EdgeEnd, static_cast<std::uint8_t>(edge)}; }
};

/// A plane that a fact rests on. Those of facings have no points.
struct WatchedPlane {
  Fact fact;
  PointName vertex, from, to;
};

/// The side of a plane that an eye is on.
struct HalfSpace {
  DVec3 normal{0};    ///< of unit length, towards that eye
  double height = 0;  ///< of that eye, at least

  /// An eye in the plane is on neither side, and gets the empty half-space, which every step leaves.
  static HalfSpace of(const DVec3& normal, double signedHeight) {
    if (signedHeight == 0) return {};
    return signedHeight > 0 ? HalfSpace{normal, signedHeight} : HalfSpace{-normal, -signedHeight};
  }
  [[gnu::always_inline]] static HalfSpace through(const DVec3& vertex, const DVec3& from, const DVec3& to,
                                                  const DVec3& eye) {
    const DVec3 normal = glm::cross(from - vertex, to - from);
    const double squaredLength = glm::dot(normal, normal);
    if (squaredLength == 0) return {};
    const double value = glm::dot(normal, eye - vertex);
    // The plane of three points that are nearly in line is that much less certain.
    const double blur =
        Sight::kRounding * Sight::sizeOf(from - vertex) * Sight::sizeOf(to - from) * Sight::sizeOf(eye - vertex);
    if (std::abs(value) <= blur) return {};
    const double perLength = 1 / std::sqrt(squaredLength);
    return {normal * std::copysign(perLength, value), (std::abs(value) - blur) * perLength};
  }
};

/// The relevant planes of one occlusion. They bound a convex region of eyes, in which all its facts hold.
class PlaneWatch {
 public:
  /// Planes are kept as floats, about an anchor, and only those that come within this many metres of it.
  static constexpr double kReach = 24;

  /// Drops all planes.
  void anchorAt(const DVec3& eye);
  bool reaches(const DVec3& eye) const { return glm::distance(eye, anchor_) < kReach; }
  [[gnu::always_inline]] void add(const WatchedPlane& plane, const HalfSpace& side, const DVec3& eye) {
    const double anchorHeight = side.height + glm::dot(side.normal, anchor_ - eye) - kFloatError;
    if (anchorHeight > kReach) return;
    if (planes_.size() % kLanes == 0) addBlock();
    set(planes_.size(), side.normal, static_cast<float>(anchorHeight));
    planes_.push_back(plane);
  }

  /// How far the eye is from leaving the region; 0 or less if it may have.
  double clearanceOf(const DVec3& eye) const;
  /// Whether an eye is on the watched side of the planes of a fact, which must be the latest added.
  bool holdsFor(const Fact& fact, const DVec3& eye) const;
  /// Drops all the planes of each fact that the eye may have changed, and returns one crossed plane for each.
  std::vector<WatchedPlane> takeCrossed(const DVec3& eye);

  template <class Predicate>
  void dropIf(const Predicate& isDropped) {
    for (std::size_t i = 0; i < planes_.size(); ++i)
      if (isLive(i) && isDropped(planes_[i].fact)) drop(i);
  }
  template <class Visit>
  void forEach(const Visit& visit) const {
    for (std::size_t i = 0; i < planes_.size(); ++i)
      if (isLive(i)) visit(planes_[i]);
  }

 private:
  /// Bounds the error of a height in floats, within reach of the anchor.
  static constexpr double kFloatError = kReach * 0x1p-20;
  static constexpr float kDropped = 1e9;  ///< the height of a place that holds no plane

  struct Block {
    Lanes x{}, y{}, z{};                ///< of the normal
    Lanes height = allLanes(kDropped);  ///< of the anchor

    Lanes heightsAt(const Vec3& offset) const { return x * offset.x + y * offset.y + z * offset.z + height; }
  };

  bool isLive(std::size_t plane) const { return blocks_[plane / kLanes].height[plane % kLanes] < kDropped; }
  void drop(std::size_t plane) {
    blocks_[plane / kLanes].height[plane % kLanes] = kDropped;
    ++dropped_;
  }
  void set(std::size_t plane, const Vec3& normal, float height) {
    Block& block = blocks_[plane / kLanes];
    const std::size_t lane = plane % kLanes;
    block.x[lane] = normal.x;
    block.y[lane] = normal.y;
    block.z[lane] = normal.z;
    block.height[lane] = height;
  }
  void addBlock();
  void closeGaps();

  DVec3 anchor_{0};
  std::vector<Block> blocks_;
  std::vector<WatchedPlane> planes_;  ///< those of one fact lie together
  std::size_t dropped_ = 0;
};

}  // namespace sightline::incremental
