#include "core/pvs/store/cell_bounds.h"

#include "core/geometry/tolerance.h"

namespace sightline {
namespace {

constexpr int kMostHalvings = 3;
/// A run is cut where its two parts have at most this share of its surface.
constexpr float kShareWorthACut = 0.8F;

float surfaceOf(const Box& box) {
  const Vec3 size = box.size();
  return 2 * (size.x * size.y + size.y * size.z + size.z * size.x);
}

void addBoundsOfRuns(std::span<const Box> run, int halvings, std::vector<Box>& bounds) {
  std::vector<Box> tails(run.begin(), run.end());
  for (std::size_t i = run.size() - 1; i > 0; --i) tails[i - 1].add(tails[i]);

  std::size_t bestCut = 0;
  float leastSurface = surfaceOf(tails.front()) * kShareWorthACut;
  Box head;
  for (std::size_t cut = 1; halvings > 0 && cut < run.size(); ++cut) {
    head.add(run[cut - 1]);
    const float surface = surfaceOf(head) + surfaceOf(tails[cut]);
    if (surface >= leastSurface) continue;
    bestCut = cut;
    leastSurface = surface;
  }
  if (bestCut == 0) {
    bounds.push_back(tails.front());
    return;
  }
  addBoundsOfRuns(run.first(bestCut), halvings - 1, bounds);
  addBoundsOfRuns(run.subspan(bestCut), halvings - 1, bounds);
}

}  // namespace

std::vector<Box> reachOfEach(std::span<const ViewCell> cells) {
  std::vector<Box> boxes;
  boxes.reserve(cells.size());
  for (const ViewCell& cell : cells) {
    const Box bounds = cell.bounds();
    boxes.push_back(bounds.grown(tolerance::slack(bounds.magnitude())));
  }
  return boxes;
}

std::vector<Box> boundsOfBlock(std::span<const ViewCell> cells) {
  std::vector<Box> bounds;
  if (!cells.empty()) addBoundsOfRuns(reachOfEach(cells), kMostHalvings, bounds);
  return bounds;
}

}  // namespace sightline
