#include "tests/support/random_scenes.h"

#include <cmath>
#include <cstdlib>
#include <numbers>

namespace sightline::test {
namespace {

DTransform turnedAndMoved(double yaw, const DVec3& offset, const DVec3& scale = DVec3(1)) {
  const double c = std::cos(yaw);
  const double s = std::sin(yaw);
  return {DVec3(c, 0, -s) * scale.x, DVec3(0, scale.y, 0), DVec3(s, 0, c) * scale.z, offset};
}

Soup placed(Soup soup, const DTransform& map) {
  for (Vec3& point : soup) point = transformPoint(map, DVec3(point));
  return soup;
}

Soup sheet(float x0, float x1, float y0, float y1, float z) {
  return quad({x0, y0, z}, {x1, y0, z}, {x1, y1, z}, {x0, y1, z});
}

/// Flips some triangles, doubles some, and now and then loses one.
Soup untidy(const Soup& soup, Random& random) {
  Soup result;
  for (std::size_t i = 0; i < soup.size(); i += 3) {
    if (random.chance(0.004F) && !result.empty()) continue;
    const std::size_t flip = random.below(2);
    for (int copies = random.chance(0.05F) ? 2 : 1; copies > 0; --copies)
      result.insert(result.end(), {soup[i], soup[i + 1 + flip], soup[i + 2 - flip]});
  }
  return result;
}

std::vector<Soup> terrace(Random& random) {
  std::vector<Soup> houses;
  for (float x = -12; x < 12;) {
    const float end = x + random.between(2, 8);
    houses.push_back(box({x, 0, 0}, {end, random.between(3, 12), random.between(2, 6)}));
    const float junction = random.unit();
    x = end + (junction < 0.2F ? 0.01F : 0) - (junction > 0.8F ? 0.5F : 0);
  }
  return houses;
}

std::vector<Soup> curtain(Random& random) {
  const float bend = random.between(0, 0.6F);
  const float ripple = random.between(0, 1);
  const auto at = [&](int i, int j) {
    const auto u = static_cast<float>(i);
    return Vec3(u * 0.6F, j, bend * u * u * 0.05F + ripple * std::sin(u + static_cast<float>(j)));
  };
  Soup soup;
  for (int i = -10; i < 10; ++i)
    for (int j = 0; j < 5; ++j) soup = soup + quad(at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1));
  return {soup};
}

std::vector<Soup> bush(Random& random) {
  Soup leaves;
  for (int leaf = 0; leaf < 200; ++leaf) {
    const Vec3 stalk = randomPointIn({{-3, 0.5F, -2}, {3, 4, 2}}, random);
    for (int corner = 0; corner < 3; ++corner)
      leaves.push_back(stalk + randomPointIn({Vec3(-0.5F), Vec3(0.5F)}, random));
  }
  return {leaves};
}

std::vector<Soup> room(Random& random) {
  const float door = random.between(-4, 3);
  return {
      quad({-5, 0, 0}, {5, 0, 0}, {5, 0, 8}, {-5, 0, 8}) + quad({-5, 3, 0}, {5, 3, 0}, {5, 3, 8}, {-5, 3, 8}),
      quad({-5, 0, 0}, {-5, 0, 8}, {-5, 3, 8}, {-5, 3, 0}) + quad({5, 0, 0}, {5, 0, 8}, {5, 3, 8}, {5, 3, 0}),
      sheet(-5, 5, 0, 3, 8) + sheet(-5, door, 0, 3, 0) + sheet(door + 1, 5, 0, 3, 0) + sheet(door, door + 1, 2, 3, 0),
      box({1, 0, 3}, {2, 3, 4})};
}

std::vector<Soup> randomGroup(Random& random) {
  switch (random.below(8)) {
    case 0:
      return {sheet(-9, -0.005F, 0, 7, 0), sheet(0.005F, 9, 0, 7, 0)};
    case 1:
      return {facade(random.between(8, 16), 9, 0, 3, 2)};
    case 2:
      return curtain(random);
    case 3:
      return {blob({0, 6, 0}, random.between(2, 5), random)};
    case 4:
      return bush(random);
    case 5:
      return room(random);
    default:
      return terrace(random);
  }
}

}  // namespace

std::uint64_t seedCount(std::uint64_t usual) {
  const char* asked = std::getenv("SIGHTLINE_SEEDS");
  return asked != nullptr ? std::stoull(asked) : usual;
}

Vec3 randomPointIn(const Box& box, Random& random) {
  return glm::mix(box.min, box.max, Vec3{random.unit(), random.unit(), random.unit()});
}

Soup facade(float width, float height, float z, int columns, int rows) {
  const Vec2 bay(width / static_cast<float>(columns), height / static_cast<float>(rows));
  Soup soup;
  for (int i = 0; i < columns * rows; ++i) {
    const auto ring = [&](float inset, float depth, int corner) {
      const Vec2 share = glm::mix(Vec2(inset), Vec2(1 - inset), Vec2((corner + 1) / 2 % 2, corner / 2 % 2));
      const Vec2 point = (Vec2(i % columns, i / columns) + share) * bay;
      return Vec3(point.x - width / 2, point.y, z + depth);
    };
    for (int k = 0; k < 4; ++k)
      soup = soup + quad(ring(0, 0, k), ring(0, 0, k + 1), ring(0.25F, 0, k + 1), ring(0.25F, 0, k)) +
             quad(ring(0.25F, 0, k), ring(0.25F, 0, k + 1), ring(0.25F, 0.2F, k + 1), ring(0.25F, 0.2F, k));
    soup = soup + quad(ring(0.25F, 0.2F, 0), ring(0.25F, 0.2F, 1), ring(0.25F, 0.2F, 2), ring(0.25F, 0.2F, 3));
  }
  return soup;
}

Soup blob(const Vec3& center, float radius, Random& random) {
  constexpr int kAround = 8;
  constexpr int kDown = 6;
  std::vector<Vec3> points;
  for (int i = 0; i < kAround * (kDown + 1); ++i) {
    const int row = i / kAround;
    const double down = std::numbers::pi * row / kDown;
    const double around = 2 * std::numbers::pi * (i % kAround) / kAround;
    const bool isPole = row == 0 || row == kDown;
    const double across = isPole ? 0 : std::sin(down) * random.between(0.6F, 1);
    points.push_back(center + Vec3(across * std::cos(around), std::cos(down), across * std::sin(around)) * radius);
  }
  Soup soup;
  for (int i = 0; i < kAround * kDown; ++i) {
    const int next = i - i % kAround + (i + 1) % kAround;
    soup = soup + quad(points[i], points[next], points[next + kAround], points[i + kAround]);
  }
  return soup;
}

Scene randomScene(std::uint64_t seed) {
  Random random(seed);
  const Box ground{{-30, 0, -30}, {30, 0, 30}};
  const double yaw = seed % 2 == 0 ? 0 : random.between(0, 6);
  const DVec3 offset = seed % 2 == 0 ? Vec3(0) : randomPointIn({Vec3(-900), Vec3(900)}, random);
  const DTransform root = turnedAndMoved(yaw, offset);

  SceneMaker maker;
  for (int group = 0; group < 14; ++group) {
    const double turn = random.chance(0.5F) ? random.below(4) * std::numbers::pi / 2 : random.between(0, 6);
    const DVec3 place = transformPoint(root, DVec3(glm::round(randomPointIn(ground, random))));
    const Material material{.alphaMode = random.chance(0.1F) ? AlphaMode::Blend : AlphaMode::Opaque};
    const bool isInstanced = random.chance(0.3F);
    for (const Soup& soup : randomGroup(random)) {
      const std::string name = "group " + std::to_string(group);
      const DTransform where = turnedAndMoved(yaw + turn, place);
      maker.add(name, untidy(isInstanced ? soup : placed(soup, where), random), material);
      if (!isInstanced) continue;
      maker.draft().instances.back().transform = where;
      maker.addInstance(name + " mirrored", turnedAndMoved(yaw + turn, place + where[2] * 9.0, {-1.2, 0.8, 1}));
    }
  }
  const float lowest = random.chance(0.25F) ? -4 : 0.5F;
  for (int target = 0; target < 120; ++target) {
    const float reach = target < 80 ? 35 : 200;
    const Vec3 center = randomPointIn({{-reach, lowest, -reach}, {reach, 6, reach}}, random);
    maker.add("target", placed(cube(center, random.between(0.05F, 1)), root));
  }
  return maker.build();
}

}  // namespace sightline::test
