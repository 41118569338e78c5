#include "tests/support/hill_town.h"

#include <algorithm>
#include <cmath>

namespace sightline::test {
namespace {

constexpr int kHousesEachWay = 6;
constexpr float kHouseSpacing = 20;

Soup withoutBottom(const Soup& soup, float level) {
  Soup rest;
  for (std::size_t i = 0; i < soup.size(); i += 3)
    if (std::max({soup[i].y, soup[i + 1].y, soup[i + 2].y}) > level)
      rest.insert(rest.end(), {soup[i], soup[i + 1], soup[i + 2]});
  return rest;
}

}  // namespace

HillTown::HillTown(std::uint64_t seed, HouseModelling modelling) : modelling_(modelling) {
  Random random(seed);
  slope_ = {random.between(0.03F, 0.06F), random.between(-0.04F, 0.04F)};
  for (int i = 0; i < kHousesEachWay * kHousesEachWay; ++i) {
    Vec3 middle = Vec3(glm::ivec3(i % kHousesEachWay, 0, i / kHousesEachWay)) * kHouseSpacing;
    middle.y = hillAt(middle.x, middle.z);
    const Vec3 half{random.between(4, 7), 0, random.between(4, 7)};
    houses_.push_back({middle - half, middle + half + Vec3(0, random.between(6, 15), 0)});
  }
}

Scene HillTown::build() const {
  SceneMaker maker;
  Soup all;
  for (const Box& house : houses_) {
    const Soup closed = box(house.min, house.max);
    const Soup soup = modelling_.hasFloors ? closed : withoutBottom(closed, house.min.y);
    if (modelling_.isOneMesh)
      all = std::move(all) + soup;
    else
      maker.add("house", soup);
  }
  if (modelling_.isOneMesh) maker.add("town", all);
  return maker.build();
}

float HillTown::hillAt(float x, float z) const { return 400 + slope_.x * x + slope_.y * z + std::sin(z / 30); }

Vec3 HillTown::placeInStreet(Random& random) const {
  constexpr float kWidth = (kHousesEachWay - 1) * kHouseSpacing;
  for (;;) {
    const Vec2 place{random.between(0, kWidth), random.between(0, kWidth)};
    const auto isNear = [&](const Box& house) { return house.distanceTo({place.x, house.min.y, place.y}) < 1; };
    if (std::ranges::none_of(houses_, isNear)) return {place.x, hillAt(place.x, place.y), place.y};
  }
}

}  // namespace sightline::test
