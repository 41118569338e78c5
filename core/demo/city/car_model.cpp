#include "core/demo/city/car_model.h"

#include <algorithm>

namespace sightline::demo {
namespace {

constexpr float kHalfWidth = 0.82F;
constexpr float kWaist = 0.9F;
constexpr float kWheelRadius = 0.31F;
constexpr int kSlices = 24;
constexpr std::uint32_t kRubber = 0x26272A;
constexpr std::uint32_t kChrome = 0xC8CCD0;

/// The cabin, by the slices at which its outline bends, counted from the tail.
struct Cabin {
  int rearFoot, rearTop, pillar, frontTop, frontFoot;
  float height;
  int sideWindowsFrom;
};

Cabin cabinOf(CarBody body) {
  if (body == CarBody::Saloon) return {4, 7, 10, 14, 17, 1.4F, 5};
  return body == CarBody::Hatchback ? Cabin{1, 4, 9, 14, 17, 1.46F, 4} : Cabin{0, 1, 12, 16, 19, 1.78F, 13};
}

/// Half of the body's cross-section as (z, y), from the floor up to the middle of the roof.
std::array<Vec2, 9> halfSectionAt(int slice, const Cabin& cabin) {
  const float end = std::abs(2 * ratio(slice, kSlices) - 1);
  const float taper = std::pow(end, 8.0F);
  const float width = kHalfWidth * (1 - 0.16F * taper);
  const float waist = kWaist - 0.07F * end * end - 0.13F * taper;
  const float risen = std::clamp(std::min(ratio(slice - cabin.rearFoot, cabin.rearTop - cabin.rearFoot),
                                          ratio(cabin.frontFoot - slice, cabin.frontFoot - cabin.frontTop)),
                                 0.0F, 1.0F);
  const float top = glm::mix(waist + 0.06F, cabin.height, risen * (1.25F - 0.25F * risen));
  const float roof = width * (0.9F - 0.13F * risen);
  const float floor = 0.2F + 0.08F * taper;
  return {{{width * 0.9F, floor},
           {width * 0.99F, floor + 0.1F},
           {width, waist - 0.3F},
           {width * 0.99F, waist - 0.1F},
           {width * 0.95F, waist},
           {roof, std::max(waist + 0.02F, top - 0.11F)},
           {roof * 0.9F, top - 0.03F},
           {roof * 0.5F, top},
           {0, top + 0.01F}}};
}

/// Whether the panel that runs forward from a slice, and up from a point of its section, is a window.
bool isGlass(int slice, std::size_t point, const Cabin& cabin) {
  if (point == 4) return slice >= cabin.sideWindowsFrom && slice < cabin.frontFoot - 1 && slice != cabin.pillar;
  const bool slopes =
      (slice >= cabin.rearFoot && slice < cabin.rearTop) || (slice >= cabin.frontTop && slice < cabin.frontFoot);
  return point >= 6 && slopes;
}

void addHull(MeshMaker& maker, const Cabin& cabin, const Color& paint) {
  const auto pointAt = [&cabin](int slice, std::size_t point, float side) {
    const Vec2 place = halfSectionAt(slice, cabin).at(point);
    return Vec3(kCarLength * (ratio(slice, kSlices) - 0.5F), place.y, place.x * side);
  };
  const Color glass = rgb(0x33465A);
  for (std::size_t i = 0; i < 8; ++i) {
    for (int slice = 0; slice < kSlices; ++slice) {
      const Color panel = isGlass(slice, i, cabin) ? glass : paint;
      const Paint finish{i == 0 ? rgb(kRubber) : panel};
      maker.addPolygon(
          {pointAt(slice, i, 1), pointAt(slice + 1, i, 1), pointAt(slice + 1, i + 1, 1), pointAt(slice, i + 1, 1)},
          finish);
      maker.addPolygon(
          {pointAt(slice, i, -1), pointAt(slice, i + 1, -1), pointAt(slice + 1, i + 1, -1), pointAt(slice + 1, i, -1)},
          finish);
    }
    for (const auto& [slice, side] : {std::pair(0, 1.0F), std::pair(kSlices, -1.0F)}) {
      std::vector<Vec3> cap{pointAt(slice, i, -side), pointAt(slice, i, side), pointAt(slice, i + 1, side)};
      if (i < 7) cap.push_back(pointAt(slice, i + 1, -side));
      maker.addPolygon(cap, {paint * 0.9F});
    }
  }
}

void addWheel(MeshMaker& maker, float x, float side) {
  constexpr int kSides = 16;
  const auto at = [=](float out) { return Vec3(x, kWheelRadius, side * (kHalfWidth + out)); };
  maker.addRod(at(-0.2F), at(0.01F), {kWheelRadius, kWheelRadius}, kSides, {rgb(kRubber)});
  maker.addRod(at(0.01F), at(0.035F), {kWheelRadius, 0.19F}, kSides, {rgb(kRubber) * 1.5F});
  maker.addRod(at(0.035F), at(0.04F), {0.19F, 0.06F}, kSides, {rgb(kChrome)});
  maker.addRod(at(0.04F), at(0.05F), {0.06F, 0}, kSides, {rgb(kRubber)});
}

/// A flat block on the nose or the tail, with its own vertices for its face so that smooth shading leaves it flat.
void addFitting(MeshMaker& maker, float end, const Vec2& low, const Vec2& high, const Color& color) {
  const auto rimAt = [&](float out) {
    const float x = end * (kCarLength / 2 + out);
    return std::array<Vec3, 4>{{{x, low.y, low.x}, {x, low.y, high.x}, {x, high.y, high.x}, {x, high.y, low.x}}};
  };
  maker.addPolygon(rimAt(0.04F), {color});
  maker.addBand(rimAt(-0.1F), rimAt(0.04F), {color * 0.7F});
}

}  // namespace

Mesh buildCar(CarBody body, const Color& paint) {
  const Cabin cabin = cabinOf(body);
  MeshMaker maker;
  addHull(maker, cabin, paint);
  for (const float end : {-1.0F, 1.0F}) {
    addFitting(maker, end, {-0.72F, 0.28F}, {0.72F, 0.42F}, rgb(0x45474B));
    addFitting(maker, end, {-0.25F, 0.47F}, {0.25F, 0.6F}, rgb(end > 0 ? kRubber : 0xEDEDE4));
    for (const float side : {-1.0F, 1.0F}) {
      addWheel(maker, end * 1.25F, side);
      addFitting(maker, end, {side * 0.38F, 0.53F}, {side * 0.65F, 0.66F}, rgb(end > 0 ? 0xFFF8DC : 0xC9241E));
    }
  }
  const float mirror = kCarLength * (ratio(cabin.frontFoot - 1, kSlices) - 0.5F);
  for (const float side : {-1.0F, 1.0F})
    maker.addBox({}, {mirror, kWaist, side * 0.75F}, {mirror + 0.08F, kWaist + 0.11F, side * 0.94F}, {paint * 0.8F});
  const float floor = 0.2F;
  maker.addBox({}, {-1.75F, floor, -0.7F}, {1.75F, floor + 0.1F, 0.7F}, {rgb(kRubber) * 0.5F});
  return maker.finish(Shading::Smooth);
}

}  // namespace sightline::demo
