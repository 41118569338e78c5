#include "core/demo/gallery/gallery.h"

#include <numbers>

#include "core/demo/kit/mesh_maker.h"
#include "core/demo/kit/placing.h"
#include "core/walking/tour.h"

namespace sightline::demo {
namespace {

/// Stored object ids depend on the generator: raise this with any change to what it makes.
constexpr std::uint32_t kVersion = 1;
constexpr float kExhibitsZ = -7;
constexpr float kCenterHeight = 2.1F;

/// Sweeps a profile of (radius, z) round the z axis through `center`.
Mesh turned(const Vec3& center, const std::vector<Vec2>& profile, int sides, const Color& color, Shading shading) {
  const auto ring = [&](const Vec2& point) {
    std::vector<Vec3> points;
    points.reserve(sides);
    for (int i = 0; i < sides; ++i)
      points.push_back(center + Vec3(headingOf(kFullTurn * ratio(i, sides)) * point.x, point.y));
    return points;
  };
  MeshMaker maker;
  for (std::size_t i = 1; i < profile.size(); ++i) maker.addBand(ring(profile[i - 1]), ring(profile[i]), {color});
  return maker.finish(shading);
}

/// Points on an ellipse, from the +z end of it through `turns` of the way round.
std::vector<Vec2> arc(const Vec2& center, const Vec2& radii, float turns, int steps) {
  std::vector<Vec2> points;
  for (int i = 0; i <= steps; ++i) {
    const Vec2 heading = headingOf(kFullTurn * turns * ratio(i, steps));
    points.push_back(center + radii * Vec2(std::abs(heading.y) < 1e-6F ? 0 : heading.y, heading.x));
  }
  return points;
}

Mesh torus(float x) {
  return turned({x, kCenterHeight, 0}, arc({1.35F, 0}, Vec2(0.75F), 1, 6), 12, rgb(0x5B8FC7), Shading::Flat);
}

/// One open sheet, with its hollow towards the visitor.
Mesh bowl(float x) {
  return turned({x, kCenterHeight, 0.6F}, arc({0, 0}, {2.1F, -1.3F}, 0.25F, 3), 12, rgb(0xC98F5A), Shading::Flat);
}

Mesh arch(float x) {
  constexpr int kStones = 6;
  const Paint stone{rgb(0xD9D2C0)};
  MeshMaker maker;
  for (const float side : {-1.0F, 1.0F})
    maker.addBox({}, {x + side * 1.6F - 0.7F, 0, -0.4F}, {x + side * 1.6F + 0.7F, 2.4F, 0.4F}, stone);
  const auto at = [&](int joint, float radius) {
    return Vec3(x, 2.4F, -0.4F) + Vec3(headingOf(kFullTurn * ratio(joint, 2 * kStones)) * radius, 0);
  };
  for (int i = 0; i < kStones; ++i)
    maker.addPrism({at(i, 0.9F), at(i, 2.3F), at(i + 1, 2.3F), at(i + 1, 0.9F)}, {0, 0, 0.8F}, stone);
  return maker.finish();
}

/// Separate slats in two layers, which hide anything only together.
Mesh lattice(float x) {
  const Paint wood{rgb(0x9A6B45)};
  MeshMaker maker;
  for (const float offset : {-2.0F, -0.85F, 0.3F, 1.45F}) {
    maker.addBox({}, {x + offset, 0, 0}, {x + offset + 0.8F, 4.3F, 0.1F}, wood);
    maker.addBox({}, {x - 2.1F, offset + 2.1F, -0.25F}, {x + 2.35F, offset + 2.9F, -0.15F}, wood);
  }
  return maker.finish();
}

void addExhibits(SceneDraft& draft, const std::string& screen, float x, const Color& color) {
  const auto ball = [&](const Vec3& center, float radius, int steps) {
    return turned(center, arc({0, 0}, Vec2(radius), 0.5F, steps), 2 * steps, color, Shading::Smooth);
  };
  addObject(draft, "Globe behind the " + screen, ball({x, kCenterHeight, kExhibitsZ}, 1.6F, 24));
  MeshMaker plinth;
  plinth.addLathe({{x, kExhibitsZ}}, {{0.8F, 0}, {0.8F, 0.2F}, {0.4F, 0.3F}, {0.4F, 0.6F}}, 16, {rgb(0x8C8C8C)});
  addObject(draft, "Plinth behind the " + screen, plinth.finish());
  for (const float side : {-1.0F, 1.0F})
    addObject(draft, (side < 0 ? "Left" : "Right") + (" bead behind the " + screen),
              ball({x + side * 2.1F, 0.3F, kExhibitsZ + 2}, 0.3F, 7));
}

/// To and fro in front of the screens, facing them.
std::vector<Camera> tour() {
  constexpr int kFrames = 2400;
  std::vector<Camera> cameras;
  for (int frame = 0; frame < kFrames; ++frame) {
    const double phase = 2 * std::numbers::pi * frame / kFrames;
    const DVec3 eye(11 * std::sin(phase), kEyeHeight, 9.5 + 2.5 * std::cos(2 * phase));
    cameras.push_back({eye, {eye.x * 0.8, kCenterHeight, 0}});
  }
  return cameras;
}

}  // namespace

SceneDraft generateGallery() {
  SceneDraft draft{.notes = {.name = "demo:gallery", .version = kVersion, .tour = tour()},
                   .materials = {{"Paint", Vec4(1)}}};
  MeshMaker floor;
  floor.addPolygon({{-24, 0, -16}, {-24, 0, 18}, {24, 0, 18}, {24, 0, -16}}, {rgb(0x9DA39A)});
  addObject(draft, "Floor", floor.finish());
  addObject(draft, "Torus", torus(-8.4F));
  addObject(draft, "Bowl", bowl(-2.8F));
  addObject(draft, "Arch", arch(2.8F));
  addObject(draft, "Lattice", lattice(8.4F));
  addExhibits(draft, "torus", -9.5F, rgb(0xE8C66A));
  addExhibits(draft, "bowl", -3.2F, rgb(0x7FBF9A));
  addExhibits(draft, "arch", 3.2F, rgb(0xC77D8F));
  addExhibits(draft, "lattice", 9.5F, rgb(0x8FA8E0));
  return draft;
}

}  // namespace sightline::demo
