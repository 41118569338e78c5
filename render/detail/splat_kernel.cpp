#include "render/detail/splat_kernel.h"

#include <cstring>

#include "core/geometry/lanes.h"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render/detail/splat_kernel.cpp"
#include <hwy/foreach_target.h>  // IWYU pragma: keep
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sightline::splatting::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, SurfelCloud::kPadding + 1> kFloats;
constexpr hn::RebindToSigned<decltype(kFloats)> kInts;

/// A cluster's squares that cover any pixel.
struct Squares {
  template <class Value>
  using Row = std::array<Value, SurfelCluster::kMostSurfels + SurfelCloud::kPadding + 1>;

  Row<float> nearness;
  Row<std::int32_t> place;  ///< of the first pixel
  Row<std::int32_t> shape;  ///< a byte each: the surfel's index, the pixels across and up, and 1 in a sheet
  std::size_t count;
};

using Floats = hn::Vec<decltype(kFloats)>;
using Ints = hn::Vec<decltype(kInts)>;

HWY_INLINE Floats all(float value) { return hn::Set(kFloats, value); }

template <int Byte>
HWY_INLINE Floats byteOf(Ints bytes) {
  return hn::ConvertTo(kFloats, hn::And(hn::ShiftRight<8 * Byte>(bytes), hn::Set(kInts, 0xFF)));
}

// A fused multiply-add would round differently from one processor to the next.
HWY_INLINE Floats mapped(const Transform& map, int axis, Ints bytes) {
  return hn::Add(hn::Add(all(map[3][axis]), hn::Mul(byteOf<0>(bytes), all(map[0][axis]))),
                 hn::Add(hn::Mul(byteOf<1>(bytes), all(map[1][axis])), hn::Mul(byteOf<2>(bytes), all(map[2][axis]))));
}

/// Clamped as whole numbers, so that even what is not a number stays within the planes.
HWY_INLINE Ints pixelAt(Floats position, float size) {
  return hn::Min(hn::Max(hn::ConvertTo(kInts, position), hn::Zero(kInts)),
                 hn::Set(kInts, static_cast<int>(size) + kBorder));
}

HWY_INLINE Ints noiseOf(Ints bytes, std::uint32_t seed) {
  const hn::RebindToUnsigned<decltype(kFloats)> bits;
  const auto factor = hn::Set(bits, 0x9E3779B1U);
  const auto mixed = hn::Mul(hn::Xor(hn::BitCast(bits, bytes), hn::Set(bits, seed)), factor);
  return hn::BitCast(kInts, hn::Mul(hn::Xor(mixed, hn::ShiftRight<15>(mixed)), factor));
}

/// Squares that are as wide as their cells make a sheet together, and stay where they are.
HWY_INLINE Floats shaken(Floats centre, Floats halfSide, Ints bytes, Floats noise) {
  const auto loose = hn::And(hn::Lt(halfSide, all(0.5F)), hn::Lt(byteOf<3>(bytes), all(Surfel::kSideStepsInCell)));
  return hn::Add(centre, hn::IfThenElseZero(loose, hn::Sub(hn::Mul(noise, all(1 / 255.0F)), all(0.5F))));
}

HWY_INLINE void project(std::span<const Surfel> surfels, const Projection& projection, const Vec2& size,
                        Squares& squares) {
  static_assert(sizeof(Surfel) == sizeof(std::int32_t) && kStride == 64 + 8);
  const Vec2 shift = Vec2(kBorder - projection.left, kBorder) + 0.5F;
  const Ints end = hn::Set(kInts, static_cast<int>(surfels.size()));
  const Ints zero = hn::Zero(kInts);
  std::size_t count = 0;
  for (std::size_t i = 0; i < surfels.size(); i += hn::Lanes(kFloats)) {
    const Ints bytes = hn::LoadU(kInts, reinterpret_cast<const std::int32_t*>(&surfels[i]));
    const Floats nearness = hn::Div(all(1), mapped(projection.map, 2, bytes));
    const Floats side = hn::Mul(byteOf<3>(bytes), nearness);
    const Floats halfWidth = hn::Min(hn::Mul(side, all(projection.halfSideStep.x)), all(kWidestSplat / 2.0F));
    const Floats halfHeight = hn::Min(hn::Mul(side, all(projection.halfSideStep.y)), all(kWidestSplat / 2.0F));
    const Floats trueX = hn::Add(hn::Mul(mapped(projection.map, 0, bytes), nearness), all(shift.x));
    const Floats trueY = hn::Add(hn::Mul(mapped(projection.map, 1, bytes), nearness), all(shift.y));
    const Ints noise = noiseOf(bytes, projection.seed);
    const Floats x = shaken(trueX, halfWidth, bytes, byteOf<3>(noise));
    const Floats y = shaken(trueY, halfHeight, bytes, byteOf<2>(noise));
    const Ints left = pixelAt(hn::Sub(x, halfWidth), size.x);
    const Ints bottom = pixelAt(hn::Sub(y, halfHeight), size.y);
    const Ints across = hn::Sub(pixelAt(hn::Add(x, halfWidth), size.x), left);
    const Ints up = hn::Sub(pixelAt(hn::Add(y, halfHeight), size.y), bottom);

    const Ints index = hn::Add(hn::Iota(kInts, 0), hn::Set(kInts, static_cast<int>(i)));
    const auto covers = hn::And(hn::Gt(hn::Min(across, up), zero), hn::Lt(index, end));
    const Ints place = hn::Add(hn::Add(hn::ShiftLeft<6>(bottom), hn::ShiftLeft<3>(bottom)), left);
    const Ints inSheet = hn::And(bytes, hn::Set(kInts, 1 << 24));
    const Ints shape = hn::Or(hn::Or(index, inSheet), hn::Or(hn::ShiftLeft<8>(across), hn::ShiftLeft<16>(up)));
    // The shift has put the centres of pixels one above their numbers.
    const Floats rise =
        hn::Add(hn::Mul(hn::Sub(hn::Add(hn::ConvertTo(kFloats, left), all(1)), trueX), all(projection.slope.x)),
                hn::Mul(hn::Sub(hn::Add(hn::ConvertTo(kFloats, bottom), all(1)), trueY), all(projection.slope.y)));
    const Floats atFirstPixel = hn::Add(nearness, hn::Mul(rise, byteOf<3>(inSheet)));
    hn::StoreU(hn::Compress(atFirstPixel, hn::RebindMask(kFloats, covers)), kFloats, &squares.nearness[count]);
    hn::StoreU(hn::Compress(place, covers), kInts, &squares.place[count]);
    hn::StoreU(hn::Compress(shape, covers), kInts, &squares.shape[count]);
    count += hn::CountTrue(kInts, covers);
  }
  squares.count = count;
}

template <class Vector, class Value>
HWY_INLINE Vector loadRow(const Value* first) {
  Vector row;
  std::memcpy(&row, first, sizeof row);
  return row;
}

/// Most squares are hidden. A first pass finds the others, with no branch to guess and no store to wait for.
template <int Side>
HWY_INLINE bool write(const Squares& squares, const Vec2& slope, std::uint32_t firstNumber, const Planes& planes) {
  static_assert(kWidestSplat == kLanes);
  float* const depths = planes.nearness;
  std::uint32_t* const numbers = planes.numbers;
  std::array<std::uint32_t, SurfelCluster::kMostSurfels> showing;
  std::size_t count = 0;
  for (std::size_t i = 0; i < squares.count; ++i) {
    const float* const first = depths + squares.place[i];
    auto farthest = loadRow<Lanes>(first);
#pragma GCC unroll 4
    for (std::ptrdiff_t y = 1; y < Side; ++y) farthest = lesser(farthest, loadRow<Lanes>(first + y * kStride));
    showing[count] = i;
    count += (bitsOf(farthest < allLanes(squares.nearness[i])) & ((1U << Side) - 1)) != 0 ? 1 : 0;
  }

  for (const std::uint32_t i : std::span(showing).first(count)) {
    const std::int32_t shape = squares.shape[i];
    const Vec2 rise = slope * static_cast<float>(shape >> 24);
    Lanes nearness = squares.nearness[i] + Lanes{0, 1, 2, 3} * rise.x;
    const LaneMask number = LaneMask{} + static_cast<std::int32_t>(firstNumber + (shape & 0xFF));
    const LaneMask columns = LaneMask{0, 1, 2, 3} < (shape >> 8 & 0xFF);
    const LaneMask up = LaneMask{} + (shape >> 16 & 0xFF);
#pragma GCC unroll 4
    for (int y = 0; y < Side; ++y) {
      const std::ptrdiff_t at = squares.place[i] + y * kStride;
      const auto before = loadRow<Lanes>(depths + at);
      const LaneMask wins = (before < nearness) & columns & (up > y);
      const Lanes newNearness = wins ? nearness : before;
      const LaneMask newNumbers = wins ? number : loadRow<LaneMask>(numbers + at);
      std::memcpy(depths + at, &newNearness, sizeof newNearness);
      std::memcpy(numbers + at, &newNumbers, sizeof newNumbers);
      nearness += rise.y;
    }
  }
  return count > 0;
}

bool drawSquares(std::span<const Surfel> surfels, const Projection& projection, std::uint32_t firstNumber,
                 const Planes& planes) {
  Squares squares;
  project(surfels, projection, planes.size, squares);
  if (projection.widest <= 2) return write<2>(squares, projection.slope, firstNumber, planes);
  if (projection.widest == 3) return write<3>(squares, projection.slope, firstNumber, planes);
  return write<kWidestSplat>(squares, projection.slope, firstNumber, planes);
}

}  // namespace sightline::splatting::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sightline::splatting {

HWY_EXPORT(drawSquares);

bool drawSquares(std::span<const Surfel> surfels, const Projection& projection, std::uint32_t firstNumber,
                 const Planes& planes) {
  return HWY_DYNAMIC_DISPATCH(drawSquares)(surfels, projection, firstNumber, planes);
}

}  // namespace sightline::splatting
#endif
