#pragma once

#include "core/pvs/projection/bit_grid.h"
#include "core/pvs/projection/depth_map.h"

namespace sightline {

/// Keeps rays straight during a sweep. Reprojection alone lets every open pixel spread by the image of the whole cell
/// at every plane, as if rays could bend, so light seeps through any depth of foliage. Here the equivalent cell is cut
/// into tiles, and each pixel has a bit for each tile that may still see through it. A bit moves the way its tile's
/// rays do.
class EyeMasks {
 public:
  /// The next `carry` starts with every tile seeing through every open pixel.
  void forget() { known_ = false; }

  /// Moves the bits from `earlier`, the map last carried to, on to `later`. There it blocks the pixels that no tile can
  /// see through as far as `z`. If the planes are too far apart for that, it forgets.
  void carry(const DepthMap& earlier, float z, DepthMap& later);

 private:
  bool known_ = false;
  BitGrid bits_;
  BitGrid padded_;
};

}  // namespace sightline
