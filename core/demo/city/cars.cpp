#include "core/demo/city/cars.h"

#include <algorithm>
#include <cassert>

#include "core/demo/city/car_model.h"
#include "core/demo/kit/placing.h"

namespace sightline::demo {
namespace {

constexpr float kLaneFromKerb = 1.55F;
constexpr float kLaneBend = 4.8F;
constexpr float kClosestSpacing = kCarLength + 2;

struct CarModel {
  std::string name;
  MeshId mesh{};
};

std::vector<CarModel> addModels(SceneDraft& draft) {
  constexpr auto kPaints = std::to_array<std::pair<const char*, std::uint32_t>>({{"Red", 0xB8322C},
                                                                                 {"Blue", 0x34619C},
                                                                                 {"White", 0xECEAE2},
                                                                                 {"Grey", 0x7D858D},
                                                                                 {"Yellow", 0xE5B640},
                                                                                 {"Green", 0x4F8570}});
  std::vector<CarModel> models;
  for (std::size_t i = 0; i < kPaints.size(); ++i) {
    const std::string color = kPaints.at(i).first;
    const Color paint = rgb(kPaints.at(i).second);
    models.push_back({color + " saloon", addMesh(draft, buildCar(CarBody::Saloon, paint))});
    models.push_back({color + " hatchback", addMesh(draft, buildCar(CarBody::Hatchback, paint))});
    if (i % 2 == 0) models.push_back({color + " van", addMesh(draft, buildCar(CarBody::Van, paint))});
  }
  return models;
}

bool isToured(const Block& block, std::span<const Camera> tour) {
  constexpr std::size_t kStride = 16;
  for (std::size_t i = 0; i < tour.size(); i += kStride)
    if (depthIn(block.cell, flattened(Vec3(tour[i].eye))) > -1) return true;
  return false;
}

float lengthOf(const Route& route) {
  float length = glm::distance(route.points.back(), route.points.front());
  for (std::size_t i = 1; i < route.points.size(); ++i) length += glm::distance(route.points[i - 1], route.points[i]);
  return length;
}

/// Places along a loop that bunch up as traffic does, but are never closer than `kClosestSpacing`.
std::vector<float> startsOn(float length, std::size_t cars, Random& random) {
  const float spare = length - kClosestSpacing * static_cast<float>(cars);
  assert(spare >= 0);
  std::vector<float> starts(cars);
  for (float& start : starts) start = random.between(0, spare);
  std::ranges::sort(starts);
  for (std::size_t i = 0; i < cars; ++i) starts[i] += kClosestSpacing * static_cast<float>(i);
  return starts;
}

}  // namespace

void addCars(SceneDraft& draft, const StreetPlan& plan, std::size_t count, Random& random) {
  std::vector<float> lengthsUpTo{0};
  for (const Block& block : plan.blocks) {
    if (isToured(block, draft.notes.tour)) continue;
    draft.routes.push_back({lifted(rounded(inset(block.kerb, -kLaneFromKerb), kLaneBend), 0), random.between(4, 6.5F)});
    lengthsUpTo.push_back(lengthsUpTo.back() + lengthOf(draft.routes.back()));
  }
  const std::vector<CarModel> models = addModels(draft);
  std::size_t placed = 0;
  for (std::uint32_t route = 0; route < draft.routes.size(); ++route) {
    const auto due = static_cast<std::size_t>(lengthsUpTo[route + 1] / lengthsUpTo.back() * static_cast<float>(count));
    for (const float start : startsOn(lengthOf(draft.routes[route]), due - placed, random)) {
      const CarModel& model = pick(models, random);
      draft.instances.push_back({.name = model.name + ' ' + std::to_string(++placed),
                                 .mesh = model.mesh,
                                 .motion = RoutePlace{route, start}});
    }
  }
}

}  // namespace sightline::demo
