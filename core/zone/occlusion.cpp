#include "core/zone/occlusion.h"

namespace sightline::zone {
namespace {

constexpr std::size_t kMostTestedTriangles = 256;

}  // namespace

void Occlusion::reset(std::span<const Sector> sectors) {
  horizons_.resize(sectors.size());
  for (std::size_t i = 0; i < sectors.size(); ++i) horizons_[i].reset(sectors[i]);
}

bool Occlusion::add(ObjectId object) {
  bool adds = false;
  for (Horizon& horizon : horizons_) adds = painter_.paint(object, horizon) || adds;
  return adds;
}

bool Occlusion::testsTriangles(ObjectId object) const {
  return !scene_.object(object).moves && scene_.trianglesOf(object) <= kMostTestedTriangles;
}

bool Occlusion::hidesTriangles(ObjectId object) const {
  const Mesh& mesh = scene_.meshOf(object);
  if (!testsTriangles(object)) return false;
  const DTransform placement(scene_.object(object).transform);
  return std::ranges::all_of(horizons_, [&](const Horizon& horizon) {
    const Sector& sector = horizon.sector();
    const DTransform toLocal(sector.turned(placement[0]), sector.turned(placement[1]), sector.turned(placement[2]),
                             sector.toLocal(placement[3]));
    const auto local = [&](std::uint32_t vertex) { return transformPoint(toLocal, DVec3(mesh.positions[vertex])); };
    return std::ranges::all_of(mesh.triangles, [&](const Triangle& triangle) {
      return horizon.hides(sector.spanOf(std::array{local(triangle[0]), local(triangle[1]), local(triangle[2])}));
    });
  });
}

}  // namespace sightline::zone
