#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/geometry/lanes.h"
#include "core/scene/ids.h"
#include "core/zone/horizon/span.h"

namespace sightline::zone {

/// A span in which every ray meets an opaque surface of one object.
struct Cover {
  Span span;
  ObjectId object{};
};

/// The covers of one sector, as they are. It has no resolution: covers that overlap leave no crack, and the thinnest
/// slit stays open.
class CoverMap {
 public:
  /// Forgets all covers. Bearings will lie within `halfWidth` of 0.
  void reset(double halfWidth);
  /// The limit bounds the cost of a frame that looks down on thousands of roofs.
  bool isFull() const { return covers_.size() >= kMostCovers; }
  void add(const Cover& cover);
  std::span<const Cover> covers() const { return covers_; }

  /// Whether each ray of a span that is not empty meets a cover first. It takes the cover that stops the middle ray out
  /// of the span, and goes on with what is left. It is false if that takes too many steps.
  bool hides(const Span& span, std::size_t mostSteps) const;
  /// A cover that the ray meets at this nearness or more, or null.
  const Cover* coverAt(double bearing, double elevation, double nearness) const;

 private:
  static constexpr std::size_t kMostCovers = 4096;
  /// Bearings have keys of this many bits. The first few choose a bucket: more of them once there are many covers.
  static constexpr int kKeyBits = 13;
  static constexpr int kFewBucketBits = 4, kMostBucketBits = 7;
  static constexpr int kBlockSize = 8;

  /// Bounds on the parts of eight covers within a bucket, which serve only to find them. They are *keys*: numbers
  /// rounded to 16 bits in a way that keeps their order.
  struct Block {
    ShortLanes left = ShortLanes{} + INT16_MAX, right{}, low{}, high{}, nearness{};
    std::array<std::uint16_t, kBlockSize> covers{};
  };
  /// The covers that reach into a range of bearings, oldest first.
  struct Bucket {
    std::vector<Block> blocks;
    int count = 0;
  };

  void refile(int bucketBits);
  void file(std::size_t cover);
  /// From 0, at the sector's left.
  std::int16_t keyOfBearing(double bearing) const;

  double halfWidth_ = 0, keysPerBearing_ = 0;
  std::vector<Cover> covers_;
  int bitsWithinBucket_ = 0;
  std::array<Bucket, 1U << kMostBucketBits> buckets_;
};

}  // namespace sightline::zone
