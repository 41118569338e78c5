/// Writes a large `.pvs` file, opens it and jumps about in it. Times are processor time.
/// Usage: store_benchmark FILE [CELLS_ACROSS [METRES_OF_SIGHT]]

#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "core/pvs/runtime/loaded_cells.h"
#include "core/pvs/store/pvs_writer.h"
#include "core/scene/scene.h"
#include "core/support/cpu_time.h"
#include "core/support/random.h"

namespace sightline {
namespace {

constexpr int kCellWidth = 2;
constexpr int kObjectSpacing = 8;
constexpr std::size_t kJumps = 20000;

/// Objects on a square grid, each of which is seen from a distance of its own.
class Town {
 public:
  Town(int cellsAcross, int sight) : across_(cellsAcross * kCellWidth / kObjectSpacing + 1), sight_(sight) {
    Random random(1);
    for (int i = 0; i < across_ * across_; ++i) ranges_.push_back(random.between(0.2F, 1) * static_cast<float>(sight));
    scene_.meshes.emplace_back();
    scene_.objects.resize(ranges_.size());
  }

  const Scene& scene() const { return scene_; }

  VisibleSet seenFrom(const Vec3& eye) const {
    const glm::ivec3 low = glm::max((glm::ivec3(eye) - sight_) / kObjectSpacing, 0);
    const glm::ivec3 high = glm::min((glm::ivec3(eye) + sight_) / kObjectSpacing, across_ - 1);
    VisibleSet set;
    for (int z = low.z; z <= high.z; ++z)
      for (int x = low.x; x <= high.x; ++x)
        if (glm::distance(eye, Vec3(x * kObjectSpacing, 0, z * kObjectSpacing)) < ranges_[z * across_ + x])
          set.push_back(z * across_ + x);
    return set;
  }

 private:
  int across_;
  int sight_;
  std::vector<float> ranges_;
  Scene scene_;
};

double peakMegabytes() {
  rusage usage{};
  ::getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

/// Visits the cells of a square along the Z-order curve, as a bake does.
template <class Visit>
void forEachCell(int x, int z, int across, const Visit& visit) {
  if (across == 1) return visit(ViewCell{{(x + 0.5) * kCellWidth, 1.5, (z + 0.5) * kCellWidth}, {1, 0.5F, 1}});
  const int half = across / 2;
  for (int quarter = 0; quarter < 4; ++quarter)
    forEachCell(x + quarter % 2 * half, z + quarter / 2 * half, half, visit);
}

/// Leaves out some cells, as buildings do, so that blocks are not the squares of the curve.
void write(const Town& town, int across, const std::string& file) {
  PvsWriter writer(town.scene(), file);
  Random random(2);
  double cells = 0;
  double members = 0;
  double seconds = 0;
  forEachCell(0, 0, across, [&](const ViewCell& cell) {
    if (random.chance(0.04F)) return;
    const VisibleSet set = town.seenFrom(cell.center);
    const double start = cpuSeconds();
    writer.add(cell, set);
    seconds += cpuSeconds() - start;
    members += static_cast<double>(set.size());
    ++cells;
  });
  const auto bytes = static_cast<double>(writer.finish());
  fmt::print("{:.0f} cells with {:.0f} members each: {:.1f} MB, {:.1f} µs to write a cell, peak memory {:.0f} MB\n",
             cells, members / cells, bytes / 1e6, seconds / cells * 1e6, peakMegabytes());
}

void jumpAbout(const Town& town, int across, LoadedCells& cells) {
  CurrentSet current(town.scene());
  Random random(3);
  const auto width = static_cast<float>(across * kCellWidth);
  std::vector<double> times;
  while (times.size() < kJumps) {
    const DVec3 eye{random.between(0, width), 1.5, random.between(0, width)};
    const double start = cpuSeconds();
    const std::optional<ViewCell> cell = cells.enter(eye, current);
    const double milliseconds = (cpuSeconds() - start) * 1000;
    if (const std::optional<InputError> damage = cells.damage()) throw InputError(*damage);
    if (cell) times.push_back(milliseconds);
  }
  std::ranges::sort(times);
  fmt::print("{} jumps: mean {:.3f} ms, 99.9th percentile {:.3f} ms, worst {:.3f} ms, peak memory {:.0f} MB\n", kJumps,
             std::reduce(times.begin(), times.end()) / kJumps, times[kJumps - kJumps / 1000], times.back(),
             peakMegabytes());
}

void measure(const std::string& file, int across, int sight) {
  const Town town(across, sight);
  fmt::print("{} objects, peak memory {:.0f} MB\n", town.scene().objects.size(), peakMegabytes());
  write(town, across, file);
  const double start = cpuSeconds();
  LoadedCells cells(openPvsFor(town.scene(), file));
  fmt::print("opened in {:.1f} ms\n", (cpuSeconds() - start) * 1000);
  jumpAbout(town, across, cells);
}

}  // namespace
}  // namespace sightline

int main(int argc, char** argv) try {
  if (argc < 2) throw std::runtime_error("usage: store_benchmark FILE [CELLS_ACROSS [METRES_OF_SIGHT]]");
  const auto across = static_cast<int>(std::bit_ceil(argc > 2 ? std::stoul(argv[2]) : 1024));
  sightline::measure(argv[1], across, argc > 3 ? std::stoi(argv[3]) : 150);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
