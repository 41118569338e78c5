#include "core/zone/occlusion.h"

#include <algorithm>

namespace sightline::zone {

void Occlusion::reset(std::span<const Sector> sectors) {
  if (horizons_.size() != sectors.size()) horizons_ = std::vector<Horizon>(sectors.begin(), sectors.end());
  for (std::size_t i = 0; i < sectors.size(); ++i) horizons_[i].reset(sectors[i]);
}

bool Occlusion::add(ObjectId object) {
  bool adds = false;
  for (Horizon& horizon : horizons_) adds = painter_.paint(object, horizon) || adds;
  return adds;
}

bool Occlusion::mayHideTriangles(const Resident& resident) const {
  return resident.testsTriangles && std::ranges::none_of(horizons_, [&](const Horizon& horizon) {
           return horizon.shows(resident.bounds.center());
         });
}

/// Triangles that follow each other in a mesh mostly lie together, so runs of them are tried first, and then shorter
/// ones.
template <std::size_t RunLength>
bool Occlusion::hidesRuns(const Horizon& horizon, std::span<const Triangle> triangles) {
  for (std::size_t first = 0; first < triangles.size(); first += RunLength) {
    const std::span<const Triangle> run = triangles.subspan(first, std::min(RunLength, triangles.size() - first));
    if (horizon.hides(projector_.windowOf(run))) continue;
    if constexpr (RunLength > 1)
      if (run.size() > 1 && hidesRuns<RunLength / 4>(horizon, run)) continue;
    return false;
  }
  return true;
}

bool Occlusion::hidesTriangles(const Resident& resident) {
  if (!mayHideTriangles(resident)) return false;
  const Mesh& mesh = scene_.meshOf(resident.object);
  return std::ranges::all_of(horizons_, [&](const Horizon& horizon) {
    projector_.begin(horizon.sector(), mesh.positions, scene_.object(resident.object).transform);
    return hidesRuns<16>(horizon, mesh.triangles);
  });
}

}  // namespace sightline::zone
