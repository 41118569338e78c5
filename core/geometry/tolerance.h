#pragma once

#include <algorithm>

/// The one tolerance policy. Every length here follows from the spacing of floats at a given `magnitude`, the largest
/// absolute coordinate involved, in metres.
namespace sightline::tolerance {

/// Points this close are one point that was rounded twice: two to four float steps, and never more than a millimetre,
/// so that a real gap stays open.
inline float weld(float magnitude) { return std::min(std::max(magnitude, 1.0F) * 0x1p-22F, 1e-3F); }

/// What a conservative test allows for all the rounding and welding that went before it.
inline float slack(float magnitude) { return std::max(magnitude, 1.0F) * 0x1p-19F; }

}  // namespace sightline::tolerance
