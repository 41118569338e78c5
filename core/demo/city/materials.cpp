#include "core/demo/city/materials.h"

#include <algorithm>

#include "core/demo/kit/painting.h"

namespace sightline::demo {
namespace {

constexpr int kPictures = 8;
constexpr int kPictureSize = 128;

bool within(const Vec2& p, const Vec2& low, const Vec2& high) {
  return p.x > low.x && p.x < high.x && p.y > low.y && p.y < high.y;
}

float fromMiddle(const Vec2& p) { return std::abs(p.x - 0.5F); }
float noiseAt(const Vec2& cell) { return Random(static_cast<std::uint64_t>(cell.x + 131 * cell.y)).unit(); }

Vec3 glass(const Vec2& p) {
  const float gleam = std::abs(p.y - 0.6F * p.x - 0.3F) < 0.09F ? 0.05F : 0;
  return glm::mix(Vec3(0.13F, 0.17F, 0.22F), Vec3(0.38F, 0.5F, 0.62F), p.y) + gleam;
}

Vec3 window(const Vec2& p) {
  const bool isFrame = !within(p, {0.08F, 0.06F}, {0.92F, 0.95F}) || fromMiddle(p) < 0.035F ||
                       std::abs(p.y - 0.7F) < 0.022F || std::abs(p.y - 0.38F) < 0.009F;
  return isFrame ? Vec3(0.96F) : glass(p);
}

Vec3 curtainedWindow(const Vec2& p) {
  const bool isCurtain = fromMiddle(p) > 0.33F - 0.27F * p.y * p.y;
  const Vec3 cloth = Vec3(0.74F, 0.7F, 0.62F) + 0.06F * std::sin(p.x * 90);
  return isCurtain ? glm::max(window(p), cloth) : window(p);
}

Vec3 panel(const Vec2& p, const Vec2& low, const Vec2& high) {
  const Vec2 mirrored(fromMiddle(p), p.y);
  const Vec2 groove(0.03F, 0.014F);
  return Vec3(within(mirrored, low, high) && !within(mirrored, low + groove, high - groove) ? 0.62F : 0.88F);
}

Vec3 panelledWindow(const Vec2& p) {
  return p.y < 0.33F ? panel(p, {-1, 0.05F}, {0.41F, 0.28F}) : curtainedWindow({p.x, (p.y - 0.33F) / 0.67F});
}

Vec3 door(const Vec2& p) {
  if (within(p, {0.1F, 0.82F}, {0.9F, 0.96F})) return glass(p);
  if (p.y < 0.79F && fromMiddle(p) < 0.012F) return Vec3(0.35F);
  return p.y < 0.33F ? panel(p, {0.08F, 0.06F}, {0.4F, 0.3F}) : panel(p, {0.08F, 0.36F}, {0.4F, 0.74F});
}

Vec3 shop(const Vec2& p) {
  if (p.y < 0.2F) return panel(p, {0.03F, 0.04F}, {0.45F, 0.16F});
  if (fromMiddle(p) > 0.46F || p.y > 0.96F || std::abs(p.y - 0.8F) < 0.014F) return Vec3(0.9F);
  const Vec2 shelf = p * Vec2(9, 6);
  const float ware = noiseAt(glm::floor(shelf));
  const bool isWare = p.y < 0.66F && within(glm::fract(shelf), {0.15F, 0.25F}, {0.85F, 0.45F + 0.5F * ware});
  return isWare ? Vec3(0.5F + 0.45F * ware, 0.6F, 0.65F - 0.4F * ware) : glass(p);
}

Vec3 shutter(const Vec2& p) {
  return Vec3(within(p, {0.14F, 0.05F}, {0.86F, 0.95F}) ? 0.62F + 0.35F * glm::fract(p.y * 14) : 0.95F);
}

Vec3 lancet(const Vec2& p) {
  const float rise = std::max(0.0F, p.y - 0.72F) / 0.26F;
  if (fromMiddle(p) > 0.44F * (1 - rise * rise) || fromMiddle(p) < 0.03F || p.y < 0.03F) return Vec3(0.95F);
  const float stain = noiseAt(glm::floor(p * Vec2(10, 28)));
  return {0.14F + 0.2F * stain * stain, 0.2F, 0.34F - 0.1F * stain};
}

Vec3 clockFace(const Vec2& p) {
  const Vec2 spoke = p - 0.5F;
  const float radius = glm::length(spoke);
  if (radius > 0.48F) return Vec3(0.95F);
  const bool isMark = radius > 0.3F && radius < 0.4F && std::cos(12 * std::atan2(spoke.y, spoke.x)) > 0.6F;
  const std::array<Vec2, 3> hands{{{-0.18F, 0.13F}, {0, 0}, {0.28F, 0.18F}}};
  const bool isGilt = radius > 0.44F || isMark || distanceToPath(hands, spoke) < 0.022F;
  return isGilt ? Vec3(1, 0.85F, 0.4F) : Vec3(0.12F, 0.2F, 0.4F);
}

Vec3 joinery(const Vec2& p) {
  constexpr std::array kPainters{window, curtainedWindow, panelledWindow, door, shop, shutter, lancet, clockFace};
  const float across = p.x * kPictures;
  return kPainters.at(static_cast<std::size_t>(across))({glm::fract(across), p.y});
}

/// A point's place within its piece of a running bond (x and y), and that piece's random number (z).
Vec3 bond(const Vec2& p, const Vec2& pieces) {
  Vec2 place = p * pieces;
  place.x = glm::mod(place.x + std::floor(place.y) / 2, pieces.x);
  return {glm::fract(place), noiseAt(glm::floor(place))};
}

Vec3 roofTile(const Vec2& p) {
  const Vec3 tile = bond(p, {10, 8});
  return Vec3((tile.x < 0.1F ? 0.75F : 0.86F + 0.14F * tile.z) - 0.2F * tile.y * tile.y);
}

Vec3 pavingStone(const Vec2& p) {
  const Vec3 stone = bond(p, {8, 12});
  if (stone.x < 0.06F || stone.y < 0.09F) return Vec3(0.72F);
  return Vec3(0.86F, 0.87F, 0.88F) + Vec3(0.14F, 0.12F, 0.09F) * stone.z;
}

}  // namespace

void addPane(MeshMaker& maker, const std::array<Vec3, 4>& corners, const Pane& pane) {
  const float margin = 1.5F / kPictureSize;  // keeps the next picture from bleeding in
  const float left = (static_cast<float>(pane.picture) + margin) / kPictures;
  const float right = left + (1 - 2 * margin) / kPictures;
  maker.addFace({{corners[0], pane.tint, {right, 1 - margin}},
                 {corners[1], pane.tint, {left, 1 - margin}},
                 {corners[2], pane.tint, {left, margin}},
                 {corners[3], pane.tint, {right, margin}}},
                kJoinery);
}

void addTownMaterials(SceneDraft& draft) {
  const Vec4 white(1);
  draft.textures = {paintImage(kPictures * kPictureSize, kPictureSize, joinery), paintImage(128, 128, roofTile),
                    paintImage(256, 256, pavingStone)};
  draft.materials = {{"Paint", white},
                     {"Joinery", white, TextureId{0}},
                     {"Roof tiles", white, TextureId{1}},
                     {"Paving stones", white, TextureId{2}}};
}

}  // namespace sightline::demo
